#include "calibration/strength.hpp"

#include <algorithm>

#include "clayplane/error.hpp"

namespace clayplane::calibration {
namespace {

/// Where laboratories end a test that shows no peak.
constexpr double usual_failure_strain = 0.15;
constexpr double share_after_peak = 0.8;

bool is_past_peak(const SpecimenResult& result) {
  return result.end[column::q] < share_after_peak * result.shear[shear_column::stage_peak_q];
}

/// A stiff cemented specimen peaks early, and its collapse can cost a thousand times the way there.
bool can_stop_early(const Specimen& specimen) {
  const Stage& stage = specimen.stages->back();
  if (!has_cohesion(specimen.material) || stage.cycle || stage.until.size() != 1) return false;
  const std::optional<std::size_t> target = find_common_column(stage.until[0].key);
  // From a shear stress q may fall before it rises.
  return target && is_strain(*target) && specimen.stages->size() == 1 &&
         q_squared(tensor_at(specimen.initial.stress.data())) == 0;
}

Specimen shortened(Specimen specimen, double share) {
  if (!can_stop_early(specimen)) return specimen;
  std::vector<Stage> stages = *specimen.stages;
  stages.back().until[0].value *= share;
  specimen.stages = std::make_shared<const std::vector<Stage>>(std::move(stages));
  return specimen;
}

}  // namespace

Stage usual_stage(Strength::Kind kind) {
  if (kind == Strength::Kind::qu) return {.test = TestKind::unconfined};
  return {.test = TestKind::triaxial, .drainage = Drainage::undrained};
}

void check_gives(const Stage& stage, const Strength& strength) {
  if (strength.kind == Strength::Kind::qu && stage.test != TestKind::unconfined) {
    throw InputError("stage",
                     "qu is the strength of an unconfined test, so the last stage must be test = "
                     "\"unconfined\"");
  }
  if (strength.kind == Strength::Kind::su &&
      (!follows_path(stage.test) || drainage_of(stage) != Drainage::undrained)) {
    throw InputError("stage",
                     "su is an undrained strength, so the last stage must be a test such as "
                     "triaxial or simple_shear, with drainage = \"undrained\"");
  }
}

Stage with_usual_end(Stage stage) {
  if (stage.until.empty() && !stage.cycle && !stage.history) {
    const std::size_t strain = loaded_pair(stage).strain;
    const double sense =
        strain == column::eps_d ? 1 : sign_of(stage.direction.value_or(Direction::compression));
    stage.until = {{std::string(common_columns()[strain].name), sense * usual_failure_strain}};
  }
  return stage;
}

void run_to_peaks(const Laboratory& laboratory, std::span<const Specimen> specimens,
                  std::span<SpecimenResult> results) {
  const Recording recording{.curve = false, .cycles = false};
  if (std::ranges::none_of(specimens, can_stop_early)) {
    laboratory.run(specimens, recording, results);
  } else {
    for (std::size_t i = 0; i < specimens.size(); ++i) {
      for (const double share : {1.0 / 9, 1.0 / 3, 1.0}) {
        results[i] = laboratory.run(shortened(specimens[i], share), recording);
        if (!can_stop_early(specimens[i]) || !results[i].ok() || is_past_peak(results[i])) break;
      }
    }
  }
  for (SpecimenResult& result : results) {
    if (result.ending == Ending::failed && is_past_peak(result)) result.ending = Ending::finished;
  }
}

}  // namespace clayplane::calibration
