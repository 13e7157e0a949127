# Debian's compiled libraries are for the build machine. A cross build takes those that work from
# their headers alone, and leaves out the features that need the others.
foreach(feature TBB HDF5 WORKBOOKS MPI)
  set(CLAYPLANE_${feature} OFF CACHE BOOL "")
endforeach()

# Answers find_package(PACKAGE) with TARGET. The headers are reached through a link, because
# /usr/include also holds the C library of the build machine.
function(clayplane_headers_only package target folder)
  set(include ${PROJECT_BINARY_DIR}/headers)
  cmake_path(GET folder FILENAME name)
  file(MAKE_DIRECTORY ${include})
  file(CREATE_LINK /usr/include/${folder} ${include}/${name} SYMBOLIC)
  if(NOT TARGET ${target})
    add_library(${target} INTERFACE IMPORTED GLOBAL)
  endif()
  target_include_directories(${target} INTERFACE ${include})
  target_compile_definitions(${target} INTERFACE ${ARGN})
  file(TOUCH ${CMAKE_FIND_PACKAGE_REDIRECTS_DIR}/${package}Config.cmake)
endfunction()

clayplane_headers_only(Eigen3 Eigen3::Eigen eigen3/Eigen)
clayplane_headers_only(Eigen3 Eigen3::Eigen eigen3/unsupported)
clayplane_headers_only(xsimd xsimd xsimd)
clayplane_headers_only(fmt fmt::fmt fmt FMT_HEADER_ONLY)
clayplane_headers_only(tomlplusplus tomlplusplus::tomlplusplus toml++)
clayplane_headers_only(nlohmann_json nlohmann_json::nlohmann_json nlohmann)
clayplane_headers_only(CLI11 CLI11::CLI11 CLI)

if(CLAYPLANE_TESTS)
  add_subdirectory(/usr/src/googletest googletest EXCLUDE_FROM_ALL SYSTEM)
  foreach(library gtest gtest_main gmock)
    target_compile_options(${library} PRIVATE -O0)
    if(NOT TARGET GTest::${library})
      add_library(GTest::${library} ALIAS ${library})
    endif()
  endforeach()
  file(TOUCH ${CMAKE_FIND_PACKAGE_REDIRECTS_DIR}/GTestConfig.cmake)
endif()

# On Windows the library of GCC 12.2 makes a path from text as if it were Latin-1, yet gives it back
# as UTF-8. A mended copy of that header takes its place.
if(MINGW AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 12.3)
  list(GET CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES 0 standard_headers)
  file(READ ${standard_headers}/bits/fs_path.h header)
  string(REPLACE "std::codecvt<wchar_t, char, std::mbstate_t>" "std::codecvt_utf8_utf16<wchar_t>"
         header "${header}")
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/mended/bits/fs_path.h CONTENT "@header@" @ONLY)
  include_directories(SYSTEM ${PROJECT_BINARY_DIR}/mended)
endif()
