// The corner of two surfaces, and stress reversals.
#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "continuum/double_surface.hpp"
#include "integration/continuum/complementarity.hpp"
#include "tests/support/point.hpp"
#include "tests/support/references.hpp"

namespace clayplane::testing {
namespace {

TEST(Complementarity, EveryLoadHasItsSolution) {
  for (const double coupling : {-1.2, 0.0, 1.5}) {
    const Consistency<double, 2> conditions{{}, {{2, coupling}, {0.7, 1}}, {1e-4, 1e-4}};
    for (int degrees = 0; degrees < 360; degrees += 5) {
      const double excess[] = {std::cos(degrees * std::numbers::pi / 180),
                               std::sin(degrees * std::numbers::pi / 180)};
      for (const auto& may_yield : {std::array{true, true}, {true, false}, {false, true}}) {
        const auto active = active_set(conditions, may_yield.data(), excess);
        ASSERT_FALSE(active.collapses);
        double multipliers[2];
        solve_multipliers(conditions, active, excess, multipliers);
        for (std::size_t i = 0; i < 2; ++i) {
          const double f = excess[i] - conditions.resistance[i][0] * multipliers[0] -
                           conditions.resistance[i][1] * multipliers[1];
          EXPECT_GE(multipliers[i], 0);
          EXPECT_NEAR(may_yield[i] ? std::min(multipliers[i], -f) : multipliers[i], 0, 1e-14);
        }
      }
    }
  }
}

TEST(Complementarity, SofteningCollapsesOnlyWhenLoaded) {
  const Consistency<double, 2> conditions{{}, {{-1, 0.1}, {0.1, 1}}, {1e-4, 1e-4}};
  const bool both[] = {true, true};
  EXPECT_TRUE(active_set(conditions, both, std::array{1.0, 1.0}.data()).collapses);
  EXPECT_FALSE(active_set(conditions, both, std::array{-1.0, 1.0}.data()).collapses);
}

Specimen sheared(const Options& options = {}) {
  Specimen s(Material("double_surface", "white"), isotropic(200, 600), options);
  s.strain_by(undrained_strain(0.01));
  return s;
}

TEST(Reversal, DoesNotDependOnTheSizeOfTheIncrement) {
  const double before = sheared()["gamma_p"];
  for (const double axial : {-1e-12, -1e-9, -1e-5}) {
    EXPECT_LT(sheared().strain_by(undrained_strain(axial))["gamma_p"], 0.01 * before);
  }
}

TEST(Reversal, NeutralLoadingIsNone) {
  Specimen s = sheared();
  const double before = s["gamma_p"];
  const Tensor<double> less = -0.3 * s.stress();
  s.load(all_stresses, {less[0], less[1], less[2]}, 7);
  EXPECT_CLOSE(s["gamma_p"], before, 1e-12);
  EXPECT_GE(sheared().strain_by({0, 0, 0, 1e-4})["gamma_p"], before);
}

TEST(Reversal, AFailedUpdateKeepsNone) {
  Specimen s = sheared();
  const double before = s["gamma_p"];
  EXPECT_EQ(s.try_load(&all_stresses, {-400, 200, 200}), Status::beyond_failure);
  EXPECT_EQ(s["gamma_p"], before);
}

TEST(Reversal, InsideAnIncrementFallsWhereManyIncrementsPutIt) {
  // The rising p makes the cone yield while q/p falls, until the cap is reached and takes over.
  constexpr std::size_t memory = double_surface::Model::reversal_ratio;
  Point one(Material("double_surface", "white"), isotropic(200, 600), 1e-5);
  one.strain_by(undrained_strain(0.01));
  Point many = one;
  one.strain_by({0.03, 0.02, 0.02, 0.002});
  int before_reversal = 0;
  for (int i = 0; i < 1000; ++i) {
    if (q_squared(many.strain_by({3e-5, 2e-5, 2e-5, 2e-6}).tensor(memory)) == 0) ++before_reversal;
  }
  ASSERT_GT(before_reversal, 50);
  ASSERT_LT(before_reversal, 950);
  EXPECT_LT(relative_distance(one.tensor(memory), many.tensor(memory)), 1e-4);
  EXPECT_LT(relative_distance(one.tensor(), many.tensor()), 2e-5);
}

TEST(Reversal, TangentOfAReversingDirectionIsThatOfTheNewCone) {
  Point point(Material("double_surface", "white"), isotropic(200));
  point.strain_by(undrained_strain(0.01));
  const Vector6 back = undrained_strain(-1e-8);
  const auto predicted = [&](Tangent kind) {
    const Matrix6 tangent =
        point.engine.tangent(kind, point.view(), back, point.y, point.workspace.data());
    double deviator = 0;
    for (std::size_t j = 0; j < 3; ++j) deviator += (tangent[j] - tangent[6 + j]) * back[j];
    return deviator;
  };
  const Tensor<double> step = Point(point).strain_by(back).tensor() - point.tensor();
  const double change = step[0] - step[1];
  EXPECT_CLOSE(predicted(Tangent::continuum), change, 1e-4);
  EXPECT_GT(predicted(Tangent::elastic) / change, 1.2);
}

}  // namespace
}  // namespace clayplane::testing
