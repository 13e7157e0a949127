include(GNUInstallDirs)

# clayplane_shared_library(TARGET NAME MAP) makes a shared library one that users link as
# clayplane::NAME. It exports only what the linker script MAP lists, and needs only what it calls.
function(clayplane_shared_library target name map)
  add_library(clayplane::${name} ALIAS ${target})
  target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                 $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_options(${target} PRIVATE LINKER:--version-script=${map} LINKER:--as-needed)
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} LINK_DEPENDS ${map}
                                             LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  if(NOT SKBUILD) # a wheel cannot hold the links between versioned names
    set_target_properties(${target} PROPERTIES VERSION ${PROJECT_VERSION}
                                               SOVERSION ${PROJECT_VERSION_MAJOR})
  endif()
endfunction()

add_subdirectory(umat)
add_subdirectory(cli)
