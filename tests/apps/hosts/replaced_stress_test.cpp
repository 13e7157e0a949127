// A host may hand back another stress than it got.
#include <gmock/gmock.h>

#include <cmath>

#include "tests/apps/hosts/host.hpp"

namespace clayplane::hosts::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::HasSubstr;
using ::testing::Pointwise;

const Numbers at_rest{-100, -75, -75, 0, 0, 0};

Matrix3 turn_about_3(double radians) {
  const double c = std::cos(radians);
  const double s = std::sin(radians);
  return {c, -s, 0, s, c, 0, 0, 0, 1};
}

void expect_refusal(Point host, const Matrix3* drot = nullptr) {
  const Numbers statev = host.statev;
  EXPECT_THAT(messages_of([&] { EXPECT_FALSE(host.advance(step, drot)); }),
              HasSubstr("replaced the stress"));
  EXPECT_EQ(host.statev, statev);
}

TEST_P(EveryModel, AStressReplacedBeforeAnyStrainIsANewStart) {
  Point host = after(2, point({{"ocr", 1.5}}), no_step);
  host.stress = at_rest;
  const Point fresh = after(2, point({{"ocr", 1.5}}, at_rest));
  EXPECT_EQ(after(2, host).statev, fresh.statev);
  EXPECT_EQ(after(2, host).stress, fresh.stress);
}

TEST_P(EveryModel, ANewStartMayComeWithATurnInAnyUnitOrInAPlane) {
  const Settings pascals{{"stress_unit", 0.001}};
  Point host = after(1, point(pascals, scaled(1000, start)), no_step);
  Point fresh = point(pascals, turned_stress(turn, scaled(1000, at_rest)));
  host.stress = fresh.stress;
  ASSERT_TRUE(host.advance(step, &turn_by_columns) && fresh.advance(step, &turn_by_columns));
  EXPECT_EQ(host.statev, fresh.statev);

  Point plane = after(1, point({}, {-66, -51, -57, 4}), no_step);
  plane.stress = {-100, -75, -75, 0};
  EXPECT_EQ(after(1, plane).statev, after(1, point({}, plane.stress)).statev);
}

TEST_P(EveryModel, AStressReplacedAfterStrainIsRefused) {
  const Point strained = after(1, after(1, point(), scaled(1e-4, step)), no_step);
  Point host = strained;
  for (const Numbers& stress : {at_rest, scaled(1.002, strained.stress)}) {
    host.stress = stress;
    expect_refusal(host);
    host.stress = turned_stress(turn, stress);
    expect_refusal(host, &turn_by_columns);
  }

  host.stress = at_rest;
  host.statev[statev::version] = 0;
  EXPECT_EQ(after(1, host).statev, after(1, point({}, at_rest)).statev);

  Point other_unit = strained;
  other_unit.props = point({{"stress_unit", 1000.}}).props;
  expect_refusal(other_unit);
}

TEST_P(EveryModel, ARoundedStressIsNotAReplacedOne) {
  const auto to_single = [](double x) { return static_cast<double>(static_cast<float>(x)); };
  const auto to_four_digits = [](double x) {
    const double unit = std::pow(10, std::floor(std::log10(std::abs(x))) - 3);
    return std::round(x / unit) * unit;
  };
  const Point in_megapascals = point({{"stress_unit", 1000.}}, scaled(0.001, start));
  const Numbers exact = after(10, in_megapascals).stress;
  using Rounding = double (*)(double);
  for (const auto& [rounded, error] :
       {std::pair<Rounding, double>{to_single, 1e-5}, {to_four_digits, 1e-3}}) {
    Point host = in_megapascals;
    for (int i = 0; i < 10; ++i) {
      ASSERT_TRUE(host.advance(step));
      for (double& x : host.stress) x = rounded(x);
    }
    EXPECT_THAT(host.stress, Pointwise(DoubleNear(error * -exact[0]), exact));
  }
}

TEST_P(EveryModel, AStressTurnedWithoutDrotIsRefusedOnlyIfTheFabricIsLeftFarBehind) {
  const Point strained = after(5, point());
  Point host = strained;
  host.stress = turned_stress(turn_about_3(0.02), strained.stress);
  EXPECT_TRUE(host.advance(step));

  host = strained;
  host.stress = turned_stress(turn, strained.stress);
  if (model.rotate != nullptr) return expect_refusal(host);
  Point told = host;
  ASSERT_TRUE(host.advance(step) && told.advance(step, &turn_by_columns));
  EXPECT_EQ(host.stress, told.stress);
}

TEST(ReplacedStress, ABeddingThatHasTurnedIsNotSetUpAgain) {
  Point host(sample_block(find_model("coupled_anisotropy")), turned_stress(turn, start));
  ASSERT_TRUE(host.advance(no_step, &turn_by_columns));
  host.stress = at_rest;
  expect_refusal(host);
}

}  // namespace
}  // namespace clayplane::hosts::testing
