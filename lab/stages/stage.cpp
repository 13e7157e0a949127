#include "lab/stages/stage.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "clayplane/error.hpp"
#include "core/angles.hpp"
#include "core/names.hpp"

namespace clayplane {
namespace {

constexpr std::array<std::string_view, 13> test_names{
    "isotropic",    "oedometer",       "triaxial", "true_triaxial", "plane_strain",
    "simple_shear", "stress_ratio",    "rotation", "general",       "table",
    "unconfined",   "hollow_cylinder", "probe"};
constexpr std::array<std::string_view, 3> drainage_names{"drained", "undrained", "constant_p"};
constexpr std::array<std::string_view, 2> direction_names{"compression", "extension"};

constexpr std::size_t default_rows = 100;
constexpr std::size_t default_half_cycle_rows = 20;

template <class Choice>
Choice parse_choice(const char* key, std::string_view word,
                    std::span<const std::string_view> names) {
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (same_word(word, names[i])) return static_cast<Choice>(i);
  }
  throw InputError(key, unknown_name(key, word, {names.begin(), names.end()}));
}

/// The component that a general or table stage moves most; a strain goes before a stress.
std::size_t leading_component(const Stage& stage) {
  std::size_t leading = column::eps_11;
  double largest = 0;
  const auto consider = [&](std::string_view key, double change) {
    const std::size_t place = find_common_column(key).value_or(column::eps_11);
    if (!is_component(place)) return;
    const double size = std::abs(change) * (is_strain(place) ? largest_stress : 1);
    if (size > largest) leading = place;
    largest = std::max(largest, size);
  };
  if (stage.cycle) consider(stage.cycle->key, 1);
  for (const Target& change : stage.change) consider(change.key, change.value);
  if (const auto& history = stage.history) {
    for (std::size_t i = 0; i < history->keys.size(); ++i) {
      const auto [low, high] = std::ranges::minmax(history->rows.column(i));
      consider(history->keys[i], is_strain(find_common_column(history->keys[i]).value_or(0))
                                     ? std::max(high, -low)
                                     : high - low);
    }
  }
  return component_index(leading);
}

}  // namespace

std::string_view name(TestKind test) { return test_names.at(static_cast<std::size_t>(test)); }
std::string_view name(Drainage drainage) {
  return drainage_names.at(static_cast<std::size_t>(drainage));
}
std::string_view name(Direction direction) {
  return direction_names.at(static_cast<std::size_t>(direction));
}

TestKind parse_test(std::string_view word) {
  return parse_choice<TestKind>("test", word, test_names);
}
Drainage parse_drainage(std::string_view word) {
  return parse_choice<Drainage>("drainage", word, drainage_names);
}
Direction parse_direction(std::string_view word) {
  return parse_choice<Direction>("direction", word, direction_names);
}

std::vector<Target> targets_of(const Stage& stage) {
  const bool has_end = !stage.until.empty() || stage.cycle || stage.history;
  if (stage.test == TestKind::unconfined && !has_end) return {{"eps_11", unconfined_strain}};
  return stage.until;
}

std::vector<Target> changes_of(const Stage& stage) {
  if (stage.test != TestKind::probe) return stage.change;
  const double angle = stage.angle.value_or(0) * radians_per_degree;
  const double size = stage.size.value_or(0);
  const double lateral = size * std::cos(angle) / std::numbers::sqrt2;
  return {{"sigma_11", size * std::sin(angle)},
          {"sigma_22", lateral},
          {"sigma_33", lateral},
          {"tau_12", 0},
          {"tau_13", 0},
          {"tau_23", 0}};
}

std::size_t last_shear_stage(std::span<const Stage> stages) {
  std::size_t count = stages.size();
  while (count > 0 && consolidates(stages[count - 1].test)) --count;
  return count;
}

StageLayout layout_of(const Stage& stage) {
  if (stage.history) return {.legs = stage.history->rows.size(), .rows = stage.rows.value_or(1)};
  if (!stage.cycle) return {.rows = stage.rows.value_or(default_rows)};

  const std::size_t cycles = stage.cycles.value_or(1);
  const std::size_t rows = stage.rows.value_or(default_half_cycle_rows);
  const std::size_t inner_rows = 2 * cycles * (rows - 1);
  const std::size_t thinning = (inner_rows + cyclic_row_budget - 1) / cyclic_row_budget;
  return {.legs = 2 * cycles,
          .rows = rows,
          .cycles = cycles,
          .every = stage.every.value_or(std::clamp<std::size_t>(thinning, 1, cycles))};
}

Stage with_defaults(Stage stage) {
  const StageLayout layout = layout_of(stage);
  stage.rows = layout.rows;
  if (stage.cycle) {
    stage.cycles = layout.cycles;
    stage.every = layout.every;
  }
  if (takes_drainage(stage.test)) stage.drainage = drainage_of(stage);
  stage.until = targets_of(stage);
  return stage;
}

std::size_t planned_rows(std::span<const Stage> stages) {
  std::size_t rows = 1;
  for (const Stage& stage : stages) {
    const StageLayout layout = layout_of(stage);
    std::size_t full_legs = layout.legs;
    if (layout.cycles > 2 && layout.every > 1) {
      full_legs = 2 * (2 + (layout.cycles - 1) / layout.every);
    }
    rows += layout.legs + full_legs * (layout.rows - 1);
  }
  return rows;
}

LoadedPair loaded_pair(const Stage& stage) {
  switch (stage.test) {
    case TestKind::isotropic: return {column::eps_v, column::p};
    case TestKind::oedometer:
    case TestKind::stress_ratio: return {column::eps_11, column::sigma_11};
    case TestKind::simple_shear:
    case TestKind::rotation: return {column::gamma_12, column::tau_12};
    case TestKind::general:
    case TestKind::table: {
      const std::size_t component = leading_component(stage);
      return {column::eps_11 + component, column::sigma_11 + component};
    }
    default: break;
  }
  if (stage.test != TestKind::hollow_cylinder && !stage.lode_angle) {
    return {column::eps_11, column::deviator};
  }
  // No column is the test's own here. Cycles need a pair with a sign.
  if (!stage.cycle) return {column::eps_d, column::q};
  const std::size_t component = leading_component(stage);
  return {column::eps_11 + component, column::sigma_11 + component};
}

}  // namespace clayplane
