#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/references.hpp"

namespace clayplane::testing {
namespace {

constexpr double kg_cm2 = 98.0665;
constexpr double eta0 = 3 * (1 - 0.575) / (1 + 2 * 0.575);
constexpr double ks = 0.0177 / 5.18;
constexpr double degree = std::numbers::pi / 180;
const Settings linear{{"coupling", "linear"}};
const Settings horizontal{{"bedding", Vector3{0, 1, 0}}};

Specimen kaolin(const Settings& settings = {}, const Options& options = {}) {
  return {Material("coupled_anisotropy", "kaolin", settings), isotropic(90), options};
}

void expect_strains(const Specimen& s, double axial_percent, double lateral_percent) {
  expect_references(
      {{100 * s.strain[0], axial_percent, 1e-4}, {100 * s.strain[1], lateral_percent, 1e-4}});
}

void expect_surface(const Specimen& s, double theta, double c) {
  expect_references({{s["theta"], theta}, {s["c"], c}});
}

TEST(CoupledAnisotropy, IsotropicReferences) {
  Specimen c1 = kaolin();
  expect_strains(c1.press_to(40), -0.7933, -0.0924);
  expect_surface(c1, 30.669, 87.792);
  Specimen c2 = kaolin();
  expect_strains(c2.press_to(245), 2.3406, 1.4073);
  expect_surface(c2, 12.906, 142.749);
  Specimen c3 = kaolin(linear);
  expect_strains(c3.press_to(245).press_to(150), 1.8244, 1.3392);
  expect_surface(c3, 12.906, 142.749);
  Specimen c4(Material("coupled_anisotropy", "kaolin_as_computed"), isotropic(90));
  expect_strains(c4.press_to(245), 2.6069, 1.6609);
  expect_surface(c4, 10.770, 136.674);
}

TEST(CoupledAnisotropy, UndrainedReferences) {
  Specimen c5 = kaolin();
  c5.press_to(215).load(undrained, {0.03});
  expect_references({{c5.p(), 120.252}, {c5.q(), 102.922}});
  expect_surface(c5, 15.053, 136.706);

  Specimen c6 = kaolin(horizontal);
  c6.press_to(215).load(undrained, {0.03});
  expect_references({{c6.p(), 71.032},
                     {c6.q(), 60.710},
                     {100 * c6.strain[1], -0.0890, 1e-4},
                     {100 * c6.strain[2], 0.2419, 1e-4}});
  expect_surface(c6, 10.369, 161.521);

  Specimen c8 = kaolin();
  c8.load(undrained, {-0.02});
  expect_references({{c8.stress()[0], 14.618}, {c8.stress()[1], 38.638}});
  expect_surface(c8, 18.733, 111.929);
}

TEST(CoupledAnisotropy, DrainedSimpleShearAndOedometerReferences) {
  Specimen c7 = kaolin();
  expect_strains(c7.load(drained, {0.05}), 5, -2.1759);
  expect_references({{c7.q(), 115.446}});
  expect_surface(c7, 30.669, 85.335);

  Specimen c9 = kaolin();
  c9.strain_by({0, 0, 0, 0.02});
  expect_references({{c9.stress()[0], 51.578}, {c9.stress()[1], 46.135}, {c9.stress()[3], 22.236}});
  expect_surface(c9, 30.113, 95.711);

  Specimen c10 = kaolin(linear);
  c10.strain_by({0.05});
  expect_references({{c10.stress()[0], 340.456}, {c10.stress()[1], 195.484}});
  expect_surface(c10, 30.669, 121.990);
}

TEST(CoupledAnisotropy, IsotropicLoadingTurnsTheSurfaceBack) {
  Specimen s = kaolin({}, {.tolerance = 1e-10});
  EXPECT_NEAR(s["pc"], 94.3, 0.05);
  for (const double p : {120, 245, 800}) {
    const double x = s.press_to(p)["prestrain_v"] - 0.467;
    const double t = eta0 * std::exp(-25 * x);
    const double c = 245 * 2.15 / 6 * std::exp(5.18 / 0.4053 * x);
    EXPECT_CLOSE(std::tan(s["theta"] * degree), t, 1e-8);
    EXPECT_CLOSE(s["c"], c, 1e-8);
    EXPECT_CLOSE(2 * c * (1 + t * t) / (1 + square(t / 0.481490)), p, 2e-6);
    EXPECT_CLOSE(s["pc"], p, 1e-9);
  }
}

TEST(CoupledAnisotropy, ThePapersIsotropicRunAsPrintedAndAsComputed) {
  struct Run {
    const char* preset;
    double first_compaction, theta_150, compaction, theta_250, major_axis, theta_300;
  };
  for (const Run& run : {Run{"kaolin", 0.0144, 21.8, 0.0380, 12.9, 2.99, 10.1},
                         Run{"kaolin_as_computed", 0.0151, 21.5, 0.0455, 10.77, 2.84, 7.1}}) {
    Specimen s(Material("coupled_anisotropy", run.preset, {{"sigma_vc", 2.5 * kg_cm2}}),
               isotropic(90));
    const double at_100 = s.press_to(kg_cm2)["prestrain_v"];
    EXPECT_NEAR(s.press_to(1.5 * kg_cm2)["prestrain_v"] - at_100, run.first_compaction, 1e-4);
    EXPECT_NEAR(s["theta"], run.theta_150, 0.06);
    EXPECT_NEAR(s.press_to(2.5 * kg_cm2)["prestrain_v"] - 0.467, run.compaction, 1e-4);
    EXPECT_NEAR(s["theta"], run.theta_250, 0.06);
    EXPECT_NEAR(2 * s["c"] / std::cos(s["theta"] * degree) / kg_cm2, run.major_axis, 0.01);
    EXPECT_NEAR(s.press_to(3 * kg_cm2)["theta"], run.theta_300, 0.06);
  }
}

TEST(CoupledAnisotropy, ElasticUndrainedPathLeansWithTheBedding) {
  const auto lean = [](const Settings& settings) {
    Specimen s = kaolin(settings);
    s.load(undrained, {1e-8});
    return (s.p() - 90) / s.deviator();
  };
  const auto share = [](double psi) { return 1 / (1 + ks / 90 / (psi * square(0.467))); };
  EXPECT_CLOSE(lean({}), -2 * share(0.01851 / (0.467 * 90)) / 3, 1e-5);
  EXPECT_CLOSE(lean(horizontal), share(0.01851 / (0.467 * 90)) / 3, 1e-5);
  EXPECT_CLOSE(lean(linear), -2 * share(0.03362 / kg_cm2) / 3, 1e-5);
}

TEST(CoupledAnisotropy, LoadingAtK0GivesNoLateralPlasticStrain) {
  const double lateral = 0.575 * 245;
  Specimen s(Material("coupled_anisotropy", "kaolin"), {.stress = {245, lateral, lateral}},
             {.tolerance = 1e-9});
  s.load(all_stresses, {245, lateral, lateral});
  EXPECT_CLOSE(s["prestrain_v"], 0.467 + std::log(2) * 0.4053 / 5.18, 1e-8);
  EXPECT_CLOSE(s["prestrain_d"], 2 * s["prestrain_v"] / 3, 1e-9);
}

TEST(CoupledAnisotropy, LoadingAtK0TiltsAnIsotropicSurface) {
  const Material slurry("coupled_anisotropy", "kaolin",
                        {{"coupling", "linear"}, {"mu_v", 0.0}, {"theta0", 0.0}});
  Specimen s(slurry, {.stress = {100, 57.5, 57.5}, .ocr = 1}, {.tolerance = 1e-10});
  for (int i = 0; i < 4; ++i) {
    s.load(all_stresses, {100, 57.5, 57.5});
    EXPECT_CLOSE(std::tan(s["theta"] * degree), eta0 * (1 - std::exp(-100 * s["prestrain_d"])),
                 1e-7);
  }
  EXPECT_GT(s["theta"], 20);
}

TEST(CoupledAnisotropy, UnloadingAndReloadingStrainsOfThePaper) {
  struct Law {
    const char* coupling;
    double recovered, axial, lateral;
  };
  for (const Law& law :
       {Law{"linear", 0.429, 0.803, 0.375}, {"logarithmic", 0.401, 0.539, 0.364}}) {
    const Material material("coupled_anisotropy", "kaolin",
                            {{"coupling", law.coupling}, {"sigma_vc", 2.5 * kg_cm2}});
    const auto percent = [](Specimen& s, double from, double to, std::size_t axis) {
      const double before = s.press_to(from * kg_cm2).strain[axis];
      return 100 * (s.press_to(to * kg_cm2).strain[axis] - before);
    };
    for (const std::size_t axis : {0, 1}) {
      Specimen s(material, isotropic(90));
      EXPECT_NEAR(-percent(s, 1.5, 1, axis), axis == 0 ? law.recovered : 0.05, 0.002);
      EXPECT_NEAR(percent(s, 2.5, 3, axis), axis == 0 ? law.axial : law.lateral, 0.002);
    }
  }
}

TEST(CoupledAnisotropy, AHorizontalSpecimenIsWeaker) {
  const auto peak = [](const Settings& settings) {
    return kaolin(settings).press_to(2.6 * kg_cm2).load(undrained, {0.1}, 500).peak;
  };
  EXPECT_NEAR(peak({}), 112, 0.6);
  EXPECT_NEAR(peak(horizontal), 75, 0.6);
}

TEST(CoupledAnisotropy, CouplingRemovesTheExactCriticalState) {
  Specimen s = kaolin();
  EXPECT_NEAR(s.press_to(215).load(undrained, {0.1}).p(), 119.0, 0.06);
  EXPECT_NEAR(s.load(undrained, {0.3}).p(), 116.3, 0.06);
}

TEST(CoupledAnisotropy, ExtensionPastTheLogarithmIsRefusedByName) {
  Specimen s(Material("coupled_anisotropy", "kaolin"), isotropic(10, 1000));
  EXPECT_EQ(s.try_load(&all_stresses, {-10.5, 5, 5}), Status::outside_model);
  EXPECT_EQ(s.p(), 10);
}

}  // namespace
}  // namespace clayplane::testing
