#include "calibration/measured_test.hpp"

#include <fmt/core.h>

#include <ranges>

#include "clayplane/error.hpp"
#include "core/lists.hpp"

namespace clayplane::calibration {
namespace {

/// Names that would each serve, the best first.
using Choices = std::vector<std::string_view>;

/// What is loaded and what responds.
struct UsualColumns {
  Choices strain;
  Choices stress;
  Choices other;
};

UsualColumns usual_columns(const Stage& stage) {
  const bool undrained = drainage_of(stage) == Drainage::undrained;
  switch (stage.test) {
    case TestKind::isotropic:
      return {{"e", "eps_v", "eps_11"}, {"p", "sigma_11", "sigma_33"}, {"eps_11"}};
    case TestKind::oedometer: return {{"e", "eps_11", "eps_v"}, {"sigma_11", "p"}, {"sigma_33"}};
    case TestKind::stress_ratio: return {{"e", "eps_v"}, {"sigma_11", "p"}, {"eps_11"}};
    case TestKind::simple_shear:
      return {{"gamma_12"},
              {"tau_12"},
              undrained ? Choices{"sigma_11", "u"} : Choices{"eps_11", "eps_v", "e"}};
    default:
      return {{"eps_11", "eps_d"},
              {"deviator", "q", "sigma_11"},
              undrained ? Choices{"p", "u"} : Choices{"eps_v", "e"}};
  }
}

/// Empty if none was measured.
std::string first_of(const Choices& choices, const Readings& readings) {
  const auto* found = find_item(choices, true, [&](auto name) { return readings.contains(name); });
  return std::string(found != nullptr ? *found : "");
}

std::string required(const Choices& choices, const MeasuredTest& test) {
  std::string found = first_of(choices, test.readings);
  if (!found.empty()) return found;
  throw InputError(
      "file", fmt::format("the {} stage needs {}, but the file gave only {}; if it has such a "
                          "column, name it in a line such as columns = {{ {} = \"its heading\" }}",
                          name(test.stages.back().test), joined(choices, " or "),
                          joined(std::views::keys(test.readings), ", "), choices[0]));
}

}  // namespace

std::size_t column_of(std::string_view name) {
  return find_common_column(name).value_or(column::common_count);
}

bool is_stress(std::string_view name) { return !is_strain(column_of(name)) && name != "e"; }

double initial_pressure(const MeasuredTest& test) {
  return (test.initial.stress[0] + test.initial.stress[1] + test.initial.stress[2]) / 3;
}

void check_measured(const std::vector<std::string>& names, const char* key,
                    const Readings& readings) {
  for (const std::string& name : names) {
    if (readings.contains(name)) continue;
    throw InputError(key, fmt::format("{} names '{}', but the file gave only {}", key, name,
                                      joined(std::views::keys(readings), ", ")));
  }
}

void choose_columns(MeasuredTest& test) {
  const Stage& stage = test.stages.back();
  check_measured(test.control, "control", test.readings);
  check_measured(test.compare, "compare", test.readings);
  if (stage.test == TestKind::table && (test.control.empty() || test.compare.empty())) {
    throw InputError("control",
                     "a measured table stage needs the lines control = [...] and "
                     "compare = [...], with the columns that drive it and those that respond");
  }
  const UsualColumns usual = usual_columns(stage);
  if (test.control.empty()) {
    test.control = {required(consolidates(stage.test) ? usual.stress : usual.strain, test)};
  }
  if (!test.compare.empty()) return;
  test.compare = {required(is_stress(test.control[0]) ? usual.strain : usual.stress, test)};
  const std::string other = first_of(usual.other, test.readings);
  if (!other.empty() && other != test.compare[0] && other != test.control[0])
    test.compare.push_back(other);
}

std::string windowed_strain(const MeasuredTest& test) {
  if (!is_stress(test.control[0]) && test.control[0] != "e") return test.control[0];
  Choices strains = usual_columns(test.stages.back()).strain;
  std::erase(strains, "e");
  return required(strains, test);
}

}  // namespace clayplane::calibration
