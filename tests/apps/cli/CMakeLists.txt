# The program is tested from outside, as it is used.
find_package(Python3 REQUIRED COMPONENTS Interpreter)

set(environment CLAYPLANE=$<TARGET_FILE:clayplane_cli> PYTHONDONTWRITEBYTECODE=1)
set(suites bad_input results resume)
if(CLAYPLANE_MPI AND MPI_C_LIB_NAMES AND MPIEXEC_EXECUTABLE)
  list(APPEND environment CLAYPLANE_MPIEXEC=${MPIEXEC_EXECUTABLE})
  list(APPEND suites mpi)
endif()
foreach(suite ${suites})
  add_test(NAME cli.${suite} COMMAND Python3::Interpreter -m unittest -v test_${suite}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(cli.${suite} PROPERTIES LABELS apps/cli TIMEOUT 900
                                               ENVIRONMENT "${environment}")
endforeach()
