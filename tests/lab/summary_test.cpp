// The summary of the last shearing stage, against closed forms and the curves that it sums up.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "core/angles.hpp"
#include "tests/lab/support.hpp"

namespace clayplane::test::summary {
namespace {

using namespace shear_column;
using enum Drainage;
using Clay = testing::StandardWorkload;
using ::testing::Each;
using ::testing::IsNan;

const Recording no_curve{.curve = false, .cycles = false};
const Stage load{.test = TestKind::oedometer, .until = {{"sigma_11", 400}}};

Stage simple_shear(double strain, std::size_t rows = 20) {
  return {.test = TestKind::simple_shear,
          .drainage = undrained,
          .until = {{"gamma_12", strain}},
          .rows = rows};
}

TEST(ShearSummary, OfNormallyConsolidatedCamClayIsItsClosedForm) {
  const ShearSummary found =
      run(standard({triaxial(undrained, {{"eps_11", 0.3}})}), no_curve).shear;
  const double strength = Clay::exact(0.3).q;
  EXPECT_NEAR(found[stage_peak_q], strength, 1e-4 * strength);
  EXPECT_NEAR(found[su], strength / 2, 1e-4 * strength);
  EXPECT_NEAR(found[su_ratio], std::pow(0.5, 1.8), 1e-4);
  EXPECT_NEAR(found[strain_at_peak], 0.3, 1e-12);
  EXPECT_NEAR(Clay::exact(strength / 2 / found[e50]).q, strength / 2, 1e-3 * strength);
  EXPECT_NEAR(found[phi_peak], std::asin(3.0 / 7) / radians_per_degree, 0.01);
  EXPECT_EQ(found[phi_end], found[phi_peak]);
  EXPECT_EQ(found[k0_before_shear], 1);
  EXPECT_EQ(found[ocr_before_shear], 1);
  EXPECT_EQ(found[shear_stage], 1);
  EXPECT_THAT((std::array{found[qu], found[cycles_to_failure]}), Each(IsNan()));
}

TEST(ShearSummary, FindsTheCornerAtWhichDrainedCamClayFirstYields) {
  // The path q = 3 (p - 200) meets the ellipse q^2 = p (1600 - p).
  const double p = (5200 + std::sqrt(5200.0 * 5200 - 40 * 360'000)) / 20;
  const double q = 3 * (p - 200);
  const double bulk_strain = Clay::kappa / 2 * std::log(p / 200);
  const double axial = bulk_strain / (1 - 2 * Clay::nu);
  const SpecimenResult result = run(standard({triaxial(drained, {{"eps_11", 0.3}})}, 8), no_curve);
  EXPECT_NEAR(result.shear[stage_peak_q], q, 1e-4 * q);
  EXPECT_NEAR(result.shear[strain_at_peak], axial, 1e-3 * axial);
  EXPECT_NEAR(result.shear[phi_peak], std::asin(q / (q + 400)) / radians_per_degree, 0.01);
  EXPECT_NEAR(result.stress_at_peak[0], 200 + q, 0.1);
  const double half_way = axial * std::log(1 + q / 1200) / std::log(p / 200);
  EXPECT_NEAR(result.shear[e50] * half_way, q / 2, 1e-3 * q);
  EXPECT_LT(result.shear[phi_end], result.shear[phi_peak] - 3);
  EXPECT_EQ(result.shear[ocr_before_shear], 8);
  EXPECT_THAT(result.shear[su], IsNan());
}

TEST(ShearSummary, CamClayHasOneQAtFailureOnEveryPath) {
  const double q = Clay::exact(0.5).q;
  const auto strength = [](Stage stage) {
    stage.drainage = undrained;
    if (stage.until.empty()) stage.until = {{"eps_d", 0.3}};
    return run(standard({stage}), no_curve).shear[su];
  };
  const double in_plane = q / std::sqrt(3.0);
  EXPECT_NEAR(strength(simple_shear(-0.6)), in_plane, 0.02);
  EXPECT_NEAR(strength({.test = TestKind::plane_strain}), in_plane, 0.02);
  EXPECT_NEAR(strength({.until = {{"eps_11", -0.3}}}), q / 2, 0.02);
  EXPECT_NEAR(strength({.test = TestKind::true_triaxial, .lode_angle = 150}), in_plane, 0.02);
  EXPECT_NEAR(strength({.test = TestKind::true_triaxial, .lode_angle = 240}), q / 2, 0.02);
  EXPECT_NEAR(strength({.test = TestKind::hollow_cylinder, .b = 0.5, .angle = 45}), in_plane, 0.02);
}

TEST(ShearSummary, TheFrictionAngleInSimpleShearIsThatOfMohrsCircle) {
  const SpecimenResult result = run(standard({simple_shear(0.6)}), no_curve);
  EXPECT_NEAR(result.shear[phi_end], std::asin(Clay::slope / std::sqrt(3.0)) / radians_per_degree,
              0.01);
}

/// What a reader would take off a curve of very many rows.
ShearSummary read_off(const Rows& curve, LoadedPair pair, double sense) {
  const std::vector<double> stages = curve.column(column::stage);
  const auto start =
      static_cast<std::size_t>(std::ranges::find(stages, stages.back()) - stages.begin() - 1);
  const auto x = [&](std::size_t i) { return curve[i][pair.strain] - curve[start][pair.strain]; };
  const auto y = [&](std::size_t i) { return sense * curve[i][pair.stress]; };
  std::size_t peak = start;
  for (std::size_t i = start; i < curve.size(); ++i) peak = y(i) > y(peak) ? i : peak;
  const double half = (y(start) + y(peak)) / 2;
  std::size_t i = start;
  while (i + 1 < peak && y(i + 1) < half) ++i;

  ShearSummary read = no_shear;
  read[su] = y(peak) / (pair.stress == column::deviator ? 2 : 1);
  read[e50] =
      sense * (half - y(start)) / std::lerp(x(i), x(i + 1), (half - y(i)) / (y(i + 1) - y(i)));
  read[strain_at_peak] = y(curve.size() - 1) > 0.9998 * y(peak) ? x(curve.size() - 1) : x(peak);
  read[k0_before_shear] = curve[start][column::sigma_33] / curve[start][column::sigma_11];
  return read;
}

TEST_P(EveryModel, IsSummedUpAsItsCurveShowsWhateverTheRows) {
  const std::size_t many = 3000;
  for (Stage shear : {triaxial(undrained, {{"eps_11", 0.1}}, many),
                      triaxial(undrained, {{"eps_11", -0.1}}, many), simple_shear(0.2, many)}) {
    SCOPED_TRACE(shear.until[0].value);
    const ShearSummary read = read_off(run(sample_of(*GetParam(), {load, shear})).curve,
                                       loaded_pair(shear), shear.until[0].value < 0 ? -1 : 1);
    shear.rows = 7;
    for (const Recording& recording : {Recording{}, no_curve}) {
      const ShearSummary found = run(sample_of(*GetParam(), {load, shear}), recording).shear;
      EXPECT_NEAR(found[su] / read[su], 1, 1e-3);
      EXPECT_NEAR(found[su_ratio], found[su] / 400, 1e-9);
      EXPECT_NEAR(found[strain_at_peak], read[strain_at_peak],
                  0.02 * std::abs(read[strain_at_peak]));
      EXPECT_NEAR(found[k0_before_shear], read[k0_before_shear], 1e-3);
      if (shear.test == TestKind::triaxial && read[strain_at_peak] != 0) {
        EXPECT_NEAR(found[e50] / read[e50], 1, 0.01);
      } else {
        EXPECT_THAT(found[e50], IsNan());
      }
    }
  }
}

TEST(ShearSummary, ExtensionDoesNotTakeTheStressOfConsolidationForItsStrength) {
  const SpecimenResult result =
      run(specimen(ariake(0), InitialState::isotropic(40),
                   {load, triaxial(undrained, {{"eps_11", -0.15}}, 200)}, Detail::planes));
  const double strength = -std::ranges::min(result.curve.column(column::deviator));
  ASSERT_GT(result.peak_q, 1.1 * strength);
  EXPECT_NEAR(result.shear[stage_peak_q], strength, 1e-3 * strength);
  EXPECT_NEAR(result.moments[1].values[column::deviator], -strength, 1e-3 * strength);
}

TEST(ShearSummary, BelongsToTheLastStageThatShears) {
  const Stage shear = triaxial(undrained, {{"eps_11", 0.05}});
  const Stage unload{.test = TestKind::oedometer, .until = {{"ocr", 4}}};
  const Stage reload{.test = TestKind::oedometer, .until = {{"sigma_11", 4000}}};
  const SpecimenResult ending_there = run(standard({load, unload, shear}));
  const SpecimenResult going_on = run(standard({load, unload, shear, reload}, 1, Detail::planes));
  EXPECT_EQ(going_on.shear[shear_stage], 3);
  EXPECT_NEAR(going_on.shear[ocr_before_shear], 4, 1e-9);
  EXPECT_EQ(going_on.shear[phi_end], ending_there.shear[phi_end]);
  EXPECT_NEAR(going_on.moments[1].values[column::q], going_on.shear[stage_peak_q], 0.02);
  EXPECT_GT(going_on.peak_q, 2 * going_on.shear[stage_peak_q]);

  EXPECT_THAT(run(standard({load, unload})).shear, Each(IsNan()));
  EXPECT_THAT(run(standard({triaxial(undrained, {{"q", 500}}), shear})).shear, Each(IsNan()));
}

TEST(ShearSummary, LeavesOutStepsThatWentPastATarget) {
  const SpecimenResult result = run(standard({triaxial(undrained, {{"p", 160}})}), no_curve);
  EXPECT_NEAR(result.shear[stage_peak_q], result.end[column::q], 1e-9);
  EXPECT_NEAR(result.shear[strain_at_peak], result.end[column::eps_11], 1e-12);
}

TEST(ShearSummary, TakesTheOverconsolidationOfAnAnisotropicStartFromItsOcr) {
  const auto ocr_of = [](InitialState initial) {
    initial.stress = {200, 150, 150, 0, 0, 0};
    initial.void_ratio = 1;
    return run(specimen(Clay::material(), initial, {simple_shear(0.01)})).shear[ocr_before_shear];
  };
  EXPECT_EQ(ocr_of({}), 1);
  EXPECT_EQ(ocr_of({.ocr = 3}), 3);
  EXPECT_THAT(ocr_of({.pc = 500}), IsNan());
}

}  // namespace
}  // namespace clayplane::test::summary
