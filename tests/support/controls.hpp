// The usual controls of a point, for tests and benchmarks.
#pragma once

#include <cmath>

#include "core/tensor.hpp"

namespace clayplane::testing {

inline constexpr Control all_strains = Control::components({});
inline constexpr Control all_stresses = Control::components({true, true, true, true, true, true});
/// eps_11 is given; the other stresses are held.
inline constexpr Control drained = Control::components({false, true, true, true, true, true});
/// sigma_11 is given; the other strains are held.
inline constexpr Control oedometer_by_stress = Control::components({true});

/// eps_11 is given; no volume change, sigma_22 and sigma_33 change equally, shear stresses are
/// held.
inline constexpr Control undrained = [] {
  Control control = Control::components({false, false, false, true, true, true});
  control.strain[6] = control.strain[8] = 1;
  control.strain[14] = 0;
  control.stress[13] = 1;
  control.stress[14] = -1;
  return control;
}();

/// The distance between two stresses over the size of the second.
inline double relative_distance(const Tensor<double>& a, const Tensor<double>& b) {
  return std::sqrt(dot(a - b, a - b) / dot(b, b));
}

}  // namespace clayplane::testing
