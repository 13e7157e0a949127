find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED)

clayplane_folder(io clayplane_calibration tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json)

if(CLAYPLANE_HDF5)
  find_package(HDF5 REQUIRED COMPONENTS C)
  target_link_libraries(clayplane_io PUBLIC HDF5::HDF5)
else()
  clayplane_leave_out(results/hdf5*.cpp)
endif()

if(CLAYPLANE_WORKBOOKS)
  find_package(pugixml REQUIRED)
  # libzip's own CMake files insist on its command-line tools, which Debian packages apart.
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip)
  target_link_libraries(clayplane_io PUBLIC pugixml::pugixml PkgConfig::libzip)
else()
  clayplane_leave_out(lab_data/workbook*.cpp)
endif()

# These files take little time to run, and build faster lightly optimised.
target_compile_options(clayplane_io PRIVATE $<$<CONFIG:Release>:-O1>)
# Formatting numbers is most of the time of a run that writes curves, so it has a unit of its own.
set(formatting results/digits.cpp results/rows.cpp results/tables.cpp)
list(TRANSFORM formatting PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
get_target_property(sources clayplane_io SOURCES)
list(REMOVE_ITEM sources ${formatting})
add_library(clayplane_formatting OBJECT ${formatting})
target_link_libraries(clayplane_formatting PRIVATE clayplane_calibration)
clayplane_unite(clayplane_formatting)
set_property(TARGET clayplane_io PROPERTY SOURCES ${sources} $<TARGET_OBJECTS:clayplane_formatting>)
