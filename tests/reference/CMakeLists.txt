# It links with nothing of clayplane's.
add_library(reference_model STATIC multiplane_reference.cpp)
target_include_directories(reference_model PUBLIC ${PROJECT_SOURCE_DIR})

add_executable(multiplane_reference print_values.cpp)
target_link_libraries(multiplane_reference PRIVATE reference_model)

add_executable(test_reference reference_test.cpp)
target_link_libraries(test_reference PRIVATE reference_model clayplane_integration GTest::gtest_main)
target_compile_options(test_reference PRIVATE -O0)
gtest_discover_tests(test_reference DISCOVERY_MODE PRE_TEST PROPERTIES LABELS reference TIMEOUT 600)
