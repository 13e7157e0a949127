find_package(OpenMP REQUIRED COMPONENTS CXX)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(vector_isas avx2 avx512)
else()
  set(vector_isas portable)
endif()
set(CLAYPLANE_VECTOR_ISAS "${vector_isas}" CACHE STRING
    "Vector kernels to build beside the scalar one: any of avx2, avx512 and portable")
set(avx2_flags -mavx2 -mfma -mpopcnt)
# GCC 12 takes the undefined operands inside its own AVX-512 intrinsics for mistakes.
set(avx512_flags ${avx2_flags} -mavx512f -mavx512cd -mavx512dq -mavx512vl
    $<$<CXX_COMPILER_ID:GNU>:-Wno-uninitialized$<SEMICOLON>-Wno-maybe-uninitialized>)
# What a source needs to be compiled for one instruction set.
foreach(isa scalar avx2 avx512 portable)
  add_library(clayplane_isa_${isa} INTERFACE)
  target_compile_options(clayplane_isa_${isa} INTERFACE -ffp-contract=fast ${${isa}_flags})
  target_compile_definitions(clayplane_isa_${isa} INTERFACE CLAYPLANE_ISA=${isa}
                             $<$<NOT:$<STREQUAL:${isa},scalar>>:CLAYPLANE_VECTOR>)
endforeach()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/kernels/(continuum|multiplane)\\.cpp$")
add_library(clayplane_integration STATIC ${sources})
target_link_libraries(clayplane_integration PUBLIC clayplane_planes clayplane_continuum
                      PRIVATE OpenMP::OpenMP_CXX)
if(CLAYPLANE_TBB)
  find_package(TBB REQUIRED)
  target_link_libraries(clayplane_integration PRIVATE TBB::tbb)
endif()
clayplane_unite(clayplane_integration)
# Apart, so that the UMAT links no thread pool.
set_source_files_properties(batch/batch.cpp batch/scheduler.cpp PROPERTIES UNITY_GROUP threads)
if(CLAYPLANE_SANITIZE)
  # Eigen is hundreds of times slower unoptimised. Checks on each reference keep it and the kernels
  # from putting their small structures in registers, which takes minutes to compile.
  set(lighter_checks -fno-sanitize-address-use-after-scope
      -fno-sanitize=null,alignment,object-size,pointer-overflow,vptr)
  target_compile_options(clayplane_integration PRIVATE -O1 ${lighter_checks})
endif()

# Compiles SOURCE once for each instruction set. Kernels are optimised in every build type:
# a helper that is not inlined could be shared, wide instructions and all, with baseline code.
function(clayplane_kernel name source)
  foreach(isa scalar ${CLAYPLANE_VECTOR_ISAS})
    set(target kernel_${name}_${isa})
    add_library(${target} OBJECT ${source})
    target_link_libraries(${target} PRIVATE clayplane_core clayplane_isa_${isa})
    target_compile_definitions(${target} PRIVATE ${ARGN})
    target_compile_options(${target} PRIVATE $<IF:$<CONFIG:Debug>,-O1,-O2> ${lighter_checks})
    target_sources(clayplane_integration PRIVATE $<TARGET_OBJECTS:${target}>)
  endforeach()
endfunction()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS kernels/models.def)
file(STRINGS kernels/models.def models REGEX "^CLAYPLANE_REGISTER")
list(TRANSFORM models REPLACE ".*\\((.*)\\).*" "\\1")
list(REMOVE_ITEM models multiplane)
clayplane_kernel(multiplane kernels/multiplane.cpp)
if(TARGET kernel_multiplane_avx512 AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # Interleaves the contact law's long chains, for 15 %. The continuum kernels only spill more.
  target_compile_options(kernel_multiplane_avx512 PRIVATE -fschedule-insns -fsched-pressure
                         -mtune=skylake-avx512)
endif()

# Reading the headers takes a third of a continuum kernel's time, so the models share a unit.
if(CLAYPLANE_UNITY)
  foreach(model ${models})
    string(APPEND shared_unit "#define CLAYPLANE_MODEL ${model}\n"
           "#define CLAYPLANE_MODEL_HEADER \"continuum/${model}.hpp\"\n"
           "#include \"integration/kernels/continuum.cpp\"\n"
           "#undef CLAYPLANE_MODEL\n#undef CLAYPLANE_MODEL_HEADER\n")
  endforeach()
  file(CONFIGURE OUTPUT continuum_models.cpp CONTENT "${shared_unit}")
  clayplane_kernel(continuum ${CMAKE_CURRENT_BINARY_DIR}/continuum_models.cpp)
  set(units continuum)
else()
  foreach(model ${models})
    clayplane_kernel(${model} kernels/continuum.cpp CLAYPLANE_MODEL=${model}
                     CLAYPLANE_MODEL_HEADER="continuum/${model}.hpp")
  endforeach()
  set(units ${models})
endif()
foreach(unit ${units})
  # The first two let the directions of a tangent share the values of the equations. Without the
  # third, doubles of a lone point are loaded in pairs just after they were stored singly, and stall.
  foreach(isa scalar ${CLAYPLANE_VECTOR_ISAS})
    target_compile_options(kernel_${unit}_${isa} PRIVATE -fno-exceptions -fno-trapping-math
                           -fno-tree-slp-vectorize)
  endforeach()
endforeach()

foreach(isa ${CLAYPLANE_VECTOR_ISAS})
  string(TOUPPER ${isa} word)
  target_compile_definitions(clayplane_integration PRIVATE CLAYPLANE_HAS_${word})
endforeach()
