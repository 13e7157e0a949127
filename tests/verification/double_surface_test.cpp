#include <gtest/gtest.h>

#include <cmath>
#include <utility>

#include "tests/support/references.hpp"

namespace clayplane::testing {
namespace {

Material table_clay(const char* preset, const Settings& settings = {}) {
  return Material("double_surface", preset, settings);
}

Specimen fujinomori() { return {table_clay("fujinomori"), isotropic(196, 196, 0.758)}; }
Specimen till() {
  return {table_clay("lower_cromer_till"), {.stress = {350, 175, 175}, .void_ratio = 0.408}};
}

/// Takes the deviator to a value at constant p.
void shear_to(Specimen& s, double deviator, int increments = 1) {
  const double third = (deviator - s.deviator()) / 3;
  s.load(all_stresses, {2 * third, -third, -third}, increments);
}

/// eps_11 is given; p is held, and sigma_22 - sigma_33 is b times sigma_11 - sigma_33.
Control constant_p(double b) {
  Control control = drained;
  control.stress[6] = control.stress[8] = 1;
  control.stress[12] = -b;
  control.stress[13] = 1;
  control.stress[14] = b - 1;
  return control;
}

TEST(DoubleSurface, DrainedReferences) {
  Specimen normal(table_clay("black"), isotropic(800, 800, 0.937));
  normal.load(drained, {0.2});
  expect_references({{normal.q(), 782.36}, {normal.eps_v(), 0.069478}});
  Specimen over(table_clay("black"), isotropic(100, 800, 1.101));
  over.load(drained, {0.2});
  expect_references({{over.q(), 128.38}, {over.eps_v(), -0.017608}});
}

TEST(DoubleSurface, UndrainedReferences) {
  Specimen white(table_clay("white"), isotropic(800, 800, 0.506));
  white.strain_by(undrained_strain(0.05));
  expect_references({{white.p(), 496.73}, {white.q(), 419.57}});
  Specimen plain(table_clay("white", {{"m", 0.0}}), isotropic(800, 800, 0.506));
  plain.load(undrained, {0.05});
  expect_references({{plain.p(), 373.10}, {plain.q(), 268.64}});
}

TEST(DoubleSurface, TrueTriaxialReference) {
  Specimen s = fujinomori();
  s.load(constant_p(0.5), {0.05});
  expect_references(
      {{s.stress()[0] - s.stress()[2], 218.91}, {s.strain[1], 0.005834}, {s.eps_v(), 0.017502}});
}

TEST(DoubleSurface, ExtensionAfterK0Reference) {
  Specimen s = till();
  expect_references({{s["pc"], 285.77}, {s["gamma_p"], 0.0079012}});
  s.strain_by(undrained_strain(-0.03));
  expect_references({{s.p(), 113.81}, {s.deviator(), -94.863}});
}

TEST(DoubleSurface, OedometerReference) {
  Specimen s(table_clay("boston_blue"), isotropic(100, 100, 1.089));
  s.load(oedometer_by_stress, {300});
  expect_references({{s.stress()[2] / s.stress()[0], 0.42369}, {s.strain[0], 0.091070}});
}

TEST(DoubleSurface, CyclicReferences) {
  Specimen s = fujinomori();
  for (const double deviator : {150, -120, 150}) shear_to(s, deviator);
  expect_references({{s.strain[0], 0.013641}, {s.eps_v(), 0.028087}});

  Control by_deviator = undrained;
  by_deviator.strain[0] = 0;
  by_deviator.stress[0] = 1;
  by_deviator.stress[2] = -1;
  Specimen mixture(table_clay("mixture", {{"g_p0", 670.0}}), isotropic(450, 450, 0.813));
  for (int i = 0; i < 3; ++i) mixture.load(by_deviator, {150}).load(by_deviator, {-150});
  expect_references({{mixture.p(), 394.89}, {mixture.strain[0], 0.0021585}});
}

TEST(DoubleSurface, ReferenceThatTurnsAwayFromItsReversal) {
  for (const int increments : {1, 1000}) {
    Specimen s = till();
    s.strain_by(undrained_strain(-0.0005), increments).strain_by({0, 0, 0, 0.05}, increments);
    expect_references({{s.p(), 132.90}, {s.deviator(), 4.477, 0.004}, {s.stress()[3], 72.067}});
  }
}

TEST(DoubleSurface, CriticalStateIsReachedAfterTurningAway) {
  Specimen s = till();
  s.strain_by(undrained_strain(-0.0005)).strain_by({0, 0, 0, 1});
  const double c4 = std::pow(2.5 / 3.5, 4);
  EXPECT_NEAR(s.q() / s.p() / (1.2 * std::pow(2 * c4 / (1 + c4), 0.25)), 0.998, 0.001);
}

TEST(DoubleSurface, IsotropicLoadingLeavesTheConeAPoint) {
  Specimen s(table_clay("black"), isotropic(100, 200), {.tolerance = 1e-9});
  const double e = s["e"];
  EXPECT_NEAR(e, 1.33 + (0.244 - 0.079) * std::log(2) - (0.244 - 0.079) * std::log(2), 1e-14);
  EXPECT_NEAR(s.press_to(200)["e"], e - 0.079 * std::log(2), 1e-8);
  EXPECT_NEAR(s.press_to(800)["e"], e - 0.079 * std::log(2) - 0.244 * std::log(4), 1e-8);
  s.strain_by({-0.01, -0.01, -0.01}).strain_by({0.02, 0.02, 0.02});
  EXPECT_EQ(s["gamma_p"], 0);
}

TEST(DoubleSurface, VoidRatioFollowsFromPressureAndCapOnAnyPath) {
  Specimen s(table_clay("white"), isotropic(200, 300), {.tolerance = 1e-9});
  const auto invariant = [&] {
    return s["e"] + 0.055 * std::log(s["pc"]) + 0.034 * std::log(s.p());
  };
  const double start = invariant();
  s.strain_by({0.03, -0.01, 0.005, 0.02, -0.01, 0.03}).strain_by({-0.04, 0.02, 0, 0.01, 0.03, 0});
  EXPECT_GT(std::abs(s["pc"] - 300), 10);
  EXPECT_NEAR(invariant(), start, 1e-8);
}

TEST(DoubleSurface, InitialPlasticStiffness) {
  for (const double w : {1, -1}) {
    for (const double m : {0.0, 1.3, 2.0}) {
      Specimen s(table_clay("white", {{"m", m}}), isotropic(100, 400, 0.6), exacting);
      shear_to(s, w * 1e-3);
      const double peak_angle = std::atan(0.653 / 0.6 * std::tan(23 * std::numbers::pi / 180));
      EXPECT_CLOSE(s.q() / s.p() / s["gamma_p"],
                   triaxial_slope(peak_angle * 180 / std::numbers::pi, w) * 70 * std::pow(4, m),
                   1e-4);
    }
  }
}

TEST(DoubleSurface, UndrainedShearCreepsUpToTheCriticalState) {
  for (const double w : {1, -1}) {
    Specimen s(table_clay("white"), isotropic(800));
    const double limit = 100 * std::exp((0.653 - s["e"]) / 0.089);
    if (w > 0) {
      EXPECT_NEAR(s.strain_by(undrained_strain(0.3)).p() / limit, 0.96, 0.005);
      EXPECT_NEAR(s.strain_by(undrained_strain(2.7)).p() / limit, 0.996, 0.0005);
    }
    EXPECT_CLOSE(s.strain_by(undrained_strain(w * 50)).p(), limit, 5e-4);
    EXPECT_CLOSE(s.q() / s.p(), triaxial_slope(23, w), 5e-4);
  }
}

double k0_at_800(const Material& material) {
  Specimen s(material, isotropic(50));
  return s.load(oedometer_by_stress, {750}).stress()[2] / 800;
}

TEST(DoubleSurface, OedometerWithARigidConeHasTheK0OfTheCap) {
  for (const auto& [preset, k0] : {std::pair{"black", 0.5725}, {"lower_cromer_till", 0.4844}}) {
    Specimen s(table_clay(preset, {{"g_p0", 1e6}}), isotropic(1));
    EXPECT_CLOSE(s.load(oedometer_by_stress, {799}).stress()[2] / 800, k0, 3e-4);
  }
}

TEST(DoubleSurface, OedometerK0OfEachClay) {
  for (const auto& [preset, k0] : {std::pair{"black", 0.596},
                                   {"white", 0.568},
                                   {"fujinomori", 0.426},
                                   {"mixture", 0.664},
                                   {"boston_blue", 0.418},
                                   {"lower_cromer_till", 0.489}}) {
    EXPECT_NEAR(k0_at_800(table_clay(preset)), k0, 0.0006) << preset;
  }
}

TEST(DoubleSurface, SofteningIsNoReversal) {
  Specimen s(table_clay("black"), isotropic(100, 800));
  double gamma = 0;
  for (int i = 0; i < 300; ++i) {
    EXPECT_GT(s.load(drained, {0.001})["gamma_p"], gamma);
    gamma = s["gamma_p"];
  }
  EXPECT_NEAR(s.peak, 134, 0.5);
  EXPECT_LT(s.q(), 0.96 * s.peak);
}

TEST(DoubleSurface, TheSmallestLoopRestoresTheInitialStiffness) {
  const auto after_loop = [](double depth) {
    Specimen s = fujinomori();
    for (const double deviator : {200.0, 200 - depth, 200.0}) shear_to(s, deviator);
    return s.load(constant_p(0), {0.01}).q();
  };
  EXPECT_NEAR(after_loop(0), 225, 0.5);
  EXPECT_NEAR(after_loop(0.01), 241, 0.5);
  EXPECT_NEAR(after_loop(1e-7), 241, 0.5);
}

TEST(DoubleSurface, ALoopAtThePeakStillSoftens) {
  Specimen s(table_clay("fujinomori"), isotropic(98, 784));
  for (double last = -1; s.q() > last; s.load(constant_p(0), {5e-4})) last = s.q();
  const double peak = s.q();
  shear_to(s, peak - 1);
  EXPECT_NEAR(s.load(constant_p(0), {0.5}).q() / 98, 1.38, 0.01);
}

TEST(DoubleSurface, UndrainedCyclesSettleOrLiquefy) {
  const auto cycle = [](Specimen& s) {
    for (const double axial : {0.005, -0.01, 0.005}) {
      if (s.try_load(nullptr, undrained_strain(axial)) != Status::ok) return;
    }
  };
  Specimen settling(table_clay("lower_cromer_till"), isotropic(200));
  for (int i = 0; i < 30; ++i) cycle(settling);
  EXPECT_NEAR(settling.p(), 36, 3);

  Specimen loose(table_clay("lower_cromer_till", {{"m", 0.0}}), isotropic(200));
  for (int i = 0; i < 16; ++i) cycle(loose);
  EXPECT_LT(loose.p(), 1e-3);
  for (int i = 0; i < 50 && loose.batch.status()[0] == Status::ok; ++i) cycle(loose);
  EXPECT_EQ(loose.batch.status()[0], Status::stress_vanished);
}

TEST(DoubleSurface, ASmallSpacingEndsInAFalseSteadyState) {
  Specimen s(table_clay("black", {{"spacing", 1.2}}), isotropic(800));
  s.load(drained, {10});
  EXPECT_NEAR(s.q() / s.p() / triaxial_slope(21.4, 1), 1.037, 0.002);
  EXPECT_NEAR(s["e"] / s["e_c"], 0.962, 0.002);
}

TEST(DoubleSurface, FailsByNameWhereTheCriticalVoidRatioVanishes) {
  Specimen s(table_clay("black"), isotropic(20'000));
  EXPECT_EQ(s.try_load(&all_stresses, {5000, 5000, 5000}), Status::void_ratio_vanished);
}

}  // namespace
}  // namespace clayplane::testing
