#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/references.hpp"

namespace clayplane::testing {
namespace {

constexpr const char* clays[] = {"boston_blue", "black_kaolinite", "kaolin"};

Material clay(const char* preset, const Settings& settings = {}) {
  return Material("bounding_surface", preset, settings);
}

Specimen boston(double ocr) { return {clay("boston_blue"), isotropic(300 / ocr, 300)}; }
Specimen black(double ocr) { return {clay("black_kaolinite"), isotropic(800 / ocr, 800)}; }

void expect_state(const Specimen& s, double p, double q, double p0) {
  expect_references({{s.p(), p}, {s.q(), q, 1e-9}, {s["pc"], p0}});
}

/// Eq. 12.
double undrained_limit(const Material& material, double p, double ocr) {
  return p * std::pow(ocr * parameter(material, "alpha") / 2,
                      1 - parameter(material, "kappa") / parameter(material, "lambda"));
}

TEST(BoundingSurface, UndrainedReferences) {
  Specimen b1 = boston(1);
  expect_state(b1.strain_by(undrained_strain(0.05)), 129.554, 171.109, 367.981);
  Specimen b2 = boston(4);
  expect_state(b2.strain_by(undrained_strain(0.05)), 89.121, 122.668, 287.672);
  Specimen b3 = boston(4);
  expect_state(b3.strain_by(undrained_strain(-0.05)), 85.795, 82.018, 290.346);
  Specimen b6(clay("kaolin"), isotropic(80, 400));
  expect_state(b6.strain_by(undrained_strain(0.1)), 106.593, 113.266, 341.049);
  expect_references({{b1["R"], 1}, {b2["R"], 0.93488}, {b3["R"], 0.902}, {b6["R"], 0.99474}});
}

TEST(BoundingSurface, DrainedReferences) {
  Specimen b4 = black(1);
  expect_state(b4.load(drained, {0.2}), 1062.069, 786.207, 1521.131);
  Specimen b5 = black(8);
  expect_state(b5.load(drained, {0.2}), 154.242, 162.727, 438.401);
  expect_references({{b4["e"], 0.799945}, {b5["e"], 1.148983}});
}

TEST(BoundingSurface, ReferencesOffTheTriaxialPlane) {
  Specimen b7 = boston(2);
  expect_state(b7.strain_by({0, 0, 0, 0.05}), 110.637, 107.368, 323.054);
  Specimen b8 = boston(2);
  b8.load(Control::components({false, false, true}), {0.05});
  expect_state(b8, 240.985, 182.943, 427.882);
  expect_references({{b7.stress()[3], 61.989}, {b8.stress()[1], 216.140}});
}

TEST(BoundingSurface, ReferencesWithUnloading) {
  Specimen b9 = boston(2);
  b9.strain_by(undrained_strain(0.02)).strain_by(undrained_strain(-0.04));
  expect_state(b9, 101.826, 92.337, 329.642);
  Specimen b10 = boston(1);
  expect_state(b10.press_to(75).press_to(400), 400, 0, 421.030);
  expect_references({{b9.stress()[0], 40.268}, {b10["e"], 0.949483}});
}

TEST(BoundingSurface, UndrainedShearEndsAtTheCriticalState) {
  const auto expect_limit = [](const char* preset, double ocr, const Vector6& strain, double w) {
    SCOPED_TRACE(std::string(preset) + " at OCR " + std::to_string(ocr));
    const Material material = clay(preset);
    Specimen s(material, isotropic(400 / ocr, 400), {.tolerance = 1e-10});
    s.strain_by(strain);
    const double sine = std::sin(parameter(material, "phi") * std::numbers::pi / 180);
    const double c4 = std::pow((3 - sine) / (3 + sine), 4);
    const double slope = 6 * sine / (3 - sine) * std::pow(2 * c4 / (1 + c4 - (1 - c4) * w), 0.25);
    EXPECT_CLOSE(s.p(), undrained_limit(material, 400 / ocr, ocr), 4e-8);
    EXPECT_CLOSE(s.q(), slope * s.p(), 4e-8);
  };
  for (const char* preset : clays) {
    for (const double ocr : {1, 2, 4, 8}) expect_limit(preset, ocr, undrained_strain(3), 1);
  }
  expect_limit("boston_blue", 4, undrained_strain(-3), -1);
  expect_limit("boston_blue", 4, {0, 0, 0, 6}, 0);
}

TEST(BoundingSurface, OnlyBlackKaoliniteIsFarFromTheCriticalStateAtTwentyPercent) {
  const auto share = [](const char* preset, double ocr) {
    const double pc = std::string_view(preset) == "black_kaolinite" ? 800 : 300;
    Specimen s(clay(preset), isotropic(pc / ocr, pc));
    return s.strain_by(undrained_strain(0.2)).p() / undrained_limit(clay(preset), pc / ocr, ocr);
  };
  for (const double ocr : {1, 2, 4, 8}) {
    EXPECT_NEAR(share("boston_blue", ocr), 1, 0.00115);
    EXPECT_NEAR(share("kaolin", ocr), 1, 0.00115);
  }
  EXPECT_NEAR(share("black_kaolinite", 2), 0.89, 0.005);
  EXPECT_NEAR(share("black_kaolinite", 8), 0.77, 0.005);
}

TEST(BoundingSurface, DrainedShearPeaksAndEndsAtTheCriticalState) {
  const double peaks[] = {1.102, 1.401, 1.174};
  for (std::size_t i = 0; i < 3; ++i) {
    SCOPED_TRACE(clays[i]);
    const Material material = clay(clays[i]);
    const double lambda = parameter(material, "lambda");
    const double kappa = parameter(material, "kappa");
    const double slope = triaxial_slope(parameter(material, "phi"), 1);
    Specimen s(material, isotropic(50, 400), {.tolerance = 1e-11});
    const double normal_line_at_400 = s["e"] - kappa * std::log(8);
    s.load(drained, {0.4}, 800);
    EXPECT_NEAR(s.peak / (50 + s.peak / 3) / slope, peaks[i], 0.001);
    s.load(drained, {3.6}, 9);
    EXPECT_CLOSE(s.q() / s.p(), slope, 1e-7);
    EXPECT_NEAR(s["e"],
                normal_line_at_400 - lambda * std::log(s.p() / 400) +
                    (lambda - kappa) * std::log(parameter(material, "alpha") / 2),
                5e-9);
  }
}

TEST(BoundingSurface, IsModifiedCamClayAtAlphaOne) {
  Specimen s(clay("boston_blue", {{"alpha", 1.0}}), isotropic(300), exacting);
  for (int i = 0; i < 10; ++i) {
    s.strain_by(undrained_strain(0.003));
    const double k = square(s.q() / s.p() / triaxial_slope(33.5, 1));
    EXPECT_CLOSE(s.p(), 300 * std::pow(1 + k, -(0.184 - 0.036) / 0.184), 4e-11);
  }
}

TEST(BoundingSurface, IsotropicLoadingUnloadingAndReloading) {
  for (const double alpha : {0.16, 0.68, 1.8}) {
    Specimen s(clay("boston_blue", {{"alpha", alpha}}), isotropic(150), exacting);
    EXPECT_NEAR(s["e"], 1.01 + 0.184 * std::log(2), 1e-14);
    EXPECT_NEAR(s.press_to(300)["e"], 1.01, 1e-12);
    EXPECT_NEAR(s.press_to(75)["e"], 1.01 + 0.036 * std::log(4), 1e-12);
    const double j = 2 * (0.3 + 1.5) + 1;
    const double gap = std::pow(s["pc"], j) - std::pow(75, j);
    s.press_to(250);
    EXPECT_CLOSE(s["pc"], std::pow(gap + std::pow(250, j), 1 / j), 1e-12);
  }
}

TEST(BoundingSurface, CyclesRatchet) {
  Specimen s = boston(1);
  for (int cycle = 0; cycle < 3; ++cycle) s.press_to(75).press_to(300);
  EXPECT_NEAR(s["pc"], 405.4, 0.05);
}

TEST(BoundingSurface, VoidRatioFollowsFromPressureAndSurfaceOnAnyPath) {
  Specimen s(clay("kaolin"), isotropic(100, 300), {.tolerance = 1e-9});
  const auto invariant = [&] { return s["e"] + 0.05 * std::log(s.p()) + 0.09 * std::log(s["pc"]); };
  const double start = invariant();
  s.strain_by({0.03, -0.01, 0.005, 0.02, -0.01, 0.03}).strain_by({-0.04, 0.02, 0, 0.01, 0.03, 0});
  EXPECT_GT(std::abs(s["pc"] - 300), 10);
  EXPECT_NEAR(invariant(), start, 1e-9);
}

TEST(BoundingSurface, StressNeverPassesTheSurface) {
  Specimen s(clay("boston_blue"), isotropic(300), {.tolerance = 1e-3});
  for (int i = 0; i < 50; ++i) {
    EXPECT_LE(s.strain_by({2e-3, -1e-3, 0, 1e-3})["R"], 1 + 1e-11);
  }
  EXPECT_GT(s["R"], 0.999);
}

TEST(BoundingSurface, StressControlEndsAtThePeak) {
  Specimen s = black(8);
  const double peak = black(8).load(drained, {0.3}, 300).peak;
  EXPECT_EQ(s.try_load(&all_stresses, {1.01 * peak}), Status::beyond_failure);
  EXPECT_EQ(s.try_load(&all_stresses, {0.99 * peak}), Status::ok);
}

TEST(BoundingSurface, SofteningFasterThanUnloadingIsReported) {
  // q/p = 2.4
  Specimen s(clay("black_kaolinite", {{"nu", 0.45}}), {.stress = {26, 2, 2}, .ocr = 3});
  EXPECT_EQ(s.try_load(nullptr, undrained_strain(0.01)), Status::no_unique_response);
}

}  // namespace
}  // namespace clayplane::testing
