#include "lab/columns.hpp"

#include <array>

namespace clayplane {

std::span<const ColumnInfo> common_columns() {
  static constexpr std::array<ColumnInfo, column::common_count> columns{{
      {"stage", "", "stage, from 1; 0 in the initial row"},
      {"cycle", "", "cycle, from 1; 0 outside a cyclic stage"},
      {"eps_11", "", "axial strain"},
      {"eps_22", "", "strain along axis 2"},
      {"eps_33", "", "strain along axis 3"},
      {"gamma_12", "", "engineering shear strain 12"},
      {"gamma_13", "", "engineering shear strain 13"},
      {"gamma_23", "", "engineering shear strain 23"},
      {"sigma_11", "kPa", "axial effective stress"},
      {"sigma_22", "kPa", "effective stress along axis 2"},
      {"sigma_33", "kPa", "effective stress along axis 3"},
      {"tau_12", "kPa", "shear stress 12"},
      {"tau_13", "kPa", "shear stress 13"},
      {"tau_23", "kPa", "shear stress 23"},
      {"p", "kPa", "mean effective stress"},
      {"q", "kPa", "deviatoric stress invariant"},
      {"deviator", "kPa", "sigma_11 - sigma_33"},
      {"eps_v", "", "volumetric strain"},
      {"eps_d", "", "deviatoric strain invariant"},
      {"e", "", "void ratio"},
      {"u", "kPa", "excess pore pressure"},
  }};
  return columns;
}

std::span<const ColumnInfo> cycle_columns() {
  static constexpr std::array<ColumnInfo, cycle_column::count> columns{{
      {"stage", "", "stage, from 1"},
      {"cycle", "", "cycle, from 1"},
      {"u", "kPa", "excess pore pressure at the end of the cycle"},
      {"p", "kPa", "mean effective stress at the end of the cycle"},
      {"e", "", "void ratio at the end of the cycle"},
      {"eps_v", "", "volumetric strain at the end of the cycle"},
      {"strain_min", "", "the lesser strain of the two turning points"},
      {"strain_max", "", "the greater strain of the two turning points"},
      {"strain_amplitude", "", "half their difference"},
      {"strain_mean", "", "their mean"},
      {"stress_min", "kPa", "the lesser stress of the two turning points"},
      {"stress_max", "kPa", "the greater stress of the two turning points"},
      {"secant_modulus", "kPa", "slope between the turning points"},
      {"damping", "", "damping ratio"},
  }};
  return columns;
}

std::span<const ColumnInfo> shear_columns() {
  static constexpr std::array<ColumnInfo, shear_column::count> columns{{
      {"stage_peak_q", "kPa", "largest q of the last stage that shears"},
      {"su", "kPa", "undrained shear strength"},
      {"qu", "kPa", "unconfined compressive strength"},
      {"su_ratio", "", "su over sigma_11 before shear"},
      {"strain_at_peak", "", "strain at the peak, from the start of the stage"},
      {"E50", "kPa", "secant modulus halfway to the peak"},
      {"phi_peak", "degrees", "mobilised friction angle at the peak"},
      {"phi_end", "degrees", "mobilised friction angle at the end of the stage"},
      {"k0_before_shear", "", "sigma_33/sigma_11 before shear"},
      {"ocr_before_shear", "", "largest sigma_11 so far over sigma_11 before shear"},
      {"cycles_to_failure", "", "the cycle in which the specimen failed or met until"},
      {"shear_stage", "", "the last stage that shears, from 1"},
  }};
  return columns;
}

std::vector<ColumnInfo> curve_columns(const ModelDescription& model) {
  std::vector<ColumnInfo> columns(common_columns().begin(), common_columns().end());
  for (const VariableInfo& output : model.outputs) {
    columns.push_back({output.name, output.unit, output.meaning});
  }
  return columns;
}

std::optional<std::size_t> find_common_column(std::string_view name) {
  for (std::size_t place = 0; place < column::common_count; ++place) {
    if (common_columns()[place].name == name) return place;
  }
  return std::nullopt;
}

std::optional<std::size_t> find_column(const ModelDescription& model, std::string_view name) {
  if (const auto place = find_common_column(name)) return place;
  for (std::size_t i = 0; i < model.outputs.size(); ++i) {
    if (model.outputs[i].name == name) return column::common_count + i;
  }
  return std::nullopt;
}

std::vector<double> Rows::column(std::size_t place) const {
  std::vector<double> taken(size());
  for (std::size_t row = 0; row < taken.size(); ++row) taken[row] = values[row * width + place];
  return taken;
}

}  // namespace clayplane
