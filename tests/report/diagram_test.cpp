// Each diagram against a closed form of Modified Cam-clay.
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "report/charts/statistics.hpp"
#include "tests/report/case_report.hpp"

namespace clayplane::report {
namespace {

using namespace testing;
using figures::Drawing;
using figures::Point;

constexpr double bulk_modulus = 2 * 100 / 0.04;  // (1 + e) p/kappa
constexpr double shear_modulus = bulk_modulus * 3 * (1 - 2 * 0.3) / (2 * (1 + 0.3));
/// The undrained q at the critical state from 100 kPa, normally consolidated.
const double critical_q = 100 * std::pow(0.5, 0.8);

double degrees_of_sine(double sine) { return std::asin(sine) * 180 / std::numbers::pi; }

CaseReport diagram_of(const std::string& name, const std::string& rest) {
  return CaseReport(cam_clay_case + rest + "\n[output]\nframes = 0\ndiagram = \"" + name + "\"");
}

/// The points of a round panel's path as angle and radius.
std::vector<Point> polar_values(const Drawing& figure, int panel, const std::vector<Point>& path) {
  const Drawing::Ticks scale = figure.ticks(panel, "middle", "x", 0);
  const std::string rim =
      figure.select(panel, "path[@stroke='#888888']/@d").first().attribute().value();
  const Point centre = {scale.first.x, figures::corners(rim).at(0).y};
  std::vector<Point> values;
  for (const Point point : path) {
    const Point d = {point.x - centre.x, centre.y - point.y};
    values.push_back({std::atan2(d.x, d.y) * 180 / std::numbers::pi,
                      scale.value(centre.x + std::hypot(d.x, d.y))});
  }
  return values;
}

TEST(Fits, RecoverTheirLawsAndPassOverGaps) {
  const std::vector<double> x = {1, 4, std::nan(""), 16};
  const PowerFit exact = fit_power(x, std::vector<double>{3, 1.5, 7, 0.75});
  EXPECT_NEAR(exact.factor, 3, 1e-12);
  EXPECT_NEAR(exact.exponent, -0.5, 1e-12);
  // Raising the middle one of three by a factor of 8 raises the line by 2.
  EXPECT_NEAR(fit_power(x, std::vector<double>{3, 12, 7, 0.75}).largest_error, 1, 1e-12);
  EXPECT_TRUE(std::isnan(fit_power(std::vector<double>{2, 2}, std::vector<double>{1, 3}).exponent));
}

TEST(Diagrams, ShansepGivesCamClaysPowerLawWhicheverKeyComesFirst) {
  const std::string stage = R"(
    [[stage]]
    test = "triaxial"
    drainage = "undrained"
    until = { eps_11 = 0.5 }
    [vary]
  )";
  const std::string ocr = "\"initial.ocr\" = [1, 1.4, 2]\n";
  const std::string slope = "\"material.M\" = [1.0, 1.2]\n";
  for (const std::string& vary : {ocr + slope, slope + ocr}) {
    const CaseReport run = diagram_of("shansep", stage + vary);
    EXPECT_THAT(run.column("S"),
                Pointwise(DoubleNear(2e-4), {critical_q / 200, 1.2 * critical_q / 200}));
    EXPECT_THAT(run.column("m"), Pointwise(DoubleNear(5e-4), {0.8, 0.8}));
    EXPECT_THAT(run["shansep"].legend(), IsSupersetOf({"M = 1.2", "S = 0.287, m = 0.8"}));
  }
}

TEST(Diagrams, MohrCirclesAreRoundAndTouchTheirEnvelope) {
  const std::string tests = R"(
    [[stage]]
    test = "triaxial"
    drainage = "undrained"
    until = { eps_11 = 0.5 }
    [vary]
    "initial.p" = [100, 200]
  )";
  const CaseReport normal = diagram_of("mohr_circles", tests);
  EXPECT_THAT(normal.column("c′ (kPa)"), ElementsAre(0));
  EXPECT_THAT(normal.column("φ′ (°)"), ElementsAre(DoubleNear(degrees_of_sine(3.0 / 7), 0.01)));
  const std::vector<Point> circles = normal["mohr_circles"].paths(1, "line").at(0);
  const Point right = std::ranges::max(circles, {}, &Point::x);
  const Point top = std::ranges::min(circles, {}, &Point::y);
  EXPECT_NEAR(right.x - circles.back().x, 2 * (right.y - top.y), 0.5);

