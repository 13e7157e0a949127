// The unconfined test, the hollow cylinder, Lode angles and probes; targets that are no column.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "tests/lab/support.hpp"

namespace clayplane::test::apparatus {
namespace {

using namespace column;
using enum Drainage;
using ::testing::HasSubstr;
using ::testing::IsNan;

const Stage unconfined{.test = TestKind::unconfined};

TEST_P(EveryModel, UnconfinedIsUndrainedCompressionFromTheSuction) {
  const SpecimenResult found = run(sample_of(*GetParam(), {unconfined}));
  const SpecimenResult cell =
      run(sample_of(*GetParam(), {triaxial(undrained, {{"eps_11", 0.15}}, 100)}));
  ASSERT_TRUE(found.ok());
  EXPECT_EQ(found.curve.values, cell.curve.values);
  EXPECT_NEAR(found.shear[shear_column::qu], cell.peak_q, 1e-9);
  EXPECT_NEAR(found.shear[shear_column::su], cell.peak_q / 2, 1e-6);
  EXPECT_THAT(found.shear[shear_column::su_ratio], IsNan());
}

TEST(Unconfined, FirstTakesOffTheShearStressWithoutDrainage) {
  const Stage load{.test = TestKind::oedometer, .until = {{"sigma_11", 400}}, .rows = 1};
  const SpecimenResult result = run(standard({load, unconfined}));
  const auto released = result.curve[2];
  EXPECT_NEAR(released[q], 0, 1e-7);
  EXPECT_NEAR(released[p], result.curve[1][p], 1e-6);  // elastic
  EXPECT_NEAR(result.end[eps_v], result.curve[1][eps_v], 1e-12);
  EXPECT_NEAR(result.end[eps_11] - released[eps_11], 0.15, 1e-12);
  EXPECT_NEAR(result.shear[shear_column::strain_at_peak], 0.15, 1e-12);
}

TEST(Unconfined, CementedClayNeedsNoSuctionAndLosesItWhenDrained) {
  const auto qu = [](double suction, Drainage drainage) {
    const Stage stage{.test = TestKind::unconfined, .drainage = drainage};
    const SpecimenResult result =
        run(specimen(ariake(9), InitialState::isotropic(suction), {stage}));
    EXPECT_TRUE(result.ok());
    if (drainage == drained) {
      EXPECT_LT(result.end[sigma_33], 1.01 * seating_stress);
    }
    return result.shear[shear_column::qu];
  };
  EXPECT_NEAR(qu(seating_stress, undrained) / qu(seating_stress / 10, undrained), 1, 1e-3);
  EXPECT_GT(qu(20, undrained), 1.02 * qu(seating_stress, undrained));
  EXPECT_NEAR(qu(20, drained) / qu(seating_stress, drained), 1, 1e-3);
}

TEST(Unconfined, IsRefusedDrainedWithoutCohesion) {
  const Specimen clay = standard({{.test = TestKind::unconfined, .drainage = drained}});
  EXPECT_THROW(Laboratory().check_start(clay), InputError);
  EXPECT_THAT(describe_ending(run(clay)), HasSubstr("needs cohesion"));
}

TEST(HollowCylinder, LoadsAlongItsAngleAsATriaxialTestDoesAnInclinedSpecimen) {
  const auto clay = [](const Vector3& bedding, const Stage& stage) {
    return run(specimen(Material("coupled_anisotropy", "kaolin", {{"bedding", bedding}}),
                        InitialState::isotropic(80), {stage}));
  };
  const std::vector<Target> until{{"eps_d", 0.01}};
  const double c = std::sqrt(3.0) / 2;
  const SpecimenResult turned = clay({1, 0, 0}, {.test = TestKind::hollow_cylinder,
                                                 .drainage = undrained,
                                                 .b = 0.3,
                                                 .angle = 30,
                                                 .until = until});
  const SpecimenResult inclined =
      clay({c, 0, -0.5},
           {.test = TestKind::true_triaxial, .drainage = undrained, .b = 0.3, .until = until});
  const std::vector<double>& end = turned.end;
  EXPECT_NEAR(2 * end[tau_12] / (end[sigma_11] - end[sigma_22]), std::sqrt(3.0), 1e-7);
  EXPECT_NEAR(end[u], inclined.end[u], 0.01);
  for (const auto place : {shear_column::su, shear_column::e50, shear_column::strain_at_peak}) {
    EXPECT_NEAR(turned.shear[place] / inclined.shear[place], 1, 2e-3) << place;
  }
}

TEST(HollowCylinder, TakesOffTheShearStressOfConsolidationFirst) {
  for (const double angle : {0.0, 20.0, 45.0, 70.0, 90.0}) {
    const SpecimenResult result = run(specimen(ariake(0), {.stress = {200, 110, 110, 0, 0, 0}},
                                               {{.test = TestKind::hollow_cylinder,
                                                 .drainage = undrained,
                                                 .b = 0.5,
                                                 .angle = angle,
                                                 .until = {{"eps_d", 0.05}},
                                                 .rows = 5}}));
    ASSERT_TRUE(result.ok()) << angle;
    const Vector6& peak = result.stress_at_peak;
    const double radius = result.shear[shear_column::su];
    const double turn = angle * std::numbers::pi / 90;
    EXPECT_NEAR((peak[0] - peak[1]) / 2, radius * std::cos(turn), 0.05) << angle;
    EXPECT_NEAR(peak[3], radius * std::sin(turn), 0.05) << angle;
    EXPECT_NEAR(result.shear[shear_column::su_ratio], radius / 200, 1e-9);
    EXPECT_NEAR(result.shear[shear_column::k0_before_shear], 0.55, 1e-9);
  }
}

TEST(LodeAngle, SetsTheRayInTheDeviatoricPlane) {
  const SpecimenResult result = run(standard({{.test = TestKind::true_triaxial,
                                               .drainage = constant_p,
                                               .lode_angle = 120,
                                               .until = {{"q", 90}}}}));
  EXPECT_NEAR(result.end[sigma_11], 170, 1e-6);
  EXPECT_NEAR(result.end[sigma_22], 260, 1e-6);
  EXPECT_NEAR(result.end[sigma_33], 170, 1e-6);
}

TEST(Probe, ChangesTheStressByItsSizeAtItsAngle) {
  const SpecimenResult result =
      run(standard({{.test = TestKind::probe, .angle = 150, .size = 10}}, 4));
  EXPECT_NEAR(result.end[sigma_11], 205, 1e-7);
  EXPECT_NEAR(result.end[sigma_33], 200 - 5 * std::sqrt(1.5), 1e-7);
  EXPECT_NEAR(result.end[eps_v], 0.02 * std::log(result.end[p] / 200), 1e-7);
}

TEST(Targets, EtaIsQOverP) {
  for (const Direction direction : {Direction::compression, Direction::extension}) {
    const SpecimenResult result =
        run(standard({{.drainage = undrained, .direction = direction, .until = {{"eta", 0.6}}}}));
    EXPECT_NEAR(result.end[column::deviator] / result.end[p], 0.6 * sign_of(direction), 1e-9);
    EXPECT_NEAR(result.end[p], 200 * std::pow(1.36, -0.8), 0.01);
  }
  EXPECT_EQ(run(standard({triaxial(drained, {{"eta", 1.2}})})).ending, Ending::target_not_reached);
}

TEST(Targets, DoubleAmplitudeIsTheStrainSinceTheLastTurn) {
  // Elastic, so that the range of strain is that of the stress over 3 G.
  const double stiffness = 3 * (1.5 * 0.4 / 1.3) * 2 * 200 / 0.04;
  Stage stage{.drainage = undrained,
              .until = {{"double_amplitude", 95 / stiffness}},
              .cycle = Cycle{"deviator", {10, -10}},
              .cycles = 20,
              .growth = std::array{10.0, -10.0}};
  const SpecimenResult result = run(standard({stage}, 4));
  EXPECT_TRUE(result.ok());
  EXPECT_EQ(result.shear[shear_column::cycles_to_failure], 5);
  EXPECT_NEAR(result.end[column::deviator], 50 - 95, 1e-6);

  stage.cycles = 4;
  EXPECT_THAT(run(standard({stage}, 4)).shear[shear_column::cycles_to_failure], IsNan());
  stage.cycles = 30;
  stage.cycle = Cycle{"deviator", {15, -15}};  // 205 kPa in cycle 20, and the strength is 200
  stage.until = {};
  const SpecimenResult broken = run(standard({stage}, 2), {.curve = false, .cycles = false});
  EXPECT_EQ(broken.status, Status::beyond_failure);
  EXPECT_EQ(broken.shear[shear_column::cycles_to_failure], 20);
}

}  // namespace
}  // namespace clayplane::test::apparatus
