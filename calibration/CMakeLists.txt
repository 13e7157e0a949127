clayplane_folder(calibration clayplane_lab)

# A fit spends its time in the laboratory, and these files build faster lightly optimised.
target_compile_options(clayplane_calibration PRIVATE $<$<CONFIG:Release>:-O1>)
