# The layout of PROPS and STATEV.
add_library(clayplane_layout STATIC props.cpp statev.cpp)
target_link_libraries(clayplane_layout PUBLIC clayplane_integration)

# The hosts' input, which the command line and the Python package write.
add_library(clayplane_props STATIC block.cpp block_text.cpp incremental_driver.cpp)
target_link_libraries(clayplane_props PUBLIC clayplane_layout PRIVATE clayplane_lab)

# Every interface is in the one library, which keeps the name of the first.
add_library(clayplane_umat SHARED umat.cpp udsm.cpp mgis.cpp c_interface.cpp host_material.cpp
                                  complaints.cpp point_law.cpp)
target_link_libraries(clayplane_umat PRIVATE clayplane_layout)
clayplane_shared_library(clayplane_umat umat ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

foreach(target clayplane_layout clayplane_props clayplane_umat)
  clayplane_unite(${target})
endforeach()
