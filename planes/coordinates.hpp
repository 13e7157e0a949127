// Stress and strain as coordinates on an orthonormal basis, in the axes of the bedding.
//
// The coordinates are: the isotropic part, the axial deviator, 22 less 33, and the shears 12, 13
// and 23. Lengths and dot products of coordinates are those of the tensors. An axisymmetric tensor
// has only the first two, so rings need nothing but shorter vectors.
#pragma once

#include <numbers>

#include "core/tensor.hpp"

namespace clayplane {

inline constexpr double over_root_2 = std::numbers::sqrt2 / 2;
inline constexpr double over_root_3 = std::numbers::inv_sqrt3;
inline constexpr double over_root_6 = over_root_2 * over_root_3;

inline Vector6 coordinates_of(const Tensor<double>& a) {
  constexpr double root_2 = std::numbers::sqrt2;
  return {over_root_3 * trace(a),
          over_root_6 * (2 * a[0] - a[1] - a[2]),
          over_root_2 * (a[1] - a[2]),
          root_2 * a[3],
          root_2 * a[4],
          root_2 * a[5]};
}

inline Tensor<double> tensor_of(const Vector6& x) {
  const double radial = over_root_3 * x[0] - over_root_6 * x[1];
  return {over_root_3 * x[0] + 2 * over_root_6 * x[1],
          radial + over_root_2 * x[2],
          radial - over_root_2 * x[2],
          over_root_2 * x[3],
          over_root_2 * x[4],
          over_root_2 * x[5]};
}

}  // namespace clayplane
