find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(pugixml REQUIRED)
find_package(Iconv REQUIRED)
# libzip's own CMake files insist on its command-line tools, which Debian packages apart.
find_package(PkgConfig REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip)

clayplane_folder(io clayplane_calibration tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json
                 HDF5::HDF5 pugixml::pugixml Iconv::Iconv PkgConfig::libzip)

# These files take little time to run, and build faster lightly optimised.
target_compile_options(clayplane_io PRIVATE $<$<CONFIG:Release>:-O1>)
# Formatting numbers is most of the time of a run that writes curves.
set_source_files_properties(results/rows.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
