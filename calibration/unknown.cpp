#include "calibration/unknown.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace clayplane::calibration {
namespace {

/// Effects on the relative misfit, of a move across the bounds. The first is lost in the
/// integrator's error; no laboratory resolves the second.
constexpr double least_effect = 1e-4;
constexpr double least_own_effect = 2e-3;
/// A smaller share of an effect can be the error of the finite differences.
constexpr double least_own_share = 3e-3;

Determinacy judge(const Finding& finding, double coordinate, const Spread& spread) {
  if (spread.effect < least_effect) return Determinacy::no_effect;
  if (on_side(coordinate))
    return coordinate < 0.5 ? Determinacy::lower_bound : Determinacy::upper_bound;
  const bool hidden =
      spread.own_effect < std::max(least_own_effect, least_own_share * spread.effect);
  const bool vague = finding.standard_error > 0.5 * std::abs(finding.value) && spread.error > 0.05;
  return hidden || vague || spread.error > 0.25 ? Determinacy::undetermined
                                                : Determinacy::determined;
}

}  // namespace

double Unknown::value_at(double coordinate) const {
  if (coordinate >= 1) return high;
  return is_logarithmic() ? low * std::pow(high / low, coordinate)
                          : low + coordinate * (high - low);
}

double Unknown::coordinate_of(double value) const {
  value = std::clamp(value, low, high);
  return is_logarithmic() ? std::log(value / low) / std::log(high / low)
                          : (value - low) / (high - low);
}

std::string_view name(Determinacy determinacy) {
  constexpr std::array<std::string_view, 5> names{"ok", "no_effect", "undetermined", "lower_bound",
                                                  "upper_bound"};
  return names[static_cast<std::size_t>(determinacy)];
}

Point starting_point(std::span<const Unknown> unknowns) {
  Point point;
  for (const Unknown& unknown : unknowns) {
    point.push_back(std::isnan(unknown.start) ? 0.5 : unknown.coordinate_of(unknown.start));
  }
  return point;
}

std::vector<double> values_at(std::span<const Unknown> unknowns, const Point& point) {
  std::vector<double> values(point.size());
  for (std::size_t j = 0; j < point.size(); ++j) values[j] = unknowns[j].value_at(point[j]);
  return values;
}

std::vector<Finding> findings_at(std::span<const Unknown> unknowns, const Minimum& minimum) {
  std::vector<Finding> findings;
  for (std::size_t j = 0; j < unknowns.size(); ++j) {
    const Unknown& unknown = unknowns[j];
    const Spread& spread = minimum.spreads[j];
    Finding finding{unknown, unknown.value_at(minimum.point[j])};
    const double width = unknown.is_logarithmic()
                             ? finding.value * std::log(unknown.high / unknown.low)
                             : unknown.high - unknown.low;
    finding.standard_error = width * spread.error;
    finding.determinacy = judge(finding, minimum.point[j], spread);
    if (finding.determinacy == Determinacy::no_effect || on_side(minimum.point[j])) {
      finding.standard_error = unset;
    } else if (std::abs(spread.correlation) > 0.9) {
      finding.partner = unknowns[spread.partner].name;
    }
    findings.push_back(std::move(finding));
  }
  return findings;
}

}  // namespace clayplane::calibration
