find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(pugixml REQUIRED)
find_package(Iconv REQUIRED)
# libzip's own CMake files insist on its command-line tools, which Debian packages apart.
find_package(PkgConfig REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip)

clayplane_folder(io clayplane_lab tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json
                 HDF5::HDF5 pugixml::pugixml Iconv::Iconv PkgConfig::libzip)

# The report's style sheet and script become string literals, so that the page is one file.
foreach(asset page.css page.js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS report/${asset})
  file(READ report/${asset} text)
  file(CONFIGURE OUTPUT assets/${asset}.inc CONTENT "R\"asset(@text@)asset\"\n" @ONLY)
endforeach()

# The files that draw all use the same containers and take little time to run. Compiled a folder at
# a time and lightly optimised, they build four times as fast.
get_target_property(io_sources clayplane_io SOURCES)
foreach(folder figures report)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(REMOVE_ITEM io_sources ${sources})
  add_library(clayplane_${folder} OBJECT ${sources})
  set_target_properties(clayplane_${folder} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(clayplane_${folder} PRIVATE $<$<CONFIG:Release>:-O1>)
  target_include_directories(clayplane_${folder} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets)
  target_link_libraries(clayplane_${folder} PRIVATE clayplane_core)
  list(APPEND io_sources $<TARGET_OBJECTS:clayplane_${folder}>)
endforeach()
set_property(TARGET clayplane_io PROPERTY SOURCES ${io_sources})
