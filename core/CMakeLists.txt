find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(xsimd REQUIRED)

clayplane_folder(core Eigen3::Eigen fmt::fmt xsimd)
target_include_directories(clayplane_core PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
set_source_files_properties(version.cpp PROPERTIES
                            COMPILE_DEFINITIONS CLAYPLANE_VERSION="${PROJECT_VERSION}")
