#include "calibration/calibration.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numeric>
#include <random>

#include "calibration/cement_laws.hpp"
#include "calibration/estimates.hpp"

namespace clayplane::calibration {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Makes up measurements: a material's true response with white noise on it.
class Synthesiser {
 public:
  /// `noise` is the standard deviation over each quantity's largest change.
  Synthesiser(Material truth, double noise, unsigned seed = 1)
      : truth_(std::move(truth)), noise_(noise), random_(seed) {}

  MeasuredTest triaxial(InitialState initial, Drainage drainage, std::size_t rows = 300,
                        const Settings& own = {}) {
    const Stage stage{.drainage = drainage, .until = {{"eps_11", 0.15}}, .rows = rows};
    MeasuredTest test = measure(
        initial, stage, {"deviator", drainage == Drainage::drained ? "eps_v" : "p"}, "eps_11", own);
    for (double& strain : test.readings["eps_11"]) strain += 0.02 * noise_ * 0.15 * gauss();
    return test;
  }

  /// Loads in steps to 16 times the first stress, unloads to twice that, and reloads.
  MeasuredTest compression(TestKind kind, InitialState initial, const Settings& own = {}) {
    const std::string load = kind == TestKind::oedometer ? "sigma_11" : "p";
    History steps{{load}, {1}};
    for (const double doublings :
         {0., .5, 1., 1.5, 2., 2.5, 3., 3.5, 4., 3.5, 3., 2.5, 2., 1.5, 1., 2., 3., 4.}) {
      steps.rows.values.push_back(initial.stress[0] * std::exp2(doublings));
    }
    return measure(initial, {.test = kind, .history = std::make_shared<History>(steps), .rows = 1},
                   {"e"}, load, own);
  }

 private:
  /// A sum of uniform numbers: std::normal_distribution differs between standard libraries.
  double gauss() {
    double sum = -6;
    for (int i = 0; i < 12; ++i) sum += static_cast<double>(random_()) / 4294967296.0;
    return sum;
  }

  MeasuredTest measure(const InitialState& initial, Stage stage,
                       const std::vector<std::string>& responses, const std::string& control,
                       const Settings& own) {
    const SpecimenResult result =
        Laboratory({{.tolerance = 1e-6}})
            .run({truth_.with(own), initial, std::make_shared<std::vector<Stage>>(1, stage)});
    EXPECT_TRUE(result.ok()) << describe_ending(result);
    stage.until.clear();
    stage.history.reset();
    MeasuredTest test{"test " + std::to_string(++count_), own, initial, {stage}};
    test.readings[control] = result.curve.column(column_of(control));
    for (const std::string& name : responses) {
      std::vector<double>& values = test.readings[name] = result.curve.column(column_of(name));
      const auto [low, high] = std::minmax_element(values.begin(), values.end());
      const double deviation = noise_ * (*high - *low) * (name == "e" ? 0.2 : 1);
      for (double& value : values) value += deviation * gauss();
    }
    return test;
  }

