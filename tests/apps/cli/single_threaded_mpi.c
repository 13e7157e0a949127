/* Preloaded, it makes the MPI library one that allows no threads. */
#include <mpi.h>

int MPI_Init_thread(int* argc, char*** argv, int required, int* provided) {
  (void)required;
  *provided = MPI_THREAD_SINGLE;
  return PMPI_Init(argc, argv);
}
