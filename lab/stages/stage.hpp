// One stage of an element test, as the user describes it. Members are named after their keys.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/model.hpp"
#include "lab/columns.hpp"

namespace clayplane {

inline constexpr std::size_t most_stages = 10'000;
inline constexpr std::size_t most_cycles = 100'000;  ///< in all the stages of a specimen
inline constexpr std::size_t most_rows = 1'000'000;  ///< in the curve of one specimen
/// Unless `every` says otherwise, a cyclic stage keeps about this many rows between its turning
/// points.
inline constexpr std::size_t cyclic_row_budget = 20'000;
/// A larger strain is taken for a percentage and refused. It also bounds the search for a target,
/// and the strain that repeated loads may pile up in a stage.
inline constexpr double largest_strain = 1;
inline constexpr double largest_stress = 1e7;    ///< kPa
inline constexpr double largest_angle = 36'000;  ///< degrees
/// The effective stress that stands for none in an unconfined test, since no model can start from
/// zero, kPa.
inline constexpr double seating_stress = 0.01;
/// Where an unconfined test ends unless told.
inline constexpr double unconfined_strain = 0.15;

enum class TestKind : std::uint8_t {
  isotropic,
  oedometer,
  triaxial,
  true_triaxial,
  plane_strain,
  simple_shear,
  stress_ratio,
  rotation,
  general,
  table,
  unconfined,
  hollow_cylinder,
  probe,
};
enum class Drainage : std::uint8_t { drained, undrained, constant_p };
/// The way to load when no target tells. In simple shear, compression makes gamma_12 grow.
enum class Direction : std::uint8_t { compression, extension };

constexpr double sign_of(Direction direction) {
  return direction == Direction::compression ? 1 : -1;
}

std::string_view name(TestKind test);
std::string_view name(Drainage drainage);
std::string_view name(Direction direction);

/// These throw InputError.
TestKind parse_test(std::string_view word);
Drainage parse_drainage(std::string_view word);
Direction parse_direction(std::string_view word);

/// Whether the test loads along one path, which targets and cycles then move along.
constexpr bool follows_path(TestKind test) {
  return test != TestKind::rotation && test != TestKind::general && test != TestKind::table &&
         test != TestKind::probe;
}

/// Whether the test presses the specimen together from all sides, and so is always drained.
constexpr bool consolidates(TestKind test) {
  return test == TestKind::isotropic || test == TestKind::oedometer ||
         test == TestKind::stress_ratio;
}

/// Whether the test has a choice of drainage.
constexpr bool takes_drainage(TestKind test) {
  return test == TestKind::rotation || (follows_path(test) && !consolidates(test));
}

/// A column of the curve and a value for it.
struct Target {
  std::string key;
  double value = 0;
};

/// Each cycle goes to the first value, then to the second.
struct Cycle {
  std::string key;
  std::array<double, 2> values{};
};

/// Targets to pass through, a row each. Strains count from the start of the stage.
struct History {
  std::vector<std::string> keys;
  Rows rows;
};

struct Stage {
  TestKind test = TestKind::triaxial;
  std::optional<Drainage> drainage;  ///< see drainage_of()
  std::optional<Direction> direction;
  std::optional<double> b;           ///< true_triaxial, hollow_cylinder
  std::optional<double> k;           ///< stress_ratio
  std::optional<double> angle;       ///< rotation, hollow_cylinder, probe; degrees
  std::optional<double> lode_angle;  ///< true_triaxial, in place of b; degrees
  std::optional<double> size;        ///< probe, kPa
  std::vector<Target> change;        ///< general

  /// The first one reached ends the stage, also a cyclic one. The order does not matter. Besides
  /// the columns there is "ocr": the largest sigma_11 so far (isotropic: p) over the present one;
  /// "eta": q/p; and in cycles "double_amplitude": the strain since the last turning point.
  std::vector<Target> until;

  std::optional<Cycle> cycle;
  std::optional<std::size_t> cycles;            ///< 1 if absent
  std::optional<std::array<double, 2>> growth;  ///< added to the two values after each cycle
  /// The first, the last and every n-th cycle keep all rows; the others their turning points.
  std::optional<std::size_t> every;

  /// The key `file`. For `table`, up to six components. The tests that follow a path
  /// take a history of one key in place of `until`.
  std::shared_ptr<const History> history;

  /// Rows of each leg: the stage, half a cycle or one row of a history.
  std::optional<std::size_t> rows;
};

/// Drained unless given; an unconfined test is undrained.
inline Drainage drainage_of(const Stage& stage) {
  return stage.drainage.value_or(stage.test == TestKind::unconfined ? Drainage::undrained
                                                                    : Drainage::drained);
}

/// Whether the stage first takes off any shear stress, because its load has a direction of its own.
inline bool starts_isotropic(const Stage& stage) {
  return stage.test == TestKind::unconfined || stage.test == TestKind::hollow_cylinder ||
         stage.lode_angle.has_value();
}

/// Whether the stage may add a row on its way to the stress at which it starts.
inline bool has_approach(const Stage& stage) {
  return stage.test == TestKind::stress_ratio || starts_isotropic(stage);
}

/// The targets that end a stage: `until`, or the test's own default.
std::vector<Target> targets_of(const Stage& stage);

/// The components that a general stage or a probe changes.
std::vector<Target> changes_of(const Stage& stage);

/// The last stage that does not consolidate, from 1; 0 if there is none.
std::size_t last_shear_stage(std::span<const Stage> stages);

/// How a stage is cut into legs and rows, with the defaults applied.
struct StageLayout {
  std::size_t legs = 1;
  std::size_t rows = 1;    ///< of a leg
  std::size_t cycles = 0;  ///< 0 unless the stage is cyclic
  std::size_t every = 1;

  /// Whether a cycle, counted from 1, keeps the rows between its turning points.
  [[nodiscard]] bool keeps_all_rows(std::size_t cycle) const {
    return cycle == 1 || cycle == cycles || cycle % every == 0;
  }
};
StageLayout layout_of(const Stage& stage);

/// The stage with the defaults of drainage, until, rows, cycles and every filled in where they
/// apply.
Stage with_defaults(Stage stage);

/// Throws InputError whose field is the key at fault, such as "b", "until.eps_11" or "file".
void check_stage(const Stage& stage, const ModelDescription& model);

/// check_stage() on each, and the limits on their sum. Fields are such as "stage.2.until.eps_11",
/// counting from 1.
void check_stages(std::span<const Stage> stages, const ModelDescription& model);

/// The rows that checked stages are expected to give, the initial one included.
std::size_t planned_rows(std::span<const Stage> stages);

/// The columns that show best how a stage loads the specimen, such as eps_11 and deviator.
struct LoadedPair {
  std::size_t strain = column::eps_11;
  std::size_t stress = column::deviator;
};
LoadedPair loaded_pair(const Stage& stage);

}  // namespace clayplane
