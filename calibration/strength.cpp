#include "calibration/strength.hpp"

#include "clayplane/error.hpp"

namespace clayplane::calibration {
namespace {

/// Where laboratories end a test that shows no peak.
constexpr double usual_failure_strain = 0.15;
constexpr double share_after_peak = 0.95;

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

bool is_past_peak(const SpecimenResult& result) {
  return result.ending == Ending::failed &&
         result.end[column::q] < share_after_peak * result.shear[shear_column::stage_peak_q];
}

}  // namespace clayplane::calibration
