#include "core/parameter_rows.hpp"

namespace clayplane {

ParameterInfo number_row(std::string_view name, std::string_view symbol, std::string_view unit,
                         std::string_view meaning, Range range, Range fit, double fallback) {
  return {.name = name,
          .symbol = symbol,
          .unit = unit,
          .meaning = meaning,
          .range = range,
          .fallback = fallback,
          .fit = fit};
}

ParameterInfo optional_row(ParameterInfo row) {
  row.optional = true;
  return row;
}

ParameterInfo integer_row(ParameterInfo row) {
  row.kind = ParameterKind::integer;
  return row;
}

ParameterInfo with_role(ParameterRole role, ParameterInfo row) {
  row.role = role;
  return row;
}

ParameterInfo lambda_parameter() {
  return with_role(ParameterRole::compression_slope,
                   number_row("lambda", "λ", "", "slope of normal compression in e-ln p",
                              Range::open(0, 10), Range::closed(0.02, 1.5)));
}

ParameterInfo kappa_parameter() {
  return with_role(ParameterRole::swelling_slope,
                   number_row("kappa", "κ", "", "slope of swelling in e-ln p", Range::open(0, 10),
                              Range::closed(0.002, 0.3)));
}

ParameterInfo poisson_parameter(double fallback) {
  return number_row("nu", "ν", "", "Poisson's ratio", Range::open(-1, 0.5), Range::closed(0, 0.45),
                    fallback);
}

ParameterInfo slope_parameter() {
  return with_role(ParameterRole::critical_stress_ratio,
                   number_row("M", "M", "", "stress ratio q/p at the critical state",
                              Range::open(0, 3), Range::closed(0.4, 2.6)));
}

ParameterInfo friction_parameter() {
  return with_role(ParameterRole::friction_angle,
                   number_row("phi", "φ", "degrees", "friction angle at the critical state",
                              Range::closed(1, 80), Range::closed(10, 60)));
}

ParameterInfo void_ratio_parameter(std::string_view meaning) {
  return with_role(ParameterRole::initial_void_ratio,
                   optional_row(number_row("e0", "e0", "", meaning, Range::open(0, 100),
                                           Range::closed(0.3, 6))));
}

ParameterInfo bedding_parameter(std::string_view meaning) {
  return {.name = "bedding", .symbol = "d", .meaning = meaning, .kind = ParameterKind::direction};
}

bool bedding_is_axial(const Parameters& parameters) {
  const Vector3 bedding = parameters.direction("bedding");
  return bedding[1] == 0 && bedding[2] == 0;
}

}  // namespace clayplane