  // Drained and far overconsolidated, the peak is where the path meets q^2 = p (pc - p).
  const CaseReport dense = diagram_of("mohr_circles", R"(pc = 1000
    [[stage]]
    test = "triaxial"
    until = { eps_11 = 0.2 }
    [vary]
    "initial.p" = [100, 200]
  )");
  const auto radius = [](double cell) {
    const double b = (2 * cell - 1000) / 3;
    return (-b + std::sqrt(b * b + 40.0 / 9 * cell * (1000 - cell))) / (40.0 / 9);
  };
  const double sine = (radius(200) - radius(100)) / (100 + radius(200) - radius(100));
  const double cohesion = (radius(100) - sine * (100 + radius(100))) / std::sqrt(1 - sine * sine);
  EXPECT_THAT(dense.column("φ′ (°)"), ElementsAre(DoubleNear(degrees_of_sine(sine), 0.02)));
  EXPECT_THAT(dense.column("c′ (kPa)"), ElementsAre(DoubleNear(cohesion, 0.1)));
}

TEST(Diagrams, CamClaysFailureEnvelopeIsACircleRoundTheHexagon) {
  const CaseReport run = diagram_of("failure_envelope", R"(ocr = 2
    [[stage]]
    test = "true_triaxial"
    lode_angle = 0
    drainage = "constant_p"
    until = { eps_d = 0.1 }
    [vary]
    "stage.lode_angle" = { from = 0, to = 330, count = 12 }
  )");
  const Drawing figure = run["failure_envelope"];
  const std::vector<Point> tests = polar_values(figure, 1, figure.paths(1, "marker").at(0));
  ASSERT_EQ(tests.size(), 13);
  for (std::size_t i = 0; i < tests.size(); ++i) {
    EXPECT_NEAR(std::remainder(tests[i].x - 30.0 * i, 360), 0, 0.2);
    EXPECT_NEAR(tests[i].y, 1, 0.003);
  }
  const std::vector<Point> hexagon = polar_values(figure, 1, figure.paths(1, "line").at(1));
  EXPECT_NEAR(hexagon.at(0).y, 1, 0.003);
  EXPECT_NEAR(hexagon.at(1).y, 0.75, 0.003);
  EXPECT_NEAR(run.column("φ′ of the hexagon (°)").at(0), degrees_of_sine(3.0 / 7), 0.01);
  EXPECT_NEAR(run.column("Greatest φ′ (°)").at(0), degrees_of_sine(3.0 / 5), 0.01);
}

TEST(Diagrams, AnElasticResponseEnvelopeIsHookesEllipse) {
  const CaseReport run = diagram_of("strain_response", R"(ocr = 2
    [[stage]]
    test = "probe"
    angle = 0
    size = 0.1
    [vary]
    "stage.angle" = { from = 0, to = 345, count = 24 }
  )");
  const std::vector<Point> strains = run["strain_response"].values(2, "marker").at(0);
  ASSERT_EQ(strains.size(), 25);
  const double young = 2 * shear_modulus * 1.3;
  for (std::size_t i = 0; i < strains.size(); ++i) {
    const double axial = 0.1 * std::sin(i * std::numbers::pi / 12);
    const double lateral = 0.1 * std::cos(i * std::numbers::pi / 12) / std::numbers::sqrt2;
    EXPECT_NEAR(strains[i].y, 100 * (axial - 0.6 * lateral) / young, 5e-6);
    EXPECT_NEAR(strains[i].x, 100 * std::numbers::sqrt2 * (0.7 * lateral - 0.3 * axial) / young,
                5e-6);
  }
  EXPECT_FALSE(run.svgs.contains("histograms"));
}

TEST(Diagrams, TheStrengthRoseOfAnIsotropicClayIsACircle) {
  const CaseReport run = diagram_of("strength_rose", R"(
    [[stage]]
    test = "hollow_cylinder"
    angle = 0
    b = 0.5
    drainage = "undrained"
    until = { eps_d = 0.5 }
    [vary]
    "stage.angle" = [0, 30, 60, 90]
  )");
  const Drawing figure = run["strength_rose"];
  const std::vector<Point> rose = polar_values(figure, 1, figure.paths(1, "line").at(0));
  EXPECT_THAT(rose, Each(Field(&Point::y, DoubleNear(critical_q / std::numbers::sqrt3, 0.1))));
  EXPECT_THAT(rose, Contains(Field(&Point::x, DoubleNear(-135, 5))));
  const std::vector<Point> stiffness = polar_values(figure, 2, figure.paths(2, "marker").at(0));
  EXPECT_NEAR(stiffness.at(1).x, 30, 0.2);
  EXPECT_NEAR(stiffness.at(1).y, run.result.summary["E50"][1] / 1000, 0.02);
}

