clayplane_folder(report clayplane_calibration)

# The report's style sheet and script become string literals, so that the page is one file.
foreach(asset page.css page.js)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS html/${asset})
  file(READ html/${asset} text)
  file(CONFIGURE OUTPUT assets/${asset}.inc CONTENT "R\"asset(@text@)asset\"\n" @ONLY)
endforeach()

target_include_directories(clayplane_report PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets)

# These files take little time to run, and build faster lightly optimised.
target_compile_options(clayplane_report PRIVATE $<$<CONFIG:Release>:-O1>)
