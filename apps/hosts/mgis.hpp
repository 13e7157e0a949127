// The argument of a behaviour in MFront's generic interface, version 1, as MGIS passes it.
#pragma once

namespace clayplane::hosts {

struct MgisState {
  const double* strain;
  double* stress;
  const double* mass_density;
  const double* material_properties;
  double* state_variables;
  double* stored_energy;
  double* dissipated_energy;
  const double* external_state_variables;
};

struct MgisData {
  char* error_message;  ///< null, or room for 512 characters
  double dt;
  /// Its first value says on entry what is wanted. Below 0: only a matrix, for the start. 0: no
  /// matrix. 1 and -1: elastic, 2: secant, 3: tangent, 4: consistent. 100 more: the speed of sound.
  double* stiffness;
  double* time_step_factor;
  double* speed_of_sound;
  MgisState start;  ///< read only
  MgisState end;
};

/// Returns 1 for success and -1 for failure.
using MgisBehaviour = int(MgisData* data);

}  // namespace clayplane::hosts
