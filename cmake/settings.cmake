# Compiler settings shared by every target, and the rule that makes a folder a library.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_program(CLAYPLANE_CCACHE ccache)
if(CLAYPLANE_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CLAYPLANE_CCACHE})
endif()

# Nothing reads errno after a maths call, and without it a square root is one instruction.
add_compile_options($<$<COMPILE_LANGUAGE:C,CXX>:-Wall$<SEMICOLON>-Wextra$<SEMICOLON>-Wshadow>
                    $<$<COMPILE_LANGUAGE:CXX>:-Wno-missing-field-initializers>
                    $<$<COMPILE_LANGUAGE:CXX>:-fno-math-errno>
                    $<$<COMPILE_LANGUAGE:CXX>:-fno-semantic-interposition>)
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # On Windows GCC aligns the stack to 16 bytes, yet spills AVX registers as if to 32 or 64
  # (its bug 54412). The assembler can turn every such move into one that needs no alignment.
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wa,-muse-unaligned-vector-move>)
endif()
if(CLAYPLANE_WERROR)
  add_compile_options($<$<COMPILE_LANGUAGE:C,CXX>:-Werror>)
endif()
if(CLAYPLANE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

# clayplane_unite(TARGET) compiles the target's sources as one unit. Most of a file's time goes into
# the headers and templates that they all share. A source that is later given options, or another
# UNITY_GROUP, is kept apart.
function(clayplane_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CLAYPLANE_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP whole)
endfunction()

# clayplane_folder(NAME [LIBRARY...]) makes the static library clayplane_NAME from every source in
# the current folder and below.
function(clayplane_folder name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(clayplane_${name} STATIC ${sources})
  target_link_libraries(clayplane_${name} PUBLIC ${ARGN})
  clayplane_unite(clayplane_${name})
endfunction()
