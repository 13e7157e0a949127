clayplane_folder(lab clayplane_integration)

# Calibration spends its time in the laboratory, so it is compiled for a short build: as one unit,
# and Eigen's part, which works on small matrices, lightly optimised.
file(GLOB calibration CONFIGURE_DEPENDS calibration/*.cpp)
set_target_properties(clayplane_lab PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(${calibration} PROPERTIES UNITY_GROUP calibration)
set_source_files_properties(calibration/least_squares.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
