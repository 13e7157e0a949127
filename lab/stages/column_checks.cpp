#include "lab/stages/column_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "clayplane/error.hpp"
#include "core/names.hpp"
#include "lab/stages/stage.hpp"

namespace clayplane::lab {

std::size_t place_of(const std::string& field, std::string_view key, const ModelDescription& model,
                     std::size_t last, const std::vector<std::string_view>& also) {
  const auto place = find_column(model, key);
  if (place && *place >= column::eps_11 && *place <= last) return *place;
  if (key == "ocr" || key == "eta" || key == "double_amplitude") {
    throw InputError(field, fmt::format("{} is not a column, and can only stand in until", key));
  }
  std::vector<std::string_view> known = names_of(curve_columns(model));
  known.resize(std::min(known.size() - 1, last) + 1);
  known.erase(known.begin(), known.begin() + column::eps_11);
  known.insert(known.end(), also.begin(), also.end());
  if (place && last == column::tau_23) {
    throw InputError(field,
                     fmt::format("'{}' is not a component: name eps_11 to gamma_23 or sigma_11 to "
                                 "tau_23, or use another test",
                                 key));
  }
  throw InputError(field,
                   unknown_name(last == column::tau_23 ? "component" : "target", key, known));
}

void check_size(const std::string& field, std::string_view key, std::size_t place, double value) {
  if (!std::isfinite(value)) {
    throw InputError(field, fmt::format("{} must be a finite number, not {}", key, value));
  }
  if (is_strain(place) && std::abs(value) > largest_strain) {
    throw InputError(
        field, fmt::format("{0} = {1:g} is a strain of {2:g} %: strains are fractions, at most "
                           "{3:g} a stage; for {1:g} % write {4:g}",
                           key, value, 100 * value, largest_strain, value / 100));
  }
  if (is_stress(place) && std::abs(value) > largest_stress) {
    throw InputError(field, fmt::format("{} = {:g} is past the limit of {:g}; stresses are in kPa",
                                        key, value, largest_stress));
  }
}

void check_value(const std::string& field, std::string_view key, std::size_t place, double value) {
  check_size(field, key, place, value);
  if ((place == column::p || place == column::e) && value <= 0) {
    throw InputError(
        field, fmt::format("{} is the value to reach and must be above 0, not {:g}", key, value));
  }
  if ((place == column::q || place == column::eps_d) && value < 0) {
    throw InputError(field,
                     fmt::format("{} is an invariant and never negative; for extension use {}", key,
                                 place == column::q ? "deviator" : "eps_11"));
  }
}

}  // namespace clayplane::lab
