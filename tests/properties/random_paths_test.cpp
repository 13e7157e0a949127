// Whatever valid material is taken along whatever path, each update ends in an admissible state, or
// with a named status and the state unchanged, and few fail. RC_PARAMS overrides the seed and the
// count.
#include <rapidcheck.h>

#include <cstdlib>

#include "clayplane/error.hpp"
#include "integration/batch/batch_implementation.hpp"
#include "tests/support/each_model.hpp"

namespace clayplane::testing {
namespace {

using RandomPaths = EachModel;

double any_between(double low, double high) {
  return low + (high - low) * *rc::gen::resize(100, rc::gen::inRange(0, 1001)) / 1000;
}

double any_magnitude(double low, double high) {
  return low * std::pow(high / low, any_between(0, 1));
}

/// The sample with about half of its fittable parameters anywhere in their fitting bounds.
std::optional<Specimen> any_specimen(const Sample& sample) {
  Settings settings;
  const Settings given = sample.material.parameters();
  for (const ParameterInfo& info : description_of(sample.material).parameters) {
    if (std::isfinite(info.fit.high) && given.contains(info.name) && *rc::gen::arbitrary<bool>()) {
      settings.emplace(info.name, any_between(info.fit.low, info.fit.high));
    }
  }
  if (sample.has_planes()) settings.emplace("orientations", std::round(any_between(32, 80)));
  const double vertical = any_magnitude(5, 2000);
  const double lateral = vertical * *rc::gen::element(1.0, 0.7, 1.2);
  const InitialState initial{.stress = {vertical, lateral, lateral}, .ocr = any_magnitude(1, 20)};
  try {
    return Specimen(sample.material.with(settings), initial, {.threads = 1});
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::vector<double> state_of(const Batch& batch) {
  std::vector<double> state(batch.implementation().points.engine.state_size());
  batch.implementation().current().read(0, state);
  return state;
}

/// Legs, and those of them that failed.
struct Count {
  int legs = 0;
  int failures = 0;

  void add(bool has_failed) {
    ++legs;
    failures += has_failed ? 1 : 0;
  }
  [[nodiscard]] double share() const { return static_cast<double>(failures) / legs; }
};

struct Tally {
  Count all;
  Count numerical;
  Count small_strains;  ///< all six are given, and none is over 1e-4
};

void check_path(const Sample& sample, Tally& tally) {
  std::optional<Specimen> drawn = any_specimen(sample);
  if (!drawn) RC_DISCARD("the parameters contradict each other or the start");
  Specimen& clay = *drawn;
  Vector6 direction{1};
  for (int leg = *rc::gen::inRange(2, 8); leg > 0; --leg) {
    const bool reverses = *rc::gen::arbitrary<bool>();
    for (double& component : direction) component = reverses ? -component : any_between(-1, 1);
    const Control* control =
        *rc::gen::element<const Control*>(nullptr, nullptr, &drained, &undrained, &all_stresses);
    const double size = any_magnitude(1e-14, 1);
    Vector6 b{size * direction[0]};
    if (control == nullptr || control == &all_stresses) {
      for (std::size_t i = 0; i < 6; ++i)
        b[i] = size * direction[i] * (control != nullptr ? 1e4 : 1);
    }

    const std::vector<double> before = state_of(clay.batch);
    const Status status = clay.try_load(control, b);
    const std::vector<double> after = state_of(clay.batch);
    RC_CLASSIFY(status != Status::ok, std::string(name(status)));
    tally.all.add(status != Status::ok);
    tally.numerical.add(is_numerical(status));
    if (control == nullptr && size <= 1e-4) tally.small_strains.add(status != Status::ok);
    if (status != Status::ok) {
      RC_ASSERT(name(status) != "unknown");
      RC_ASSERT(after == before);
      continue;
    }
    for (const double value : after) RC_ASSERT(std::isfinite(value));
    for (const std::string& variable : clay.batch.variable_names()) {
      RC_ASSERT(std::isfinite(clay[variable]));
    }
    RC_ASSERT(clay.p() > 0.0);
    RC_ASSERT(clay["e"] > 0.0);
    // A state outside its yield surface would jump back onto it at the slightest strain.
    const Tensor<double> stress = clay.stress();
    if (clay.batch.update(Vector6{1e-12}) == 0) {
      RC_ASSERT(relative_distance(clay.stress(), stress) < 0.01);
    }
    clay.batch.revert();
  }
}

TEST_P(RandomPaths, EndAdmissibleOrUnchangedWithAStatus) {
  setenv("RC_PARAMS", "seed=1 max_success=300 noshrink=1", 0);  // NOLINT(concurrency-mt-unsafe)
  Tally tally;
  EXPECT_TRUE(rc::check(GetParam().name, [&] { check_path(GetParam(), tally); }));
  // Sizes are spread over fourteen decades, of which the top two or three pass what a clay can
  // bear.
  EXPECT_LT(tally.all.share(), 0.12);
  EXPECT_LT(tally.small_strains.share(), 0.02);
  // Planes that soften can leave an implicit substep without a solution.
  EXPECT_LT(tally.numerical.share(), GetParam().has_planes() ? 0.02 : 0.002);
}

RUN_FOR_EACH_MODEL(RandomPaths);

}  // namespace
}  // namespace clayplane::testing
