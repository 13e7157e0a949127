# The one binary must run on CPUs that lack the wide kernels' instructions.
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64" OR NOT CMAKE_BUILD_TYPE STREQUAL "Release")
  return()
endif()

add_test(NAME Dispatch.WideKernelsShareNoCodeWithBaseline
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/shared_symbols.sh ${PROJECT_BINARY_DIR}/integration)
add_test(NAME Dispatch.RunsOnACpuWithoutAvx
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/old_cpu.sh $<TARGET_FILE:clayplane_cli> Nehalem scalar avx2)
add_test(NAME Dispatch.RunsOnACpuWithoutAvx512
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/old_cpu.sh $<TARGET_FILE:clayplane_cli> Haswell avx2 avx512)
set_tests_properties(Dispatch.RunsOnACpuWithoutAvx Dispatch.RunsOnACpuWithoutAvx512
                     PROPERTIES SKIP_RETURN_CODE 77)
