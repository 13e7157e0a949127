# The features that need a compiled library, and can be left out. The code asks core/features.hpp.
option(CLAYPLANE_TBB "Spread points over threads with oneTBB; without it OpenMP does" ON)
option(CLAYPLANE_HDF5 "Write curves as HDF5 on request" ON)
option(CLAYPLANE_WORKBOOKS "Read lab data from xlsx workbooks" ON)

foreach(feature TBB HDF5 WORKBOOKS)
  if(NOT CLAYPLANE_${feature})
    add_compile_definitions(CLAYPLANE_WITHOUT_${feature})
  endif()
endforeach()

# clayplane_leave_out(PATTERN...) keeps the sources of a missing feature from being compiled.
function(clayplane_leave_out)
  file(GLOB sources ${ARGN})
  set_source_files_properties(${sources} PROPERTIES HEADER_FILE_ONLY ON)
endfunction()
