clayplane_folder(study clayplane_io clayplane_report)

# These files take little time to run, and build faster lightly optimised.
target_compile_options(clayplane_study PRIVATE $<$<CONFIG:Release>:-O1>)
