#include "lab/driver/warnings.hpp"

#include <fmt/core.h>

#include <cmath>

#include "clayplane/error.hpp"

namespace clayplane::lab {
namespace {

/// A tilted surface can hold a stress whose p is above the pc at which it cuts the isotropic axis.
/// Such a model keeps that pc, and reports it.
bool overrides_pc(const Specimen& specimen, PointView point, const OrientationSet* planes) {
  const std::optional<double>& pc = specimen.initial.pc;
  if (!pc || *pc >= mean(tensor_at(specimen.initial.stress.data())) * (1 - 1e-6)) return false;
  const ModelDescription& model = description_of(specimen.material);
  const auto place = find_column(model, "pc");
  if (!place) return true;
  std::vector<double> outputs(model.outputs.size());
  model.output(point, planes, outputs);
  return outputs[*place - column::common_count] > *pc * (1 + 1e-5);
}

}  // namespace

std::string tension_warning(std::size_t stage) {
  return fmt::format(
      "a principal effective stress is tensile {}, but a clay without cohesion carries no tension: "
      "it would crack, and the model's strength from there on is not to be trusted",
      stage == 0 ? "at the start" : fmt::format("in stage {}", stage));
}

std::vector<std::string> warnings_at_start(const Specimen& specimen, PointView point,
                                           const OrientationSet* planes) {
  std::vector<std::string> sentences;
  if (const auto warnings = description_of(specimen.material).warnings) sentences = warnings(point);
  if (std::string beyond = preset_warning(specimen.material); !beyond.empty()) {
    sentences.push_back(std::move(beyond));
  }
  if (overrides_pc(specimen, point, planes)) {
    sentences.emplace_back("pc is below p, so the specimen is normally consolidated at p");
  }
  return sentences;
}

void check_stages_suit(const Specimen& specimen, std::span<const double> constants) {
  if (has_cohesion(description_of(specimen.material), constants)) return;
  for (const Stage& stage : *specimen.stages) {
    if (stage.test == TestKind::unconfined && drainage_of(stage) == Drainage::drained) {
      throw InputError("model",
                       "a drained unconfined test needs cohesion, and this material has none: once "
                       "its suction is gone it carries nothing. Leave drainage out");
    }
  }
}

}  // namespace clayplane::lab
