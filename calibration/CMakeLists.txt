clayplane_folder(calibration clayplane_lab)

# Eigen's part of calibration works on small matrices, and builds faster lightly optimised.
set_source_files_properties(least_squares.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