  Material truth_;
  double noise_;
  std::mt19937 random_;
  int count_ = 0;
};

InitialState at(double p, double ocr = 1) { return {.stress = {p, p, p, 0, 0, 0}, .ocr = ocr}; }

/// Frees the parameters of `start` within their default bounds.
Problem problem_of(const Material& material, const Settings& start,
                   const std::vector<MeasuredTest>& tests) {
  Problem problem{material.with(start)};
  for (const MeasuredTest& test : tests) problem.tests.emplace_back(test, description_of(material));
  for (const auto& [name, value] : start) {
    const Range& bounds = find_parameter(description_of(material).parameters, name)->fit;
    problem.unknowns.push_back({name, bounds.low, bounds.high, std::get<double>(value)});
  }
  return problem;
}

std::vector<MeasuredTest> usual_programme(const Material& truth, double noise, unsigned seed = 1) {
  Synthesiser lab(truth, noise, seed);
  return {lab.triaxial(at(200), Drainage::undrained), lab.triaxial(at(100), Drainage::drained),
          lab.triaxial(at(50, 4), Drainage::undrained),
          lab.compression(TestKind::oedometer, at(25))};
}

void expect_recovery(const Material& truth, const Settings& start,
                     const std::vector<MeasuredTest>& tests) {
  const Calibration found = calibrate(problem_of(truth, start, tests));
  ASSERT_EQ(found.fitted_values.size(), start.size());
  for (const FittedValue& fitted : found.fitted_values) {
    const double value = parameters_of(truth)[fitted.unknown.name];
    EXPECT_GT(std::abs(fitted.unknown.start / value - 1), 0.25)
        << fitted.unknown.name << " starts too well";
    EXPECT_NEAR(fitted.value, value, 0.05 * value) << fitted.unknown.name;
    EXPECT_EQ(fitted.determinacy, Determinacy::determined) << fitted.unknown.name;
    testing::Test::RecordProperty(fitted.unknown.name,
                                  std::to_string(100 * (fitted.value / value - 1)) + " %");
  }
  EXPECT_LT(found.misfit, 0.01);
}

Material cam_clay() {
  return Material("cam_clay", "",
                  {{"lambda", 0.2}, {"kappa", 0.04}, {"M", 1.1}, {"nu", 0.3}, {"e0", 1.2}});
}

TEST(Recovery, CamClay) {
  expect_recovery(cam_clay(), {{"lambda", 0.7}, {"kappa", 0.008}, {"M", 2.0}, {"nu", 0.1}},
                  usual_programme(cam_clay(), 0.01));
}

TEST(Recovery, BoundingSurface) {
  const Material truth("bounding_surface", "boston_blue");
  expect_recovery(truth,
                  {{"lambda", 0.06},
                   {"kappa", 0.01},
                   {"phi", 18.0},
                   {"alpha", 1.5},
                   {"n", 4.0},
                   {"gamma", 2.5}},
                  usual_programme(truth, 0.01));
}

TEST(Recovery, DoubleSurface) {
  const Material truth("double_surface", "fujinomori");
  expect_recovery(truth,
                  {{"lambda", 0.3},
                   {"kappa", 0.06},
                   {"phi", 18.0},
                   {"e_cr0", 2.0},
                   {"g_p0", 1000.0},
                   {"d", 0.3}},
                  usual_programme(truth, 0.01));
}

TEST(Recovery, CoupledAnisotropy) {
  const Material truth("coupled_anisotropy", "kaolin");
  Synthesiser lab(truth, 0.01);
  const InitialState start = InitialState::isotropic(90);
  const Settings horizontal{{"bedding", Vector3{0, 1, 0}}};
  expect_recovery(truth,
                  {{"lambda", 0.15},
                   {"kappa", 0.06},
                   {"M", 1.5},
                   {"c_pl", 0.1},
                   {"gamma", 5.0},
                   {"sigma_vc", 500.0}},
                  {lab.triaxial(start, Drainage::undrained),
                   lab.triaxial(start, Drainage::undrained, 300, horizontal),
                   lab.triaxial(start, Drainage::drained, 300, horizontal),
                   lab.compression(TestKind::isotropic, InitialState::isotropic(40))});
}

TEST(Recovery, Multiplane) {
  const Material truth("multiplane", "ariake");
  expect_recovery(truth,
                  {{"lambda", 0.15},
                   {"kappa0", 0.02},
                   {"phi0", 22.0},
                   {"e_cr0", 3.0},
                   {"k_pR", 1.0},
                   {"D", 1.0}},
                  usual_programme(truth, 0.01));
}

TEST(Recovery, BondsOfTreatedClay) {
  const Material truth("multiplane", "ariake", {{"cement", 9.0}, {"p_b", 160.0}, {"c", 80.0}});
  Synthesiser lab(truth, 0.01);
  expect_recovery(
      truth, {{"p_b", 30.0}, {"c", 300.0}, {"xi_n", 3.0}, {"xi_d", 10.0}},
      {lab.triaxial(at(200), Drainage::undrained), lab.compression(TestKind::isotropic, at(50))});
}

TEST(Recovery, APreconsolidationPressureThatTestsAboveAndBelowItShare) {
  Synthesiser lab(cam_clay(), 0.01);
  std::vector tests{lab.triaxial(at(50, 3), Drainage::undrained),
                    lab.triaxial(at(400), Drainage::undrained),
                    lab.triaxial(at(100, 1.5), Drainage::undrained)};
  for (MeasuredTest& test : tests) test.initial.ocr.reset();
  tests[2].validation = true;
  Problem problem = problem_of(cam_clay(), {{"M", 2.0}}, tests);
  problem.unknowns.push_back({"initial.pc", 50, 4000, 1000});
  const Calibration found = calibrate(problem);
  EXPECT_NEAR(found.fitted_values[1].value, 150, 1.5);
  EXPECT_LT(found.comparisons[2].misfit, 0.01);
}

TEST(DirectEstimates, FollowThePapersOnCleanData) {
  const Material truth("bounding_surface", "boston_blue");
  Synthesiser lab(truth, 0);
  Problem problem = problem_of(
      truth, {{"alpha", 1.5}, {"gamma", 2.0}, {"kappa", 0.01}, {"lambda", 0.5}, {"phi", 20.0}},
      {lab.triaxial(at(300), Drainage::undrained), lab.compression(TestKind::isotropic, at(25))});
  using testing::DoubleNear;
  EXPECT_THAT(direct_estimates(problem),
              ElementsAre(DoubleNear(0.68, 0.005), DoubleNear(1.01, 1e-3), DoubleNear(0.036, 1e-4),
                          DoubleNear(0.184, 1e-4), DoubleNear(33.5, 0.1)));

  // Undrained Cam-clay ends at p = p0 2^(-(lambda - kappa)/lambda) and its first void ratio.
  Synthesiser yardstick(cam_clay(), 0);
  MeasuredTest shear = yardstick.triaxial(at(200), Drainage::undrained);
  shear.initial.void_ratio = 1.2;
  problem = problem_of(Material("double_surface", "black"),
                       {{"e_cr0", 0.5}, {"kappa", 0.01}, {"lambda", 0.5}},
                       {shear, yardstick.compression(TestKind::isotropic, at(25, 3))});
  problem.unknowns.push_back({"initial.pc", 25, 1000, 25, 1});
  const std::vector<double> estimates = direct_estimates(problem);
  EXPECT_NEAR(estimates[0], 1.2 + 0.2 * std::log(2 * std::pow(2, -0.8)), 1e-3);
  EXPECT_NEAR(estimates[3], 75, 0.1);
}

TEST(StandardErrors, MatchTheScatterOverRepeatedProgrammes) {
  constexpr unsigned repeats = 12;
  double squares = 0;
  for (unsigned seed = 1; seed <= repeats; ++seed) {
    const Calibration found =
        calibrate(problem_of(cam_clay(), {{"lambda", 0.3}, {"kappa", 0.02}, {"M", 1.5}},
                             usual_programme(cam_clay(), 0.02, seed)));
    for (const FittedValue& fitted : found.fitted_values) {
      squares += std::pow(
          (fitted.value - parameters_of(cam_clay())[fitted.unknown.name]) / fitted.standard_error,
          2);
    }
  }
  EXPECT_THAT(std::sqrt(squares / (3 * repeats)),
              testing::AllOf(testing::Gt(0.5), testing::Lt(1.5)));
}

TEST(Calibration, WarnsOfWhatTheDataCannotFixAndOfBounds) {
  Synthesiser lab(cam_clay(), 0.01);
  MeasuredTest strains = lab.compression(TestKind::isotropic, at(25));
  for (const double e : strains.readings["e"]) strains.readings["eps_v"].push_back((1.2 - e) / 2.2);
  strains.readings.erase("e");
  // Strains show only lambda/(1 + e0), and isotropic loading nothing of M.
  Calibration found = calibrate(problem_of(
      cam_clay(), {{"M", 2.0}, {"e0", 1.5}, {"kappa", 0.02}, {"lambda", 0.3}}, {strains}));
  EXPECT_EQ(found.fitted_values[0].determinacy, Determinacy::no_effect);
  EXPECT_NEAR(found.fitted_values[0].value, 2, 1e-9);
  EXPECT_THAT(found.warnings, Contains(HasSubstr("lambda is not fixed by the data, because")));

  Problem problem = problem_of(cam_clay(), {{"kappa", 0.02}, {"lambda", 0.3}}, {strains});
  EXPECT_THAT(calibrate(problem).warnings, IsEmpty());
  problem.unknowns[1].low = 0.25;
  EXPECT_THAT(calibrate(problem).warnings, Contains("lambda sits on its lower bound, 0.25"));
}

TEST(Calibration, WeighsTestsAndNotRows) {
  const auto fitted = [](std::size_t rows, double weight, bool validation) {
    MeasuredTest weak =
        Synthesiser(cam_clay().with({{"M", 1.0}}), 0).triaxial(at(200), Drainage::undrained, 100);
    MeasuredTest strong =
        Synthesiser(cam_clay().with({{"M", 1.2}}), 0).triaxial(at(200), Drainage::undrained, rows);
    strong.weight = weight;
    strong.validation = validation;
    return calibrate(problem_of(cam_clay(), {{"M", 2.0}}, {weak, strong})).fitted_values[0].value;
  };
  EXPECT_NEAR(fitted(100, 1, false), 1.085, 0.01);
  EXPECT_NEAR(fitted(10'000, 1, false), fitted(100, 1, false), 0.01);
  EXPECT_NEAR(fitted(100, 1000, false), 1.2, 0.001);
  EXPECT_NEAR(fitted(100, 1000, true), 1.0, 0.001);
}

TEST(Calibration, ComparesOnlyWithinTheWindow) {
  MeasuredTest test = Synthesiser(cam_clay(), 0).triaxial(at(200), Drainage::undrained);
  for (std::size_t row = 0; row <= 300; ++row)
    test.readings["deviator"][row] *= row < 10 || row > 200 ? 0.5 : 1;
  EXPECT_LT(calibrate(problem_of(cam_clay(), {{"M", 2.0}}, {test})).fitted_values[0].value, 1.05);
  test.window = {0.006, 0.1};
  EXPECT_NEAR(calibrate(problem_of(cam_clay(), {{"M", 2.0}}, {test})).fitted_values[0].value, 1.1,
              0.001);
}

TEST(Calibration, ClimbsOutOfTrialsThatFail) {
  MeasuredTest test = Synthesiser(cam_clay(), 0).triaxial(at(200), Drainage::drained);
  test.control = {"deviator"};
  const Problem problem = problem_of(cam_clay(), {{"M", 0.4}}, {test});
  const std::vector<Residuals> weak =
      TrialResiduals(problem, 1e-4)(std::vector<Trial>{{0}, {0.1}, {0.2}});
  EXPECT_GT(weak[0].penalties, weak[2].penalties);
  EXPECT_GT(weak[2].penalties, 0);
  EXPECT_NEAR(calibrate(problem).fitted_values[0].value, 1.1, 0.002);
}

TEST(Calibration, GivesTheSameBitsOnAnyThreadsAndCanBeCancelled) {
  Problem problem =
      problem_of(cam_clay(), {{"lambda", 0.7}, {"M", 2.0}}, usual_programme(cam_clay(), 0.01));
  problem.options.solver.threads = 1;
  const Calibration one = calibrate(problem);
  problem.options.solver.threads = 3;
  const Calibration three = calibrate(problem);
  EXPECT_EQ(one.material.parameters(), three.material.parameters());
  EXPECT_EQ(one.fitted_values[0].standard_error, three.fitted_values[0].standard_error);
  problem.options.solver.cancel = [] { return true; };
  EXPECT_THROW(calibrate(problem), Cancelled);
}

TEST(Readings, KeepTrueReversalsAndDropThoseOfNoise) {
  Readings readings;
  for (int i = 0; i <= 3000; ++i) {
    const double path = i <= 1000 ? i : i <= 1100 ? 2000 - i : i - 200;
    readings["eps_11"].push_back(1e-4 * (path + 2 * std::sin(i * i)));
  }
  const std::vector<double> points = condensed(readings, "eps_11", false).at("eps_11");
  std::vector<double> turns;
  for (std::size_t i = 2; i < points.size(); ++i) {
    if ((points[i] - points[i - 1]) * (points[i - 1] - points[i - 2]) < 0)
      turns.push_back(points[i - 1]);
  }
  EXPECT_THAT(turns, ElementsAre(testing::DoubleNear(0.1, 3e-4), testing::DoubleNear(0.09, 3e-4)));
  EXPECT_LT(points.size(), 160);

  Readings steps{{"p", {10, 10, 10.01, 20, 20, 10}}, {"e", {1, 2, 3, 4, 5, 6}}};
  keep_ends_of_steps(steps, "p");
  EXPECT_THAT(steps["e"], ElementsAre(3, 5, 6));
  Readings smooth{{"p", {94, 97, 100, 99.9, 97}}};
  keep_ends_of_steps(smooth, "p");
  EXPECT_EQ(smooth["p"].size(), 5);
}

TEST(PreparedTest, GivesOneRowForEachPointAlsoAfterMovingToAStressRatio) {
  const Material clay = cam_clay();
  const PreparedTest prepared({.initial = at(100),
                               .stages = {{.test = TestKind::stress_ratio, .k = 0.6}},
                               .readings = {{"sigma_11", {120, 200, 150}}, {"e", {1.2, 1.1, 1.1}}}},
                              description_of(clay));
  const Rows rows = prepared.computed(Laboratory().run({clay, at(100), prepared.stages()}));
  using testing::DoubleNear;
  EXPECT_THAT(rows.column(column::sigma_33),
              ElementsAre(DoubleNear(72, 1e-4), DoubleNear(120, 1e-4), DoubleNear(90, 1e-4)));
}

TEST(Search, LeavesALocalMinimumAndStopsOnABound) {
  const Objective wavy = [](std::span<const Trial> points) {
    std::vector<Residuals> all;
    for (const Trial& x : points)
      all.push_back({{std::sin(20 * (x[0] - 0.8)), x[0] - 0.8, 0.1 * (x[1] - 1.5)}});
    return all;
  };
  const Minimum minimum = minimise(
      {.rough = wavy, .fine = wavy, .start = {0.17, 0.2}, .run_lengths = {3}}, Scheduler({}));
  EXPECT_NEAR(minimum.trial[0], 0.8, 1e-5);
  EXPECT_EQ(minimum.trial[1], 1);
}

TEST(CementLaws, RecoverTheirConstants) {
  const std::vector<double> contents{0, 4, 6, 9, 12, 18};
  const std::vector<std::vector<double>> truths{
      {0.086, 0.15}, {17, 0.26}, {18.4, 0.19}, {23, 38, 0.2}, {1.9, 4.3, 0.1}};
  for (std::size_t k = 0; k < truths.size(); ++k) {
    const CementLaw& law = cement_laws()[k];
    std::vector<double> values;
    values.reserve(std::size(contents));
    for (const double content : contents) values.push_back(law.value(truths[k], content));
    values[2] = unset;
    const LawFit fit = fit_cement_law(law, contents, values);
    for (std::size_t j = 0; j < truths[k].size(); ++j) {
      EXPECT_NEAR(fit.fitted_values[j].value, truths[k][j], 1e-4 * truths[k][j])
          << law.constants[j];
    }
  }
  EXPECT_THROW(fit_cement_law(cement_laws()[1], std::vector{0.0, 6.0}, std::vector{0.0, 50.0}),
               InputError);
}

}  // namespace
}  // namespace clayplane::calibration
