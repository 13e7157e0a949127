# A Fortran host, which reaches the library through the user subroutine of the examples and traps
# on floating-point exceptions.
include(CheckLanguage)
check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
  set(examples ${PROJECT_SOURCE_DIR}/examples/fortran)
  add_executable(test_umat_fortran ${examples}/host.f90 ${examples}/umat.f conventions.f90)
  target_compile_options(test_umat_fortran PRIVATE
                         $<$<Fortran_COMPILER_ID:GNU>:-ffpe-trap=invalid,zero,overflow>)
  target_link_libraries(test_umat_fortran PRIVATE clayplane::umat)
  add_dependencies(test_umat_fortran clayplane_cli)
  add_test(NAME Umat.FromFortran COMMAND test_umat_fortran $<TARGET_FILE:clayplane_cli>)
  set_tests_properties(Umat.FromFortran PROPERTIES LABELS apps/hosts)
endif()

# A host brings its own threads, and often its own OpenMP runtime.
add_test(NAME Umat.NeedsNoThreadRuntime COMMAND ${CMAKE_OBJDUMP} -p $<TARGET_FILE:clayplane_umat>)
set_tests_properties(Umat.NeedsNoThreadRuntime PROPERTIES LABELS apps/hosts
                     PASS_REGULAR_EXPRESSION "NEEDED +libc\\."
                     FAIL_REGULAR_EXPRESSION "NEEDED +lib(gomp|omp|iomp|tbb)")

find_package(Python3 REQUIRED COMPONENTS Interpreter)
add_test(NAME cli.host_input COMMAND Python3::Interpreter -B -m unittest -v test_host_input
         WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(cli.host_input PROPERTIES LABELS apps/hosts ENVIRONMENT
                     "CLAYPLANE=$<TARGET_FILE:clayplane_cli>;PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/apps/cli")
