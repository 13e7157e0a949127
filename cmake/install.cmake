# What `cmake --install` installs, the files for find_package(clayplane), and the Debian package.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/clayplane)

install(TARGETS clayplane_cli)
install(TARGETS clayplane_shared clayplane_umat EXPORT clayplane)
install(DIRECTORY include/clayplane TYPE INCLUDE)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN __pycache__ EXCLUDE PATTERN *-results EXCLUDE)

# The libraries ask their users for no other package, so the exported targets are the whole config.
install(EXPORT clayplane NAMESPACE clayplane:: FILE clayplaneConfig.cmake
        DESTINATION ${config_folder})
write_basic_package_version_file(clayplaneConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/clayplaneConfigVersion.cmake DESTINATION ${config_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The clayplane project")
set(CPACK_PACKAGE_DESCRIPTION
    "The clayplane command, the C++ library with its headers, and the UMAT for finite elements.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
include(CPack)
