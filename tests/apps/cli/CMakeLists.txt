# The program is tested from outside, as it is used.
find_package(Python3 REQUIRED COMPONENTS Interpreter)

set(environment CLAYPLANE=$<TARGET_FILE:clayplane_cli> PYTHONDONTWRITEBYTECODE=1)
set(suites bad_input lab_files folder plane_check results resume tutorial)
if(CLAYPLANE_MPI AND MPI_C_LIB_NAMES AND MPIEXEC_EXECUTABLE)
  find_package(MPI REQUIRED COMPONENTS C)
  add_executable(clayplane_without_mpi ${PROJECT_SOURCE_DIR}/apps/cli/main.cpp)
  target_link_libraries(clayplane_without_mpi PRIVATE clayplane_commands)
  add_library(single_threaded_mpi MODULE single_threaded_mpi.c)
  target_link_libraries(single_threaded_mpi PRIVATE MPI::MPI_C)
  list(APPEND environment CLAYPLANE_MPIEXEC=${MPIEXEC_EXECUTABLE}
       CLAYPLANE_WITHOUT_MPI=$<TARGET_FILE:clayplane_without_mpi>
       CLAYPLANE_SINGLE_THREADED_MPI=$<TARGET_FILE:single_threaded_mpi>)
  list(APPEND suites mpi)
endif()
foreach(suite ${suites})
  add_test(NAME cli.${suite} COMMAND Python3::Interpreter -m unittest -v test_${suite}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(cli.${suite} PROPERTIES LABELS apps/cli TIMEOUT 900
                                               ENVIRONMENT "${environment}")
endforeach()
