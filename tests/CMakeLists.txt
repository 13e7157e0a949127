find_package(GTest REQUIRED)
include(GoogleTest)

# clayplane_tests(FOLDER LIBRARY...) makes the program test_FOLDER from tests/FOLDER/*.cpp.
# Tests are compiled unoptimised, which is faster: the work is done in the libraries.
function(clayplane_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  string(REPLACE / _ program test_${folder})
  add_executable(${program} ${sources})
  target_link_libraries(${program} PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  target_compile_options(${program} PRIVATE -O0)
  target_compile_definitions(${program} PRIVATE CLAYPLANE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  gtest_discover_tests(${program} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       PROPERTIES LABELS ${folder} TIMEOUT 600)
endfunction()

clayplane_tests(core clayplane_core)
clayplane_tests(planes clayplane_integration)
clayplane_tests(continuum clayplane_integration)
clayplane_tests(integration clayplane_integration)
clayplane_tests(verification clayplane_integration)
clayplane_tests(lab clayplane_lab)
clayplane_tests(lab/calibration clayplane_lab)
clayplane_tests(io/case clayplane_io)
clayplane_tests(io/figures clayplane_io)
clayplane_tests(io/fit clayplane_io)
clayplane_tests(io/table clayplane_io)
clayplane_tests(examples clayplane_io)

# These need more than a library to link with.
foreach(folder apps/cli apps/umat fuzz properties)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
