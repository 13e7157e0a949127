find_package(benchmark REQUIRED)
find_package(CLI11 REQUIRED)

# What is timed lies in the libraries, but for the loops that measure the machine.
add_compile_options(-O1)
set_source_files_properties(suite/machine.cpp PROPERTIES COMPILE_OPTIONS "-O2;-ffp-contract=fast;-fopenmp-simd")
set_source_files_properties(suite/operations.cpp PROPERTIES COMPILE_OPTIONS -Og)

file(GLOB suite CONFIGURE_DEPENDS suite/*.cpp)
add_executable(clayplane_bench ${suite})
clayplane_unite(clayplane_bench)
target_link_libraries(clayplane_bench PRIVATE clayplane_study benchmark::benchmark)

add_executable(clayplane_robustness robustness.cpp)
target_link_libraries(clayplane_robustness PRIVATE clayplane_integration)

add_executable(clayplane_umat_bench umat/main.cpp umat/single_calls.cpp)
target_link_libraries(clayplane_umat_bench PRIVATE clayplane_props CLI11::CLI11 ${CMAKE_DL_LIBS})

# compare/compare.py compiles it again for each build that it times.
add_executable(clayplane_timer compare/timer.cpp)
target_link_libraries(clayplane_timer PRIVATE clayplane_shared clayplane_umat)

add_executable(clayplane_plane_convergence plane_convergence.cpp)
target_link_libraries(clayplane_plane_convergence PRIVATE clayplane_integration)
