#include "lab/stages/stage.hpp"

#include <algorithm>
#include <cmath>

#include "clayplane/error.hpp"
#include "core/names.hpp"

namespace clayplane {
namespace {

constexpr std::array<std::string_view, 10> test_names{
    "isotropic",    "oedometer",    "triaxial", "true_triaxial", "plane_strain",
    "simple_shear", "stress_ratio", "rotation", "general",       "table"};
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
  std::size_t leader = column::eps_11;
  double largest = 0;
  const auto consider = [&](std::string_view key, double change) {
    const std::size_t place = find_common_column(key).value_or(column::eps_11);
    const double size = std::abs(change) * (is_strain(place) ? largest_stress : 1);
    if (size > largest) leader = place;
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
  return component_index(leader);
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
  if (takes_drainage(stage.test)) stage.drainage = stage.drainage.value_or(Drainage::drained);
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
    default: return {column::eps_11, column::deviator};
  }
}

}  // namespace clayplane