TEST(Diagrams, ModulusAndDampingAreThoseOfAnElasticPerfectlyPlasticLoop) {
  // At OCR 2 an undrained path meets the yield surface at its top, where it does not harden.
  const CaseReport run = diagram_of("modulus_reduction", R"(ocr = 2
    [[stage]]
    test = "simple_shear"
    drainage = "undrained"
    cycle = { gamma_12 = 0.1 }
    cycles = 2
    [vary]
    "stage.cycle.gamma_12" = [0.1, 0.001, 0.05]
  )");
  EXPECT_THAT(run.column("G₀ (MPa)"), ElementsAre(DoubleNear(shear_modulus / 1000, 1e-3)));
  const double yield = 100 / std::numbers::sqrt3 / shear_modulus;
  const std::vector<Point> modulus = run["modulus_reduction"].values(1, "marker").at(0);
  const std::vector<Point> damping = run["modulus_reduction"].values(2, "marker").at(0);
  const std::array amplitudes = {0.001, 0.05, 0.1};
  for (std::size_t i = 0; i < amplitudes.size(); ++i) {
    const double elastic_share = std::min(yield / amplitudes[i], 1.0);
    EXPECT_NEAR(modulus.at(i).y, elastic_share, 0.002);
    EXPECT_NEAR(damping.at(i).y, 200 / std::numbers::pi * (1 - elastic_share), 0.1);
  }
}

TEST(Diagrams, CyclicStrengthJoinsTheFailuresAndMarksTheSurvivor) {
  const CaseReport run(clayplane::run(
      CLAYPLANE_SOURCE_DIR "/examples/cyclic_strength.toml",
      {.overrides = {"vary={ \"stage.cycle.deviator\" = [1, 20, 28] }", "stage.cycles=60"}}));
  const std::vector<double>& cycles = run.result.summary["cycles_to_failure"];
  const double b = std::log(28.0 / 20) / std::log(cycles[1] / cycles[2]);
  EXPECT_THAT(run.column("b"), ElementsAre(DoubleNear(b, 1e-4)));
  EXPECT_THAT(run.column("a"), ElementsAre(DoubleNear(20.0 / 160 * std::pow(cycles[1], b), 1e-4)));
  const Drawing figure = run["cyclic_strength"];
  EXPECT_NEAR(figure.values(1, "marker").at(1).at(0).y, 1.0 / 160, 2e-4);
  EXPECT_THAT(figure.legend(), Contains("did not fail"));
}

TEST(Diagrams, OneThatTheTestsDoNotAllowIsLeftOutWithAWarning) {
  for (const std::string name : {"strength_rose", "failure_envelope", "strain_response", "shansep",
                                 "mohr_circles", "cyclic_strength", "modulus_reduction"}) {
    const CaseReport run = diagram_of(name, "[[stage]]\ntest = \"oedometer\"\nuntil = { p = 200 }");
    EXPECT_FALSE(run.svgs.contains(name));
    EXPECT_THAT(run.result.warnings, ElementsAre(HasSubstr(name + " is left out: it needs")));
  }
}

TEST(Diagrams, EachExampleGivesAPointForEverySpecimen) {
  const std::map<std::string, std::string> examples = {{"bedding_rose", "strength_rose"},
                                                       {"stress_direction_rose", "strength_rose"},
                                                       {"failure_envelope", "failure_envelope"},
                                                       {"strain_response", "strain_response"},
                                                       {"shansep", "shansep"},
                                                       {"mohr_circles", "mohr_circles"},
                                                       {"cyclic_strength", "cyclic_strength"},
                                                       {"modulus_reduction", "modulus_reduction"}};
  for (const auto& [example, diagram] : examples) {
    const CaseReport run(clayplane::run(CLAYPLANE_SOURCE_DIR "/examples/" + example + ".toml",
                                        {.overrides = {"output.frames=0", "output.moments=[]"}}));
    EXPECT_EQ(run.result.failed, 0) << example;
    EXPECT_THAT(run.result.warnings, Each(Not(HasSubstr("diagram")))) << example;
    EXPECT_GE(run[diagram].panels(), 1) << example;
  }
}

}  // namespace
}  // namespace clayplane::report
