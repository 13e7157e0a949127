#include "continuum/describing.hpp"

#include <fmt/core.h>

#include <cmath>

#include "clayplane/error.hpp"
#include "continuum/lode.hpp"

namespace clayplane {

double initial_void_ratio(const Parameters& parameters, const InitialState& initial,
                          double derived) {
  if (initial.void_ratio) return *initial.void_ratio;
  const double common = parameters[ParameterRole::initial_void_ratio];
  if (!std::isnan(common)) return common;
  if (std::isnan(derived)) {
    throw InputError("void_ratio",
                     "this material needs the initial void_ratio, or the parameter e0");
  }
  if (derived <= 0) {
    throw InputError("void_ratio",
                     fmt::format("the void ratio that follows from the parameters at this pressure "
                                 "is {:.4g}; lower p or pc, or give void_ratio",
                                 derived));
  }
  return derived;
}

Outline wedge(std::string_view name, double reach, double upper, double lower) {
  return {name, {reach, 0, reach}, {upper * reach, 0, lower * reach}};
}

Outline critical_wedge(double reach, double sine) {
  return wedge("critical state", reach, Friction(sine, 1.0).slope, -Friction(sine, -1.0).slope);
}

void warn_if_concave(std::string_view angle_name, double sine, std::vector<std::string>& warnings) {
  const double angle = std::asin(sine) / radians_per_degree;
  if (angle <= greatest_convex_angle) return;
  warnings.push_back(fmt::format(
      "{} is {:.1f} degrees; above {} the deviatoric section is not convex, which matters outside "
      "triaxial compression and extension",
      angle_name, angle, greatest_convex_angle));
}

}  // namespace clayplane
