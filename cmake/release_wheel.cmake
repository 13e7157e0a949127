# What sets the wheels of scripts/release.sh apart from one that pip builds for its own machine.

# Debian's shared HDF5 loads curl for a driver that we never call. From the archive only what is
# called gets linked.
set(HDF5_USE_STATIC_LIBRARIES ON)
find_package(HDF5 REQUIRED COMPONENTS C)
list(POP_FRONT HDF5_C_LIBRARIES archive)
execute_process(COMMAND ${CMAKE_OBJCOPY} --redefine-sym stdout=clayplane_hdf5_stdout
                        --redefine-sym stderr=clayplane_hdf5_stderr
                        ${archive} ${PROJECT_BINARY_DIR}/libhdf5.a COMMAND_ERROR_IS_FATAL ANY)
add_library(clayplane_hdf5_streams STATIC ${CMAKE_CURRENT_LIST_DIR}/hdf5_streams.c)
set_property(TARGET HDF5::HDF5 PROPERTY INTERFACE_LINK_LIBRARIES ${PROJECT_BINARY_DIR}/libhdf5.a
             clayplane_hdf5_streams ${HDF5_C_LIBRARIES})
add_link_options(LINKER:--as-needed)

if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  add_library(clayplane_older_symbols STATIC ${CMAKE_CURRENT_LIST_DIR}/older_symbols.c)
  target_link_options(clayplane_older_symbols INTERFACE LINKER:--wrap=hypot
                      LINKER:--wrap=_ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE)
  link_libraries(clayplane_older_symbols)
endif()
