// Faults that users of other solvers have met, looked for in every model.
#include <algorithm>
#include <numeric>

#include "clayplane/error.hpp"
#include "integration/kernels/dispatch.hpp"
#include "tests/support/each_model.hpp"

namespace clayplane::testing {
namespace {

using Faults = EachModel;

template <class Action>
std::string refused_field(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find(error.field()), std::string::npos) << error.what();
    return error.field();
  }
  return "nothing";
}

TEST_P(Faults, ResponseIsContinuousAtTheCornersOfTheLodeAngle) {
  const Vector6 strain{2e-4, -1e-4, 3e-5, 1e-4, -5e-5, 2e-5};
  for (const Vector6& corner : {Vector6{300, 150, 150}, Vector6{200, 200, 200}}) {
    const auto after = [&](std::size_t component, double offset) {
      InitialState initial{.stress = corner, .ocr = 1.0};
      initial.stress[component] += offset;
      return Specimen(material(), initial).strain_by(strain).stress();
    };
    const Tensor<double> exact = after(0, 0);
    ASSERT_TRUE(std::isfinite(dot(exact, exact)));
    for (const std::size_t component : {0, 1, 3}) {
      EXPECT_LT(relative_distance(after(component, 1e-13), exact), 1e-9);
      EXPECT_LT(relative_distance(after(component, -1e-13), exact), 1e-9);
    }
  }
}

TEST_P(Faults, LargeVolumeChangesDoNotDependOnTheIncrements) {
  for (const auto& [p, change] : {std::pair(200, 0.01), {200, -0.01}, {100, 0.01}}) {
    Specimen whole = specimen(p);
    Specimen cut = specimen(p);
    const Status status = whole.try_load(nullptr, {change, change, change});
    EXPECT_EQ(cut.try_load(nullptr, {change, change, change}, 1000), status);
    EXPECT_GT(cut.p(), 0);
    if (status == Status::ok) {
      EXPECT_LT(relative_distance(whole.stress(), cut.stress()), 5e-4) << p << " " << change;
    } else {  // stiff clay swells to no stress at all
      EXPECT_LT(change, 0);
      EXPECT_FALSE(is_numerical(status)) << name(status);
      EXPECT_EQ(whole.p(), p);
    }
  }
}

TEST_P(Faults, ImpossibleStartsAreRefusedByField) {
  EXPECT_EQ(refused_field([] { specimen(0); }), "p");
  EXPECT_EQ(refused_field([] { specimen(-1); }), "p");
  if (GetParam().has_planes()) {  // its start is a loading history, which may pass pc
    EXPECT_EQ(specimen(300, 200)["e"], specimen(300, 300)["e"]);
  } else if (GetParam().consolidates()) {
    EXPECT_EQ(refused_field([] { specimen(300, 200); }), "pc");
  }
  EXPECT_EQ(refused_field([] { specimen(NAN); }), "stress");
  if (!material().parameters().contains("lambda")) return;
  EXPECT_EQ(refused_field([] {
              (void)material().with({{"lambda", 0.1}, {"kappa", 0.1}});
            }),
            "lambda");
}

TEST_P(Faults, ANanFlagsOnlyItsOwnPoint) {
  MixedWork work(17, 1e-5);
  for (const Isa isa : available_isas()) {
    Batch batch({&material(), 1}, 17, work.initials, {.isa = isa});
    std::vector<double> expected = batch.stress();
    ASSERT_EQ(batch.update(work.increments), 0U);
    const std::vector<double> clean = batch.stress();
    for (std::size_t i = 0; i < clean.size(); ++i)
      expected[i] = i / 6 == 5 ? expected[i] : clean[i];

    std::vector<double> spoiled = work.increments;
    spoiled[6 * 5 + 3] = NAN;
    EXPECT_EQ(batch.update(spoiled), 1U);
    EXPECT_EQ(batch.status()[5], Status::invalid_increment);
    EXPECT_EQ(batch.stress(), expected);
  }
}

TEST_P(Faults, BitsDoNotDependOnOrderThreadsOrBackend) {
  constexpr std::size_t size = 1001;
  const MixedWork work(size, 2e-5);
  const Material clay =
      GetParam().has_planes() ? material().with({{"orientations", 37.0}}) : material();
  // Runs point (i stride) mod size in place i, and returns the stresses in their first order.
  const auto run = [&](std::size_t stride, const Options& options) {
    std::vector<InitialState> initials;
    std::vector<double> strains;
    std::vector<double> axial(6 * size);
    for (std::size_t i = 0; i < size; ++i) {
      const std::size_t source = i * stride % size;
      initials.push_back(work.initials[source]);
      strains.insert(strains.end(), &work.increments[6 * source], &work.increments[6 * source] + 6);
      axial[6 * i] = work.increments[6 * source + 1];
    }
    Batch batch({&clay, 1}, size, initials, options);
    EXPECT_EQ(batch.update(strains), 0U);
    batch.commit();
    EXPECT_LT(batch.update(drained, axial), size / 20);  // some cannot hold their stresses
    EXPECT_TRUE(std::none_of(batch.status().begin(), batch.status().end(), is_numerical));
    const std::vector<double> shuffled = batch.stress();
    std::vector<double> stresses(6 * size);
    for (std::size_t i = 0; i < size; ++i) {
      std::copy_n(&shuffled[6 * i], 6, &stresses[6 * (i * stride % size)]);
    }
    return stresses;
  };
  for (const Isa isa : available_isas()) {
    const std::vector<double> plain = run(1, {.threads = 1, .isa = isa});
    EXPECT_TRUE(run(389, {.threads = 2, .isa = isa}) == plain) << name(isa);
    EXPECT_TRUE(run(604, {.threads = 2, .isa = isa, .backend = Backend::openmp}) == plain);
  }
}

TEST_P(Faults, AStressBeyondFailureIsReportedAndChangesNothing) {
  Specimen clay = specimen();
  EXPECT_EQ(clay.try_load(&all_stresses, {3000}), Status::beyond_failure);
  EXPECT_EQ(clay.q(), 0);
  EXPECT_EQ(clay.try_load(&all_stresses, {3000}, 300), Status::beyond_failure);
  EXPECT_GT(clay.q(), 100);
}

TEST_P(Faults, AControlThatFixesNothingIsReported) {
  Control twice = drained;
  twice.stress[14] = 0;
  twice.stress[13] = 1;
  EXPECT_EQ(specimen().try_load(&twice, {1e-3}), Status::singular_control);
}

RUN_FOR_EACH_MODEL(Faults);

}  // namespace
}  // namespace clayplane::testing
