find_package(GTest REQUIRED)
include(GoogleTest)

# clayplane_tests(FOLDER LIBRARY...) makes the program test_FOLDER from tests/FOLDER/*.cpp.
# Tests are compiled unoptimised, and without checks of their own arithmetic, which is faster: the
# work is done in the libraries.
function(clayplane_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  string(REPLACE / _ program test_${folder})
  add_executable(${program} ${sources})
  clayplane_unite(${program})
  target_link_libraries(${program} PRIVATE ${ARGN} GTest::gmock GTest::gtest_main)
  target_compile_options(${program} PRIVATE -O0
                         $<$<BOOL:${CLAYPLANE_SANITIZE}>:-fno-sanitize=undefined>)
  target_compile_definitions(${program} PRIVATE CLAYPLANE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  gtest_discover_tests(${program} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       PROPERTIES LABELS ${folder} TIMEOUT 600)
endfunction()

clayplane_tests(core clayplane_core)
clayplane_tests(planes clayplane_integration)
clayplane_tests(continuum clayplane_integration)
clayplane_tests(integration clayplane_integration)
clayplane_tests(verification clayplane_integration)
if(CMAKE_CROSSCOMPILING)
  add_subdirectory(core/pack)
  add_subdirectory(apps/package)
  return() # the rest need compiled libraries, or run other programs
endif()
find_package(rapidcheck REQUIRED)
clayplane_tests(properties clayplane_integration rapidcheck)
clayplane_tests(lab clayplane_lab)
clayplane_tests(calibration clayplane_calibration)
clayplane_tests(io/batch clayplane_io)
clayplane_tests(io/case clayplane_io)
clayplane_tests(io/lab_data clayplane_io)
clayplane_tests(io/results clayplane_io)
clayplane_tests(report clayplane_study)
clayplane_tests(study/fit clayplane_study)
clayplane_tests(study/run clayplane_study)
clayplane_tests(examples clayplane_study)
clayplane_tests(apps/hosts clayplane_umat clayplane_props)

# Tests that need more than a library to link with have their own list.
file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt */*/CMakeLists.txt)
foreach(list ${lists})
  cmake_path(GET list PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
