// Users give angles in degrees.
#pragma once

#include <numbers>

namespace clayplane {

inline constexpr double radians_per_degree = std::numbers::pi / 180;

}  // namespace clayplane
