#include "continuum/describing.hpp"

#include <fmt/core.h>

#include <cmath>

#include "clayplane/error.hpp"
#include "continuum/lode.hpp"

namespace clayplane {

ParameterInfo lambda_parameter() {
  return {.name = "lambda",
          .symbol = "λ",
          .meaning = "slope of normal compression in e-ln p",
          .range = Range::open(0, 10),
          .fit = Range::closed(0.02, 1.5)};
}

ParameterInfo kappa_parameter() {
  return {.name = "kappa",
          .symbol = "κ",
          .meaning = "slope of swelling in e-ln p",
          .range = Range::open(0, 10),
          .fit = Range::closed(0.002, 0.3)};
}

ParameterInfo poisson_parameter(double fallback) {
  return {.name = "nu",
          .symbol = "ν",
          .meaning = "Poisson's ratio",
          .range = Range::open(-1, 0.5),
          .fallback = fallback,
          .fit = Range::closed(0, 0.45)};
}

ParameterInfo slope_parameter() {
  return {.name = "M",
          .symbol = "M",
          .meaning = "stress ratio q/p at the critical state",
          .range = Range::open(0, 3),
          .fit = Range::closed(0.4, 2.6)};
}

ParameterInfo friction_parameter() {
  return {.name = "phi",
          .symbol = "φ",
          .unit = "degrees",
          .meaning = "friction angle at the critical state",
          .range = Range::closed(1, 80),
          .fit = Range::closed(10, 60)};
}

ParameterInfo void_ratio_parameter(std::string_view meaning) {
  return {.name = "e0",
          .symbol = "e0",
          .meaning = meaning,
          .range = Range::open(0, 100),
          .optional = true,
          .fit = Range::closed(0.3, 6)};
}

double initial_void_ratio(const Parameters& parameters, const InitialState& initial,
                          double derived) {
  if (initial.void_ratio) return *initial.void_ratio;
  if (parameters.has("e0")) return parameters["e0"];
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
