clayplane_folder(lab clayplane_integration)

# Eigen's part of calibration works on small matrices, and builds faster lightly optimised.
set_source_files_properties(calibration/least_squares.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
