# What sets the wheels of scripts/release.sh apart from one that pip builds for its own machine.

# Debian's shared HDF5 loads curl for a driver that we never call. From the archive only what is
# called gets linked.
set(HDF5_USE_STATIC_LIBRARIES ON)
add_link_options(LINKER:--as-needed)

if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  add_library(clayplane_older_symbols STATIC ${CMAKE_CURRENT_LIST_DIR}/older_symbols.c)
  set_target_properties(clayplane_older_symbols PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_link_options(clayplane_older_symbols INTERFACE LINKER:--wrap=hypot
                      LINKER:--wrap=_ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE)
  link_libraries(clayplane_older_symbols)
endif()
