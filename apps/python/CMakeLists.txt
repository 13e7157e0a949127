find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(clayplane_python NOMINSIZE NB_SUPPRESS_WARNINGS module.cpp batch.cpp cases.cpp)
target_link_libraries(clayplane_python PRIVATE clayplane_commands clayplane_props)
target_link_options(clayplane_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(clayplane_python PROPERTIES OUTPUT_NAME _core UNITY_BUILD ${CLAYPLANE_UNITY})
target_compile_options(nanobind-static PRIVATE -w) # our warnings are for our own code
add_dependencies(clayplane_python clayplane_umat)

# Libraries from outside the system's folders, such as conda's, must still be found once installed.
set_target_properties(clayplane_python clayplane_umat PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS clayplane_python clayplane_umat
        LIBRARY DESTINATION clayplane COMPONENT python EXCLUDE_FROM_ALL)
