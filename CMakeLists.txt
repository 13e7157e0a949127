cmake_minimum_required(VERSION 3.25)
project(clayplane VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Stress-strain solver for clay: multi-plane and continuum models")

option(CLAYPLANE_TESTS "Build the tests" OFF)
option(CLAYPLANE_BENCHMARKS "Build the benchmarks" OFF)
option(CLAYPLANE_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(CLAYPLANE_WERROR "Treat warnings as errors" OFF)

include(cmake/settings.cmake)

add_subdirectory(core)
add_subdirectory(planes)
add_subdirectory(continuum)
add_subdirectory(integration)
add_subdirectory(lab)
add_subdirectory(io)
add_subdirectory(apps)
include(cmake/install.cmake)

if(CLAYPLANE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(CLAYPLANE_BENCHMARKS)
  add_subdirectory(benches)
endif()
