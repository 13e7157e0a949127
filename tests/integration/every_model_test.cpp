// What must hold for any model, a new one included.
#include <algorithm>

#include "core/buffer.hpp"
#include "integration/batch/batch_implementation.hpp"
#include "integration/control/mixed_control.hpp"
#include "tests/support/each_model.hpp"

namespace clayplane::testing {
namespace {

using EveryModel = EachModel;

/// Loading, a turn and a reversal, with every component at work.
const std::array<Vector6, 3> history{{{0.006, -0.002, -0.0025, 0.002, -0.001, 0.003},
                                      {0.001, 0.002, -0.0025, 0.005, 0.002, -0.001},
                                      {-0.004, 0.001, 0.002, -0.003, 0.001, -0.002}}};

Tensor<double> follow(Specimen clay, int increments = 1) {
  for (const Vector6& leg : history) clay.strain_by(leg, increments);
  return clay.stress();
}

double largest(const std::vector<double>& values) {
  double size = 0;
  for (const double value : values) size = std::max(size, std::abs(value));
  return size;
}

std::vector<double> whole_state(const Batch& batch) {
  std::vector<double> state(batch.implementation().points.engine.state_size());
  batch.implementation().current().read(0, state);
  return state;
}

/// The largest difference between a tangent and central differences, over its largest entry.
double tangent_error(Batch& batch, const Vector6& strain, double nudge, Tangent kind) {
  EXPECT_EQ(batch.update(strain), 0U);
  std::vector<double> tangent = batch.tangent(kind);
  const double size = largest(tangent);
  for (std::size_t j = 0; j < 6; ++j) {
    for (const double sign : {1.0, -1.0}) {
      Vector6 nudged = strain;
      nudged[j] += sign * nudge;
      EXPECT_EQ(batch.update(nudged), 0U);
      const std::vector<double> stress = batch.stress();
      for (std::size_t i = 0; i < 6; ++i) tangent[6 * i + j] -= sign * stress[i] / (2 * nudge);
    }
  }
  return largest(tangent) / size;
}

Vector6 scaled(Vector6 strain, double factor) {
  for (double& component : strain) component *= factor;
  return strain;
}

TEST_P(EveryModel, ConsistentTangentIsTheDerivativeOfALargeUpdate) {
  // The nudge spans many decisions of the error control, so this sees the model's own derivative.
  Specimen clay = specimen(150, 200, {.tolerance = 1e-9});
  clay.strain_by(scaled(history[0], 0.3));
  EXPECT_LT(tangent_error(clay.batch, scaled(history[1], 0.3), 1e-6, Tangent::consistent), 1e-3);
}

TEST_P(EveryModel, ConsistentTangentMakesNewtonsMethodConvergeFast) {
  Specimen clay = specimen(150, 200);
  clay.strain_by(scaled(history[0], 0.3));
  const Vector6 wanted = scaled(history[1], 0.3);
  clay.batch.update(wanted);
  const Tensor<double> target = clay.stress();
  Vector6 strain = scaled(wanted, 0.99);
  // The tangent of a model with planes is good to about 1 %, so it gains two digits each time.
  for (int iteration = 0; iteration < (GetParam().has_planes() ? 5 : 4); ++iteration) {
    ASSERT_EQ(clay.batch.update(strain), 0U);
    const std::vector<double> tangent = clay.batch.tangent();
    double rows[6][7];
    for (std::size_t i = 0; i < 6; ++i) {
      std::copy_n(&tangent[6 * i], 6, rows[i]);
      rows[i][6] = target[i] - clay.stress()[i];
    }
    ASSERT_FALSE((solve_rows<double, 1>(rows)));
    for (std::size_t i = 0; i < 6; ++i) strain[i] += rows[i][6];
  }
  EXPECT_LT(relative_distance(clay.stress(), target), 1e-9);
}

TEST_P(EveryModel, ConsistentTangentIsTheSameWithTheUpdateAsAfterIt) {
  MixedWork work(GetParam().has_planes() ? 4 : 37, 1e-5);
  work.increments[6] = unset;
  std::fill_n(&work.increments[12], 6, 0.0);
  Batch batch({&material(), 1}, work.initials.size(), work.initials);
  ASSERT_EQ(batch.update(work.increments), 1U);
  const std::vector<double> stress = batch.stress();
  const std::vector<double> afterwards = batch.tangent();
  ASSERT_FALSE(batch.implementation().has_tangents);

  ASSERT_EQ(batch.update(work.increments), 1U);
  ASSERT_TRUE(batch.implementation().has_tangents);
  EXPECT_EQ(batch.stress(), stress);
  EXPECT_EQ(batch.tangent(), afterwards);
  batch.revert();
  EXPECT_EQ(batch.tangent(), batch.tangent(Tangent::elastic));
}

TEST_P(EveryModel, ContinuumTangentIsTheDerivativeOfASmallUpdate) {
  Specimen clay = specimen(200, 200, {.tolerance = 1e-9});
  clay.strain_by(history[0]);
  EXPECT_LT(tangent_error(clay.batch, scaled(history[0], 1e-4), 1e-9, Tangent::continuum), 2e-3);
}

TEST_P(EveryModel, ElasticTangentGivesTheStartOfUnloading) {
  Specimen clay = specimen(200, 200, {.tolerance = 1e-9});
  clay.press_to(100);
  const std::vector<double> tangent = clay.batch.tangent(Tangent::elastic);
  Vector6 change;
  for (std::size_t i = 0; i < 6; ++i) change[i] = i < 3 ? -1e-3 : 0;
  ASSERT_EQ(clay.batch.update(all_stresses, change), 0U);
  const std::vector<double> strain = clay.batch.strain_increment();
  for (std::size_t i = 0; i < 6; ++i) {
    double stress = 0;
    for (std::size_t j = 0; j < 6; ++j) stress += tangent[6 * i + j] * strain[j];
    EXPECT_NEAR(stress, change[i], 1e-7);
  }
}

TEST_P(EveryModel, UnloadsIsotropicallyOnTheScalarKernelAtATightTolerance) {
  Specimen clay = specimen(200, 200, {.tolerance = 1e-9, .isa = Isa::scalar});
  EXPECT_NEAR(clay.press_to(100).p(), 100, 1e-6);
}

TEST_P(EveryModel, RotatingTheHistoryRotatesTheResult) {
  const Matrix3 turn{2.0 / 3,  -1.0 / 3, 2.0 / 3, 2.0 / 3, 2.0 / 3,
                     -1.0 / 3, -1.0 / 3, 2.0 / 3, 2.0 / 3};
  const Options tight{.tolerance = 1e-7};
  const bool is_bedded = material().parameters().contains("bedding");
  Specimen turned(
      is_bedded ? material().with({{"bedding", Vector3{turn[0], turn[3], turn[6]}}}) : material(),
      isotropic(150, 200), tight);
  for (const Vector6& leg : history) {
    turned.strain_by(to_engineering(rotated(turn, from_engineering(leg.data()))));
  }
  // 256 planes differ a little with the turn about the bedding's normal.
  EXPECT_LT(relative_distance(turned.stress(), rotated(turn, follow(specimen(150, 200, tight)))),
            GetParam().has_planes() ? 2e-3 : 2e-6);
}

TEST_P(EveryModel, RotatingTheStateOnTheWayRotatesTheResult) {
  const Matrix3 turn{0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1};
  Specimen clay = specimen();
  clay.strain_by(history[0]);
  const Points& points = clay.batch.implementation().points;
  std::vector<double> constants(points.engine.constant_count());
  points.read_constants(0, constants);
  std::vector<double> state = whole_state(clay.batch);
  put_tensor(state.data(), rotated(turn, tensor_at(state.data())));
  if (points.engine.model().rotate != nullptr) points.engine.model().rotate(turn, state);

  std::vector<double> after(state.size());
  Buffer workspace(points.engine.workspace_size());
  const Vector6 strain = to_engineering(rotated(turn, from_engineering(history[1].data())));
  ASSERT_EQ(points.engine.advance({constants, state}, strain, after, workspace.data()), Status::ok);
  clay.strain_by(history[1]);
  EXPECT_LT(relative_distance(tensor_at(after.data()), rotated(turn, clay.stress())), 1e-7);
}

TEST_P(EveryModel, OneIncrementAgreesWithAThousand) {
  EXPECT_LT(relative_distance(follow(specimen(150)), follow(specimen(150), 1000)), 3e-4);
  EXPECT_LT(relative_distance(specimen().load(undrained, {0.1}).stress(),
                              specimen().load(undrained, {0.1}, 1000).stress()),
            1e-3);
}

TEST_P(EveryModel, ErrorFallsWithTheTolerance) {
  const auto at = [](double tolerance) {
    return follow(specimen(150, 200, {.tolerance = tolerance}));
  };
  const Tensor<double> exact = at(1e-10);
  double last = 1;
  for (const double tolerance : {1e-3, 1e-5, 1e-7}) {
    const double error = relative_distance(at(tolerance), exact);
    EXPECT_LT(error, std::max(last / 3, 1e-13)) << tolerance;  // a linear law has none
    EXPECT_LT(error, 100 * tolerance);
    last = error;
  }
}

TEST_P(EveryModel, EveryInstructionSetAgreesWithScalar) {
  const auto results = [](Isa isa) {
    return std::pair(follow(specimen(150, 200, {.isa = isa})),
                     specimen(150, 200, {.isa = isa}).load(drained, {0.01}).stress());
  };
  const auto scalar = results(Isa::scalar);
  for (const Isa isa : available_isas()) {
    const auto vector = results(isa);
    EXPECT_LT(relative_distance(vector.first, scalar.first), 1e-9) << name(isa);
    EXPECT_LT(relative_distance(vector.second, scalar.second), 1e-9) << name(isa);
  }
}

TEST_P(EveryModel, AZeroIncrementChangesNothing) {
  Specimen clay = specimen();
  clay.strain_by(history[0]);
  const std::vector<double> before = whole_state(clay.batch);
  EXPECT_EQ(whole_state(clay.strain_by({}).batch), before);
  EXPECT_EQ(whole_state(clay.load(drained, {}).batch), before);
}

TEST_P(EveryModel, RevertRestoresTheStateExactly) {
  Specimen clay = specimen();
  clay.strain_by(history[0]);
  const std::vector<double> before = whole_state(clay.batch);
  clay.batch.update(history[1]);
  const std::vector<double> first_trial = whole_state(clay.batch);
  EXPECT_NE(first_trial, before);
  clay.batch.update(history[2]);
  clay.batch.revert();
  EXPECT_EQ(whole_state(clay.batch), before);
  clay.batch.update(history[1]);
  EXPECT_EQ(whole_state(clay.batch), first_trial);
}

TEST_P(EveryModel, MixedControlIsMetAndAgreesWithItsOwnStrains) {
  Specimen mixed = specimen();
  Specimen replay = specimen();
  for (int i = 0; i < 200; ++i) {
    mixed.load(drained, {5e-5});
    Vector6 taken;
    mixed.batch.strain_increment(taken);
    replay.strain_by(taken);
  }
  EXPECT_NEAR(mixed.strain[0], 0.01, 1e-14);
  for (std::size_t i = 1; i < 6; ++i) EXPECT_NEAR(mixed.stress()[i], i < 3 ? 200 : 0, 1e-9);
  EXPECT_LT(relative_distance(replay.stress(), mixed.stress()), 1e-4);
}

TEST_P(EveryModel, StateStaysWithinItsBudget) {
  for (const double planes : {33.0, 256.0}) {
    const bool has_planes = GetParam().has_planes();
    const Engine engine(has_planes ? material().with({{"orientations", planes}}) : material(), {});
    EXPECT_LE(8.0 * engine.state_size(), has_planes ? 32 * planes + 1024 : 512);
  }
}

RUN_FOR_EACH_MODEL(EveryModel);

}  // namespace
}  // namespace clayplane::testing
