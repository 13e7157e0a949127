# The features that need a compiled library, and can be left out. The code asks core/features.hpp.
option(CLAYPLANE_TBB "Spread points over threads with oneTBB; without it OpenMP does" ON)
option(CLAYPLANE_HDF5 "Write curves as HDF5 on request" ON)
option(CLAYPLANE_WORKBOOKS "Read lab data from xlsx workbooks" ON)

foreach(feature TBB HDF5 WORKBOOKS)
  if(NOT CLAYPLANE_${feature})
    add_compile_definitions(CLAYPLANE_WITHOUT_${feature})
  endif()
endforeach()
