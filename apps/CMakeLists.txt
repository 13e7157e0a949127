include(GNUInstallDirs)

# clayplane_shared_library(TARGET NAME MAP) makes a shared library one that users link as
# clayplane::NAME. It exports only what the linker script MAP lists, and needs only what it calls.
function(clayplane_shared_library target name map)
  add_library(clayplane::${name} ALIAS ${target})
  target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                 $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_options(${target} PRIVATE LINKER:--version-script=${map}
                      $<IF:$<BOOL:${WIN32}>,LINKER:--export-all-symbols,LINKER:--as-needed>)
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} LINK_DEPENDS ${map}
                                             LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                                             RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  if(WIN32)
    set_target_properties(${target} PROPERTIES PREFIX "")
  elseif(NOT SKBUILD) # a wheel cannot hold the links between versioned names
    set_target_properties(${target} PROPERTIES VERSION ${PROJECT_VERSION}
                                               SOVERSION ${PROJECT_VERSION_MAJOR})
  endif()
endfunction()

# The C++ library is the folders below this one, linked whole.
add_library(clayplane_shared SHARED ${PROJECT_SOURCE_DIR}/include/clayplane/clayplane.hpp)
target_link_libraries(clayplane_shared PRIVATE clayplane_study)
target_compile_features(clayplane_shared INTERFACE cxx_std_20)
set_target_properties(clayplane_shared PROPERTIES
  OUTPUT_NAME clayplane
  LINKER_LANGUAGE CXX
  LINK_LIBRARY_OVERRIDE "WHOLE_ARCHIVE,clayplane_study,clayplane_io,clayplane_integration,clayplane_core")
clayplane_shared_library(clayplane_shared clayplane ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

add_subdirectory(hosts)
add_subdirectory(cli)
if(WIN32)
  target_sources(clayplane_cli PRIVATE windows.rc)
endif()
if(MINGW)
  target_sources(clayplane_umat PRIVATE ${PROJECT_SOURCE_DIR}/cmake/cross/keep_thread_locals.c)
  target_link_options(clayplane_umat PRIVATE LINKER:--wrap=__cxa_thread_atexit)
endif()
if(CLAYPLANE_PYTHON)
  add_subdirectory(python)
endif()
