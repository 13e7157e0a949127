// A value to be found, and what was found for it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "calibration/search.hpp"
#include "core/parameters.hpp"

namespace clayplane::calibration {

/// A misfit or an error in a peak above this is reported as a poor fit.
inline constexpr double poor_error = 0.15;

struct Unknown {
  /// A parameter of the model, or "initial.pc", "initial.ocr" or "initial.void_ratio".
  std::string name;
  double low = 0;
  double high = 1;
  double start = unset;             ///< the middle of the bounds if unset
  std::optional<std::size_t> test;  ///< the one that it belongs to; else all share it

  [[nodiscard]] bool is_initial() const { return name.starts_with("initial."); }
  /// pc and ocr are two ways to give the stress history.
  [[nodiscard]] bool is_history() const { return name == "initial.pc" || name == "initial.ocr"; }

  /// Wide positive bounds are searched in the logarithm.
  [[nodiscard]] bool is_logarithmic() const { return low > 0 && high >= 8 * low; }
  [[nodiscard]] double value_at(double coordinate) const;
  /// Cut to the unit box; NaN stays NaN.
  [[nodiscard]] double coordinate_of(double value) const;
};

enum class Determinacy : std::uint8_t {
  determined,
  no_effect,
  undetermined,
  lower_bound,
  upper_bound
};

std::string_view name(Determinacy determinacy);

struct FittedValue {
  Unknown unknown;
  double value = 0;
  double standard_error = unset;
  double estimate = unset;  ///< the direct estimate
  Determinacy determinacy = Determinacy::determined;
  std::string partner;  ///< the unknown that can make up for this one, if there is any
};

Trial starting_trial(std::span<const Unknown> unknowns);
std::vector<double> values_at(std::span<const Unknown> unknowns, const Trial& trial);

std::vector<FittedValue> fitted_values_at(std::span<const Unknown> unknowns,
                                          const Minimum& minimum);

}  // namespace clayplane::calibration
