// What Zhang, Yin, Hicher and Huang (2013) say in words. docs/claims.md lists the tests; those in
// suites named NotReproduced keep its figures true.
#include <gmock/gmock.h>

#include <algorithm>

#include "tests/examples/study.hpp"
#include "tests/support/local.hpp"

namespace clayplane::test {
namespace {

using testing::AllOf;
using testing::Gt;
using testing::Lt;

enum Moment : std::size_t { start, peak, end };
enum Angle : std::size_t { at_0, at_18, at_28, at_45, at_55, at_72, at_90 };

/// With 0, 9 and 18 % cement, as in the paper's figures 11 to 13.
const Study& looked_into() {
  static const Study study = [] {
    const Study all = example("ariake_cement", {}, true);
    return Study{all[0], all[2], all[4]};
  }();
  return study;
}

/// From 0 to 90 degrees.
Values rose(const Outcome& one, Moment moment, std::string_view quantity) {
  Values values;
  for (std::size_t i = 0; i <= rose_directions / 2; ++i) {
    values.push_back(local(one.result.moments.at(moment).roses.at(0).planes.at(i), quantity));
  }
  return values;
}

double angle_of_largest(const Values& values) {
  return rose_angle(std::ranges::max_element(values) - values.begin());
}

Values along(const Outcome& one, std::size_t angle, std::string_view quantity) {
  Values values;
  for (const PlaneReading& reading : one.result.local_histories.at(angle).readings) {
    values.push_back(local(reading, quantity));
  }
  return values;
}

Values at_the_end(const Outcome& one, std::string_view quantity) {
  Values values;
  for (std::size_t i = at_0; i <= at_90; ++i) values.push_back(along(one, i, quantity).back());
  return values;
}

TEST(Multiplane, XiNSetsHowFastCompressionBreaksTheBonds) {
  const Study study = example("multiplane_compression");
  const double unbonded = example("multiplane_compression", {"material.p_b=0"})[0].end("e");
  EXPECT_FALLS(each(study, end_of("e")));
  EXPECT_GT(study[3].end("e"), unbonded);
  EXPECT_NEAR(study[0].at("e", "p", 35), study[3].at("e", "p", 35), 1e-5);
}

TEST(Multiplane, CohesionSetsThePeakAndXiDItsLoss) {
  const Study study = example("multiplane_cohesion");
  EXPECT_RISES(each(study, peak_of("q"), 0, 3));
  const Study by_rate{study[3], study[2], study[4], study[5]};
  EXPECT_FALLS(each(by_rate, [](const Outcome& one) { return one.end("q") / one.peak("q"); }));
  // So some rate between 1 and 3 ends where the weaker bonds do, after a higher peak.
  EXPECT_THAT(study[1].end("q"), AllOf(Gt(study[4].end("q")), Lt(study[2].end("q"))));
  EXPECT_GT(study[4].peak("q"), 1.3 * study[1].peak("q"));
}

TEST(Multiplane, CementAddsStiffnessStrengthAndBrittleness) {
  const Study study = example("ariake_cement");
  EXPECT_RISES(each(study, q_at(0.01)));
  EXPECT_RISES(each(study, peak_of("q")));
  EXPECT_FALLS(each(study, [](const Outcome& one) { return one.end("q") / one.peak("q"); }));
}

TEST(Multiplane, UpTo12PercentCementContracts) {
  EXPECT_THAT(each(example("ariake_cement"), end_of("p"), 0, 4), testing::Each(Lt(150)));
}

TEST(Multiplane, KpRStiffensAndDRaisesThePorePressure) {
  const Outcome plain = example("ariake_cement", {"material.cement=0"})[0];
  const Outcome stiff = example("ariake_cement", {"material.cement=0", "material.k_pR=0.3"})[0];
  const Outcome loose = example("ariake_cement", {"material.cement=0", "material.D=12"})[0];
  EXPECT_GT(q_at(0.01)(stiff), 1.3 * q_at(0.01)(plain));
  EXPECT_GT(loose.at("u", "eps_11", 0.03), plain.at("u", "eps_11", 0.03) + 5);
}

TEST(Multiplane, ShearStressIsGreatestAt45DegreesAndNilAt0And90) {
  for (const Outcome& one : looked_into()) {
    for (const Moment moment : {peak, end}) {
      const Values shear = rose(one, moment, "shear_stress");
      EXPECT_EQ(angle_of_largest(shear), 45);
      EXPECT_LT(shear.front() + shear.back(), 1e-9);
    }
  }
}

TEST(Multiplane, StrainGathersNear45DegreesPlusHalfTheFrictionAngle) {
  for (const Outcome& one : looked_into()) {
    const Values strain = rose(one, end, "shear_strain");
    EXPECT_NEAR(angle_of_largest(strain), 65, 2.5);
    EXPECT_NEAR(angle_of_largest(rose(one, end, "mobilisation")), 65, 2.5);
    EXPECT_GT(std::ranges::max(strain), 10 * along(one, at_28, "shear_strain").back());
  }
}

TEST(Multiplane, NormalStrainsTakeBothSignsAtConstantVolume) {
  for (const Outcome& one : looked_into()) {
    const auto [least, most] = std::ranges::minmax(at_the_end(one, "normal_strain"));
    EXPECT_LT(least, -1e-4);
    EXPECT_GT(most, 1e-4);
  }
}

TEST(Multiplane, StiffnessStartsRoundGrowsUprightAndShrinksAsBondsBreak) {
  const Study& study = looked_into();
  for (const Outcome& one : study) {
    const auto [least, most] = std::ranges::minmax(rose(one, start, "normal_stiffness"));
    EXPECT_NEAR(least, most, 1e-9 * most);
    EXPECT_FALLS(rose(one, end, "normal_stiffness"));
  }
  for (const Outcome& one : {study[1], study[2]}) {
    EXPECT_GT(rose(one, peak, "normal_stiffness")[0], rose(one, start, "normal_stiffness")[0]);
    EXPECT_LT(rose(one, end, "normal_stiffness")[0], 0.8 * rose(one, peak, "normal_stiffness")[0]);
  }
  EXPECT_RISES(
      each(study, [](const Outcome& one) { return rose(one, end, "normal_stiffness")[0]; }));
}

TEST(Multiplane, CohesionIsLostAfterThePeakAndMostAt65Degrees) {
  for (const Outcome& one : {looked_into()[1], looked_into()[2]}) {
    const double whole = rose(one, start, "cohesion")[0];
    const Values left = rose(one, end, "cohesion");
    EXPECT_GT(std::ranges::min(rose(one, peak, "cohesion")), 0.8 * whole);
    EXPECT_LT(std::ranges::min(left), 0.17 * whole);
    EXPECT_NEAR(rose_angle(std::ranges::min_element(left) - left.begin()), 65, 1);
  }
}

TEST(Multiplane, OfTheSevenPlanesThatAt72DegreesDebondsMost) {
  for (const Outcome& one : {looked_into()[1], looked_into()[2]}) {
    const Values cohesions = at_the_end(one, "cohesion");
    EXPECT_EQ(std::ranges::min(cohesions), cohesions[at_72]);
  }
}

TEST(Multiplane, TurningThePrincipalStressesCompactsItButNotCamClay) {
  const auto compaction = [](const Outcome& one) { return one.end("eps_v") - one("eps_v", 2)[0]; };
  EXPECT_THAT(each(example("multiplane_rotation"), compaction), testing::Each(Gt(0.015)));
  const Study invariant = example(
      "compare_models", {"material={model='cam_clay', lambda=0.2, kappa=0.04, M=1, e0=1}",
                         "stage=[{test='triaxial', until={q=100}}, {test='rotation', angle=180}]"});
  EXPECT_LT(compaction(invariant.at(0)), 1e-4);
}

TEST(MultiplaneNotReproduced, With18PercentCementItEndsDilated) {
  const Outcome one = example("ariake_cement").at(4);
  EXPECT_NEAR(one.peak("p"), 536, 3);
  EXPECT_NEAR(one.end("p"), 197, 2);
}

TEST(MultiplaneNotReproduced, The72DegreePlaneMovesMost) {
  const std::array strain_at_55{0.217, 0.056, 0.021};
  const std::array strain_at_72{0.176, 0.084, 0.019};
  for (std::size_t i = 0; i < 3; ++i) {
    const Values strains = at_the_end(looked_into()[i], "shear_strain");
    EXPECT_NEAR(strains[at_55], strain_at_55[i], 0.001);
    EXPECT_NEAR(strains[at_72], strain_at_72[i], 0.001);
  }
}

TEST(MultiplaneNotReproduced, CohesionIsLostOnlyBetween55And70Degrees) {
  const Values left = rose(looked_into()[1], end, "cohesion");
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (std::abs(rose_angle(i) - 47) < 1 || std::abs(rose_angle(i) - 83) < 1) continue;
    EXPECT_EQ(left[i]<0.5 * left[0], rose_angle(i)> 47 && rose_angle(i) < 83) << rose_angle(i);
  }
}

TEST(MultiplaneNotReproduced, NormalStrainsStayUnderOnePercentAndSpareTheBondingRatio) {
  const Outcome& nine = looked_into()[1];
  const Outcome& eighteen = looked_into()[2];
  EXPECT_NEAR(std::ranges::max(along(nine, at_0, "normal_strain")), 0.018, 5e-4);
  EXPECT_NEAR(along(nine, at_0, "bonding_ratio").front(), 14.8, 0.05);
  EXPECT_NEAR(along(nine, at_0, "bonding_ratio").back(), 12.4, 0.1);
  EXPECT_NEAR(along(eighteen, at_0, "bonding_ratio").back(),
              along(eighteen, at_0, "bonding_ratio").front(), 1e-9);
}

TEST(MultiplaneNotReproduced, ShearStressOnlyGrows) {
  const Values shear = along(looked_into()[1], at_45, "shear_stress");
  EXPECT_NEAR(std::ranges::max(shear), 142, 1);
  EXPECT_NEAR(shear.back(), 92, 1);
}

}  // namespace
}  // namespace clayplane::test
