// A model's parameter table. It drives parsing, checking, listing, PROPS, fitting and the manual.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "clayplane/material.hpp"

namespace clayplane {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
/// In a parameter array: no value was given.
inline constexpr double unset = std::numeric_limits<double>::quiet_NaN();

struct Range {
  double low = -infinity;
  double high = infinity;
  bool low_allowed = false;
  bool high_allowed = false;

  static constexpr Range open(double low, double high) { return {low, high, false, false}; }
  static constexpr Range closed(double low, double high) { return {low, high, true, true}; }
  static constexpr Range above(double low) { return open(low, infinity); }
  static constexpr Range at_least(double low) { return {low, infinity, true, false}; }

  [[nodiscard]] constexpr bool holds(double x) const {
    return (low_allowed ? x >= low : x > low) && (high_allowed ? x <= high : x < high);
  }
  /// Such as "above 0" or "from 0.16 to 1.8".
  [[nodiscard]] std::string text() const;
};

enum class ParameterKind : std::uint8_t {
  number,
  integer,
  choice,     ///< stored as the index into `choices`
  direction,  ///< stored as three values; given so, or as degrees from axis 1 towards axis 2
};

/// What a parameter stands for, whatever its model calls it. Calibration goes by this: it reads a
/// first value for each role off the curves.
enum class ParameterRole : std::uint8_t {
  none,
  compression_slope,        ///< of normal compression in e-ln p
  swelling_slope,           ///< in e-ln p
  swelling_strain_slope,    ///< elastic volume strain per ln p
  hardening_rate,           ///< growth of ln pc per plastic volume strain
  critical_stress_ratio,    ///< q/p
  friction_angle,           ///< at the critical state, degrees
  critical_void_ratio,      ///< at p = 100 kPa
  critical_pressure_ratio,  ///< the critical p of a yield surface, over half its pc
  normal_void_ratio,        ///< on the isotropic normal compression line, at `normal_pressure`
  normal_pressure,          ///< kPa
  initial_void_ratio,       ///< of a specimen whose initial state gives none
  cement_content,           ///< percent
};

/// The order of a table is the order of the UMAT's PROPS: add new rows at its end.
struct ParameterInfo {
  std::string_view name;
  std::string_view symbol;  ///< as in the model's paper
  std::string_view unit;    ///< empty for a pure number
  std::string_view meaning;
  Range range;
  double fallback = unset;  ///< the default; a direction's default is axis 1
  bool optional = false;    ///< may stay unset, because the model derives it or does without
  ParameterKind kind = ParameterKind::number;
  std::vector<std::string_view> choices;
  Range fit;  ///< where calibration searches by default; unbounded if it is not for fitting
  ParameterRole role = ParameterRole::none;
  /// For the rate of an exponential cement law: the parameter that the law gives, unless it is set.
  std::string_view rate_of;

  [[nodiscard]] std::size_t slots() const { return kind == ParameterKind::direction ? 3 : 1; }
};

using ParameterTable = std::vector<ParameterInfo>;

/// The number of values in a parameter array.
std::size_t slot_count(const ParameterTable& table);

/// Null if there is no such row.
const ParameterInfo* find_parameter(const ParameterTable& table, std::string_view name);

/// The parameter array with nothing but defaults.
std::vector<double> default_values(const ParameterTable& table);

/// Sets one parameter. Throws InputError for an unknown name or a value of the wrong kind.
void assign(const ParameterTable& table, std::span<double> values, std::string_view name,
            const Value& value);

/// Throws InputError for the first value that is missing or out of range.
void check_ranges(const ParameterTable& table, std::span<const double> values);

/// The inverse of assign(), for every parameter that is set.
Settings to_settings(const ParameterTable& table, std::span<const double> values);

/// A parameter array read by name or by role.
class Parameters {
 public:
  Parameters(const ParameterTable& table, std::span<const double> values)
      : table_(&table), values_(values) {}

  /// NaN if unset.
  double operator[](std::string_view name) const;
  /// The last in the table that has this role and is set; NaN if there is none.
  double operator[](ParameterRole role) const;
  [[nodiscard]] bool has(std::string_view name) const;
  [[nodiscard]] std::string_view choice(std::string_view name) const;
  /// Of unit length.
  [[nodiscard]] Vector3 direction(std::string_view name) const;

 private:
  const ParameterTable* table_;
  std::span<const double> values_;
};

}  // namespace clayplane
