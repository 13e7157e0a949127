/* Shears one point of Cam-clay at constant volume through the C interface. */
#include <clayplane/clayplane.h>
#include <stdio.h>
#include <stdlib.h>

static int shear(const clayplane_material* clay, double* state) {
  const double increment[6] = {1e-3, -5e-4, -5e-4, 0, 0, 0};
  for (int step = 0; step < 100; ++step) {
    const int status = clayplane_update(clay, state, increment, state, CLAYPLANE_ELASTIC, NULL);
    if (status != CLAYPLANE_OK) {
      fprintf(stderr, "%s\n", clayplane_describe(status));
      return 1;
    }
  }
  printf("p = %g, q = %g kPa\n", (state[0] + state[1] + state[2]) / 3, state[0] - state[2]);
  return 0;
}

int main(void) {
  const clayplane_setting settings[] = {{.name = "lambda", .number = 0.2},
                                        {.name = "kappa", .number = 0.04},
                                        {.name = "M", .number = 1},
                                        {.name = "nu", .number = 0.3}};
  const clayplane_initial_state initial = {.stress = {200, 200, 200}, .void_ratio = 1};
  char message[256];
  int exit_status = 2;

  clayplane_material* clay =
      clayplane_create("cam_clay", NULL, settings, 4, 0, message, sizeof message);
  double* state = clay ? malloc(clayplane_state_size(clay) * sizeof(double)) : NULL;
  if (clay && clayplane_start(clay, &initial, state, message, sizeof message) == CLAYPLANE_OK) {
    exit_status = shear(clay, state);
  } else {
    fprintf(stderr, "%s\n", message);
  }
  free(state);
  clayplane_destroy(clay);
  return exit_status;
}
