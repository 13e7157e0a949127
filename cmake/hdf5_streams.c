/* Debian compiles HDF5's archive for programs, in which stdout and stderr lie close to the code.
 * For a shared library its uses of them are renamed to these copies. */
#include <stdio.h>

__attribute__((visibility("hidden"))) FILE* clayplane_hdf5_stdout;
__attribute__((visibility("hidden"))) FILE* clayplane_hdf5_stderr;

__attribute__((constructor)) static void copy_streams(void) {
  clayplane_hdf5_stdout = stdout;
  clayplane_hdf5_stderr = stderr;
}
