# Programs that use an installed clayplane:
#   cmake -S examples/cpp -B build/examples -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build/examples
cmake_minimum_required(VERSION 3.16)
project(clayplane_examples C CXX)

find_package(clayplane 1.0 REQUIRED)

add_executable(run_case run_case.cpp)
target_link_libraries(run_case PRIVATE clayplane::clayplane)

add_executable(batch batch.cpp)
target_link_libraries(batch PRIVATE clayplane::clayplane)

add_executable(one_point one_point.c)
target_link_libraries(one_point PRIVATE clayplane::umat)
