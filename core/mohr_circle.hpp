#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/tensor.hpp"

namespace clayplane {

/// The circle through the greatest and the least principal stress.
struct MohrCircle {
  double centre;
  double radius;

  /// Of the tangent from the origin, degrees. NaN if a stress is tensile.
  [[nodiscard]] double friction_angle() const {
    return std::asin(radius / centre) * 180 / std::numbers::pi;
  }
};

inline MohrCircle mohr_circle(const Tensor<double>& stress) {
  const double q = std::sqrt(q_squared(stress));
  const double cosine = q > 0 ? 13.5 * determinant(deviator(stress)) / (q * q * q) : 1;
  const double lode = std::acos(std::clamp(cosine, -1.0, 1.0)) / 3;
  const double major = 2 * q / 3 * std::cos(lode);
  const double minor = 2 * q / 3 * std::cos(lode + 2 * std::numbers::pi / 3);
  return {mean(stress) + (major + minor) / 2, (major - minor) / 2};
}

}  // namespace clayplane
