// The columns of a specimen's curve, of its table of cycles and of the summary of its shearing.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/model.hpp"

namespace clayplane {

/// Places in a row of a curve. The model's own outputs follow, from `common_count` on.
namespace column {
enum : std::size_t {
  stage,  ///< from 1; 0 in the initial row
  cycle,  ///< from 1; 0 outside a cyclic stage
  eps_11,
  eps_22,
  eps_33,
  gamma_12,
  gamma_13,
  gamma_23,
  sigma_11,
  sigma_22,
  sigma_33,
  tau_12,
  tau_13,
  tau_23,
  p,
  q,
  deviator,
  eps_v,
  eps_d,
  e,
  u,
  common_count,
};
}  // namespace column

/// Places in a row of the table of cycles. "Strain" and "stress" are the pair that the test loads.
namespace cycle_column {
enum : std::size_t {
  stage,
  cycle,
  u,
  p,
  e,
  eps_v,
  strain_min,
  strain_max,
  strain_amplitude,
  strain_mean,
  stress_min,
  stress_max,
  secant_modulus,
  damping,
  count,
};
}  // namespace cycle_column

/// Places in the summary of the last stage that shears.
namespace shear_column {
enum : std::size_t {
  stage_peak_q,
  su,
  qu,
  su_ratio,
  strain_at_peak,
  e50,
  phi_peak,
  phi_end,
  k0_before_shear,
  ocr_before_shear,
  cycles_to_failure,
  shear_stage,  ///< from 1
  count,
};
}  // namespace shear_column

/// A figure that does not apply is NaN.
using ShearSummary = std::array<double, shear_column::count>;

inline constexpr ShearSummary no_shear = [] {
  ShearSummary summary{};
  summary.fill(unset);
  return summary;
}();

struct ColumnInfo {
  std::string_view name;
  std::string_view unit;  ///< empty for a pure number
  std::string_view meaning;
};

std::span<const ColumnInfo> common_columns();
std::span<const ColumnInfo> cycle_columns();
std::span<const ColumnInfo> shear_columns();

/// The common columns, then the model's outputs.
std::vector<ColumnInfo> curve_columns(const ModelDescription& model);

inline std::size_t curve_width(const ModelDescription& model) {
  return column::common_count + model.outputs.size();
}

/// The place of a name among curve_columns().
std::optional<std::size_t> find_column(const ModelDescription& model, std::string_view name);
std::optional<std::size_t> find_common_column(std::string_view name);

/// One of the six strains or the six stresses.
constexpr bool is_component(std::size_t place) {
  return place >= column::eps_11 && place <= column::tau_23;
}

/// Which of 11, 22, 33, 12, 13, 23 a component is, counting from 0.
constexpr std::size_t component_index(std::size_t place) { return (place - column::eps_11) % 6; }

/// The six strain components, eps_v and eps_d: as targets they count from the start of a stage.
constexpr bool is_strain(std::size_t place) {
  return (place >= column::eps_11 && place <= column::gamma_23) || place == column::eps_v ||
         place == column::eps_d;
}

/// The common columns in kPa.
constexpr bool is_stress(std::size_t place) {
  return (place >= column::sigma_11 && place <= column::deviator) || place == column::u;
}

/// Rows of equal width, one after the other.
struct Rows {
  std::size_t width = 0;
  std::vector<double> values;

  [[nodiscard]] std::size_t size() const { return width == 0 ? 0 : values.size() / width; }
  [[nodiscard]] std::span<const double> operator[](std::size_t row) const {
    return {values.data() + row * width, width};
  }
  /// One value from each row.
  [[nodiscard]] std::vector<double> column(std::size_t place) const;
};

}  // namespace clayplane
