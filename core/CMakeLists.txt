find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(xsimd REQUIRED)

clayplane_folder(core Eigen3::Eigen fmt::fmt)
# Only the headers: Debian's xsimd target asks for a library that does not exist.
get_target_property(xsimd_headers xsimd INTERFACE_INCLUDE_DIRECTORIES)
target_include_directories(clayplane_core SYSTEM PUBLIC ${xsimd_headers})
target_include_directories(clayplane_core PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
if(NOT WIN32)
  find_package(Iconv REQUIRED)
  target_link_libraries(clayplane_core PRIVATE Iconv::Iconv)
endif()
# Apart, because the system's headers define macros with everyday names.
set_source_files_properties(system.cpp system_posix.cpp system_windows.cpp
                            PROPERTIES UNITY_GROUP system)
set_source_files_properties(version.cpp PROPERTIES
                            COMPILE_DEFINITIONS CLAYPLANE_VERSION="${PROJECT_VERSION}")
