# scikit-build-core asks for the stable ABI where nanobind has it: from Python 3.12.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module
             ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(clayplane_python STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_link_libraries(clayplane_python PRIVATE clayplane_commands clayplane_props)
target_link_options(clayplane_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(clayplane_python PROPERTIES OUTPUT_NAME _core UNITY_BUILD ${CLAYPLANE_UNITY})
foreach(library nanobind-static nanobind-static-abi3)
  if(TARGET ${library})
    target_compile_options(${library} PRIVATE -w) # our warnings are for our own code
  endif()
endforeach()
add_dependencies(clayplane_python clayplane_umat)

# Libraries from outside the system's folders, such as conda's, must still be found once installed.
set_target_properties(clayplane_python clayplane_umat PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS clayplane_python clayplane_umat
        LIBRARY DESTINATION clayplane COMPONENT python EXCLUDE_FROM_ALL)
if(CLAYPLANE_RELEASE_WHEEL)
  set(licences ${SKBUILD_METADATA_DIR}/licenses)
  install(FILES ${CLAYPLANE_NOTICES} DESTINATION ${licences} COMPONENT python)
  file(GLOB_RECURSE nanobind_licence ${nanobind_ROOT}/../../nanobind-*.dist-info/LICENSE)
  install(FILES ${nanobind_licence} DESTINATION ${licences}/nanobind COMPONENT python)
endif()
