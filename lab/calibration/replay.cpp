#include "lab/calibration/replay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "clayplane/error.hpp"
#include "core/names.hpp"

namespace clayplane::calibration {
namespace {

/// Names that would each serve, the best first.
using Choices = std::vector<std::string_view>;

bool is_stress(std::string_view name) { return !is_strain(column_of(name)) && name != "e"; }

/// What is loaded and what responds.
struct Roles {
  Choices strain;
  Choices stress;
  Choices other;
};

Roles roles_of(const Stage& stage) {
  const bool undrained = stage.drainage == Drainage::undrained;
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

std::string list_of(const Choices& names, std::string_view joint) {
  std::string list;
  for (const std::string_view name : names) list.append(list.empty() ? "" : joint).append(name);
  return list;
}

Choices names_in(const Readings& readings) {
  Choices names;
  for (const auto& [name, values] : readings) names.emplace_back(name);
  return names;
}

/// Empty if none was measured.
std::string first_of(const Choices& choices, const Readings& readings) {
  const auto found = std::find_if(choices.begin(), choices.end(),
                                  [&](std::string_view name) { return readings.contains(name); });
  return found == choices.end() ? "" : std::string(*found);
}

std::string required(const Choices& choices, const MeasuredTest& test) {
  std::string found = first_of(choices, test.readings);
  if (!found.empty()) return found;
  throw InputError(
      "file", fmt::format("the {} stage needs {}, but the file gave only {}; if it has such a "
                          "column, name it in a line such as columns = {{ {} = \"its heading\" }}",
                          name(test.stages.back().test), list_of(choices, " or "),
                          list_of(names_in(test.readings), ", "), choices[0]));
}

void check_measured(const std::vector<std::string>& names, const char* key,
                    const Readings& readings) {
  for (const std::string& name : names) {
    if (readings.contains(name)) continue;
    throw InputError(key, fmt::format("{} names '{}', but the file gave only {}", key, name,
                                      list_of(names_in(readings), ", ")));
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
  const Roles roles = roles_of(stage);
  if (test.control.empty()) {
    test.control = {required(is_compression(stage.test) ? roles.stress : roles.strain, test)};
  }
  if (!test.compare.empty()) return;
  test.compare = {required(is_stress(test.control[0]) ? roles.strain : roles.stress, test)};
  const std::string other = first_of(roles.other, test.readings);
  if (!other.empty() && other != test.compare[0] && other != test.control[0])
    test.compare.push_back(other);
}

/// Drops the rows from the first one on whose value in that column `is_past`.
template <class Condition>
void cut_at(Readings& readings, const std::string& name, const Condition& is_past) {
  const std::vector<double>& values = readings.at(name);
  const auto kept = static_cast<std::size_t>(std::find_if(values.begin(), values.end(), is_past) -
                                             values.begin());
  for (auto& column : readings) column.second.resize(kept);
}

std::string windowed_strain(const MeasuredTest& test) {
  if (!is_stress(test.control[0]) && test.control[0] != "e") return test.control[0];
  Choices strains = roles_of(test.stages.back()).strain;
  std::erase(strains, "e");
  return required(strains, test);
}

/// Leaves out the rows that cannot drive the stage, and those past its targets or the window.
void select_rows(MeasuredTest& test) {
  const Stage& stage = test.stages.back();
  for (const std::string& control : test.control) {
    // No clay model has a state at zero effective stress, where oedometer logs start.
    const bool positive = is_compression(stage.test) && is_stress(control);
    std::vector<bool> keep;
    for (const double value : test.readings.at(control))
      keep.push_back(positive ? value > 0 : !std::isnan(value));
    filter(test.readings, keep);
  }
  for (const Target& target : stage.until) {
    check_measured({target.key}, "until", test.readings);
    const std::vector<double>& values = test.readings.at(target.key);
    const double sense = !values.empty() && target.value < values[0] ? -1 : 1;
    cut_at(test.readings, target.key, [&](double value) {
      return sense * (value - target.value) > 1e-6 * std::abs(target.value);
    });
  }
  if (test.window) {
    cut_at(test.readings, windowed_strain(test),
           [&](double strain) { return std::abs(strain) > (*test.window)[1] * (1 + 1e-6); });
  }
}

double largest_size(std::span<const double> values, double from = 0) {
  double largest = 0;
  for (const double value : values) largest = std::fmax(largest, std::abs(value - from));
  return largest;
}

/// A gauge that starts a hair below zero must not send the specimen the wrong way first.
void start_forwards(std::vector<double>& strains) {
  const double hair = 0.005 * largest_size(strains);
  const auto under_way = std::find_if(strains.begin(), strains.end(),
                                      [&](double strain) { return std::abs(strain) > hair; });
  if (under_way == strains.end()) return;
  std::replace_if(
      strains.begin(), under_way, [&](double strain) { return strain * *under_way < 0; }, 0);
}

void condense(MeasuredTest& test) {
  const std::string& control = test.control[0];
  const bool load_steps = is_compression(test.stages.back().test) && is_stress(control);
  if (load_steps) keep_ends_of_steps(test.readings, control);
  if (test.control.size() == 1 && !test.readings.at(control).empty()) {
    test.readings = condensed(test.readings, control, load_steps);
    if (is_strain(column_of(control))) start_forwards(test.readings.at(control));
  }
  const std::size_t points = test.readings.at(control).size();
  if (points < 2) {
    throw InputError(
        "file", fmt::format("the file has fewer than two usable rows that differ in {}{}", control,
                            test.window || !test.stages.back().until.empty()
                                ? " within the window and until"
                                : ""));
  }
  if (points > most_points) {
    throw InputError("file", fmt::format("the test needs {} points, more than the limit of {}; "
                                         "cut it short with until or where",
                                         points, most_points));
  }
}

/// A compression test starts at its first usable row: the strain before it is mostly bedding.
void count_from_first_row(Readings& readings) {
  for (auto& [name, values] : readings) {
    if (!is_strain(column_of(name))) continue;
    const double first = values[0];
    for (double& value : values) value -= first;
  }
}

/// The largest measured size. The floors keep a quantity that hardly changed, such as the volume of
/// a lightly overconsolidated clay, from having its noise fitted.
double scale_of(const std::string& name, const MeasuredTest& test) {
  const std::vector<double>& values = test.readings.at(name);
  const Vector6& stress = test.initial.stress;
  if (is_stress(name))
    return std::max(largest_size(values), (stress[0] + stress[1] + stress[2]) / 15);
  const bool strain_driven = is_strain(column_of(test.control[0]));
  const double floor = strain_driven ? 0.2 * largest_size(test.readings.at(test.control[0])) : 1e-4;
  if (name != "e") return std::max(largest_size(values), floor);
  const double first =
      *std::find_if_not(values.begin(), values.end() - 1, [](double e) { return std::isnan(e); });
  return std::max(largest_size(values, first), (1 + first) * floor);
}

std::vector<Stage> driven_stages(const MeasuredTest& test, const ModelDescription& model) {
  auto history = std::make_shared<History>(History{.keys = test.control});
  history->rows.width = test.control.size();
  for (std::size_t point = 0; point < test.readings.at(test.control[0]).size(); ++point) {
    for (const std::string& key : test.control)
      history->rows.values.push_back(test.readings.at(key)[point]);
  }
  std::vector<Stage> stages = test.stages;
  Stage& last = stages.back();
  if (test.control[0] == "eps_11" && last.direction == Direction::extension &&
      history->rows.values.back() > 0) {
    throw InputError("file",
                     "the axial strain is positive, which is compression; if the file counts "
                     "extension as positive, add the line tension_positive = true");
  }
  last.until.clear();
  last.rows = 1;
  last.history = std::move(history);
  check_stages(stages, model);
  return stages;
}

}  // namespace

std::size_t column_of(std::string_view name) {
  const std::span<const ColumnInfo> columns = common_columns();
  return std::find_if(columns.begin(), columns.end(),
                      [&](const ColumnInfo& column) { return column.name == name; }) -
         columns.begin();
}

Replay::Replay(MeasuredTest test, const ModelDescription& model) : test_(std::move(test)) {
  const Stage& stage = test_.stages.back();
  if (stage.test == TestKind::rotation || stage.test == TestKind::general || stage.cycle ||
      stage.history) {
    throw InputError(
        "stage",
        "the measured rows drive a test's last stage, cycles included, so it takes no "
        "cycle or file; for a general or rotation path use test = \"table\" with control");
  }
  choose_columns(test_);
  select_rows(test_);
  condense(test_);
  std::vector<double> strains;
  if (test_.window) strains = test_.readings.at(windowed_strain(test_));
  if (is_compression(stage.test)) count_from_first_row(test_.readings);
  stages_ = std::make_shared<const std::vector<Stage>>(driven_stages(test_, model));

  for (const std::string& name : test_.compare) {
    if (std::find(test_.control.begin(), test_.control.end(), name) != test_.control.end()) {
      throw InputError("compare",
                       fmt::format("{} drives the test, so it cannot also be compared", name));
    }
    Series series{name, column_of(name), {}, scale_of(name, test_)};
    const std::size_t first = is_compression(stage.test) && is_strain(series.column) ? 1 : 0;
    for (std::size_t point = first; point < points(); ++point) {
      const bool early = test_.window && std::abs(strains[point]) < (*test_.window)[0];
      if (!early && !std::isnan(measured(name)[point])) series.points.push_back(point);
    }
    if (series.points.empty()) {
      throw InputError(test_.window ? "window" : "file",
                       fmt::format("no value of {} is left to compare", name));
    }
    series_.push_back(std::move(series));
  }
}

std::span<const double> Replay::measured(std::string_view name) const {
  const auto found = test_.readings.find(name);
  return found == test_.readings.end() ? std::span<const double>() : found->second;
}

Rows Replay::computed(const SpecimenResult& result, std::size_t rows_per_point) const {
  const Rows& curve = result.curve;
  const auto last_stage = static_cast<double>(stages_->size());
  std::size_t first = 0;
  while (first < curve.size() && curve[first][column::stage] < last_stage) ++first;
  // The last row of a specimen that failed is where it stopped, short of its point.
  const std::size_t end = curve.size() - (result.ok() || curve.size() == 0 ? 0 : 1);
  const bool from_first_point = is_compression(stages_->back().test);
  Rows rows{.width = column::common_count};
  for (std::size_t row = first + rows_per_point - 1; row < end; ++row) {
    const std::span<const double> datum =
        curve[from_first_point ? first + rows_per_point - 1 : first - 1];
    for (std::size_t place = 0; place < rows.width; ++place) {
      const bool relative = is_strain(place) || place == column::u;
      rows.values.push_back(curve[row][place] - (relative ? datum[place] : 0));
    }
  }
  return rows;
}

}  // namespace clayplane::calibration
