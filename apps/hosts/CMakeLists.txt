# The layout of PROPS, which the command line and the Python package print.
add_library(clayplane_props STATIC props.cpp block.cpp)
target_link_libraries(clayplane_props PUBLIC clayplane_integration)

add_library(clayplane_umat SHARED umat.cpp c_interface.cpp complaints.cpp point_law.cpp)
target_link_libraries(clayplane_umat PRIVATE clayplane_props)
clayplane_shared_library(clayplane_umat umat ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
