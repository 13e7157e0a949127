// What the descriptions of the continuum models have in common.
#pragma once

#include <numbers>
#include <string>
#include <string_view>
#include <vector>

#include "core/angles.hpp"
#include "core/model.hpp"
#include "core/parameter_rows.hpp"

namespace clayplane {

/// The void ratio of the initial state, else the parameter e0, else `derived`. Throws InputError if
/// it comes to that and `derived` is not positive, or is NaN because the model cannot derive one.
double initial_void_ratio(const Parameters& parameters, const InitialState& initial,
                          double derived);

/// Two rays from the origin out to the mean stress `reach`, with signed slopes deviator/p.
Outline wedge(std::string_view name, double reach, double upper, double lower);

/// The critical state lines in compression and extension, for the sine of a friction angle.
Outline critical_wedge(double reach, double sine);

struct OutlinePoint {
  double p;
  double deviator;
};

/// The curve point(angle) for angles from -90 to 90 degrees, in radians.
template <class Curve>
Outline traced(std::string_view name, const Curve& point) {
  constexpr int segments = 180;
  Outline outline{name};
  for (int i = 0; i <= segments; ++i) {
    const OutlinePoint next = point(std::numbers::pi * (static_cast<double>(i) / segments - 0.5));
    outline.p.push_back(next.p);
    outline.deviator.push_back(next.deviator);
  }
  return outline;
}

/// Adds a warning if the deviatoric section is not convex at this friction angle.
void warn_if_concave(std::string_view angle_name, double sine, std::vector<std::string>& warnings);

}  // namespace clayplane
