find_package(CLI11 REQUIRED)

# The commands are a library, because the Python package offers them too.
file(GLOB commands CONFIGURE_DEPENDS *_command.cpp)
add_library(clayplane_commands STATIC cli.cpp console.cpp ${commands})
target_link_libraries(clayplane_commands PUBLIC clayplane_study PRIVATE clayplane_props CLI11::CLI11)
clayplane_unite(clayplane_commands)
# They take no time to run. Unoptimised they would build faster still, but the linker would then give
# their slow copies of std::string's members to the whole program.
target_compile_options(clayplane_commands PRIVATE $<$<CONFIG:Release>:-O1>)

add_executable(clayplane_cli main.cpp)
target_link_libraries(clayplane_cli PRIVATE clayplane_commands)
set_target_properties(clayplane_cli PROPERTIES OUTPUT_NAME clayplane
                                               RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

set(CLAYPLANE_MPI AUTO CACHE STRING "Share runs among MPI ranks: ON, OFF, or AUTO if MPI is found")
if(CLAYPLANE_MPI STREQUAL AUTO)
  find_package(MPI QUIET COMPONENTS C)
elseif(CLAYPLANE_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
endif()
if(CLAYPLANE_MPI AND MPI_C_FOUND)
  target_sources(clayplane_cli PRIVATE mpi_ranks.cpp)
  target_link_libraries(clayplane_cli PRIVATE MPI::MPI_C)
  target_compile_definitions(clayplane_cli PRIVATE CLAYPLANE_WITH_MPI OMPI_SKIP_MPICXX
                                                   MPICH_SKIP_MPICXX)
endif()
