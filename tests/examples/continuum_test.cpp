// What the papers of the continuum models say in words. docs/claims.md lists the tests; those in
// suites named NotReproduced keep its figures true.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "tests/examples/study.hpp"

namespace clayplane::test {
namespace {

using testing::DoubleNear;
using testing::Each;
using testing::ElementsAre;
using testing::Gt;
using testing::Lt;

/// q/p at the critical state in compression.
double critical_slope(double phi) {
  const double sine = std::sin(phi * std::acos(-1.0) / 180);
  return 6 * sine / (3 - sine);
}

/// The peak of the deviator before its deepest fall, and the trough after it.
Values peak_and_trough(const Values& curve) {
  Values found{0, 0};
  double highest = curve[0];
  for (const double value : curve) {
    highest = std::max(highest, value);
    if (highest - value > found[0] - found[1]) found = {highest, value};
  }
  return found;
}

Values steps(const Values& values) {
  Values differences;
  for (std::size_t i = 1; i < values.size(); ++i) differences.push_back(values[i] - values[i - 1]);
  return differences;
}

// Yin, Xu and Hicher (2013).

TEST(DoubleSurface, BlackClayHardensAndContractsOrPeaksAndDilatesByOcr) {
  const Study study = example("double_surface_black");
  for (const Outcome& light : {study[0], study[1]}) {
    EXPECT_RISES(light("q"));
    EXPECT_RISES(light("eps_v"));
  }
  EXPECT_LT(study[3].end("q"), 0.95 * study[3].peak("q"));
  EXPECT_LT(study[3].end("eps_v"), -0.02);
}

TEST(DoubleSurface, StressAndVoidRatioApproachTheCriticalStateTogether) {
  for (const Outcome& one : example("double_surface_black", {"stage.1.until.eps_11=1"})) {
    EXPECT_NEAR(one.end("eta") / critical_slope(21.4), 1, 0.015);
    EXPECT_NEAR(one.end("e") / one.end("e_c"), 1, 0.015);
  }
}

TEST(DoubleSurface, OnlyHeavilyOverconsolidatedWhiteClayPassesTheCriticalLine) {
  const Study study = example("double_surface_white");
  const double slope = critical_slope(23);
  EXPECT_THAT(each(study, peak_of("eta")),
              ElementsAre(Lt(slope), Lt(1.001 * slope), Gt(1.1 * slope)));
  EXPECT_GT(study[2].end("p"), 2 * 67);
  EXPECT_NEAR(study[2].end("eta") / slope, 1, 0.02);
}

TEST(DoubleSurface, Gp0StiffensAndDAddsContraction) {
  const auto white = [](const std::vector<std::string>& overrides) {
    return example("double_surface_white", overrides)[0];
  };
  EXPECT_GT(q_at(0.01)(white({"material.g_p0=140"})), 1.2 * q_at(0.01)(white({})));
  EXPECT_GT(white({"material.d=2"}).peak("u"), white({}).peak("u") + 20);
  EXPECT_GT(white({"material.d=2", "stage.1.drainage=drained"}).end("eps_v"),
            white({"stage.1.drainage=drained"}).end("eps_v") + 0.005);
}

TEST(DoubleSurface, PeakRatioAndDilationGrowWithOcrInCompressionAndExtension) {
  const Study study = example("double_surface_fujinomori");
  for (const std::size_t first : {0, 4}) {
    EXPECT_RISES(each(study, peak_of("eta"), first, first + 4));
    EXPECT_FALLS(each(study, end_of("eps_v"), first, first + 4));
    EXPECT_LT(study[first + 3].end("eps_v"), 0);
  }
}

TEST(DoubleSurface, StrengthFallsWithTheLodeAngle) {
  const Study study = example("double_surface_true_triaxial");
  EXPECT_FALLS(each(study, peak_of("eta")));
  EXPECT_RISES(each(study, end_of("eps_22")));
}

TEST(DoubleSurface, UndrainedCompressionSoftensAfterK0Consolidation) {
  const Study till = example("double_surface_till_k0");
  for (const Values& deviator : {till[0]("deviator"), till[1]("deviator"),
                                 example("double_surface_boston_blue")[0]("deviator", 2)}) {
    const Values found = peak_and_trough(deviator);
    EXPECT_LT(found[1], 0.92 * found[0]);
    EXPECT_LT(deviator.back(), 0.95 * found[0]);
  }
}

TEST(DoubleSurface, DrainedContractionOfTheTillGrowsWithK0) {
  EXPECT_RISES(each(
      example("double_surface_till_k0", {"stage.1.drainage=drained", "stage.1.until.eps_11=0.15"}),
      end_of("eps_v")));
}

TEST(DoubleSurface, PorePressureOfTheTillFallsWithOcr) {
  const Values pressures = each(example("double_surface_till_ocr"), end_of("u"));
  EXPECT_FALLS(pressures);
  EXPECT_LT(pressures.back(), 0);
}

TEST(DoubleSurface, DrainedCyclesCompactAtAFallingRate) {
  const Study study = example("double_surface_drained_cycles");
  for (const Outcome& one : study) EXPECT_RISES(one.result.cycles.column(cycle_column::eps_v));
  for (const Outcome& steady : {study[0], study[1]}) {
    EXPECT_FALLS(steps(steady.result.cycles.column(cycle_column::eps_v)));
  }
}

TEST(DoubleSurface, UndrainedCyclesBuildPorePressureAndStrain) {
  const Study study = example("double_surface_undrained_cycles");
  for (const Outcome& one : study) EXPECT_RISES(one.result.cycles.column(cycle_column::u));
  EXPECT_RISES(study[0].result.cycles.column(cycle_column::strain_max));
  EXPECT_FALLS(study[1].result.cycles.column(cycle_column::strain_min));
}

TEST(DoubleSurfaceNotReproduced, BlackClayAtOcr4SoftensAndDilates) {
  const Outcome one = example("double_surface_black")[2];
  EXPECT_NEAR(one.peak("q"), 238.4, 0.3);
  EXPECT_NEAR(one.end("q"), 236.5, 0.3);
  EXPECT_NEAR(one.peak("eps_v"), 0.0140, 1e-4);
  EXPECT_NEAR(one.end("eps_v"), 0.0008, 1e-4);
}

TEST(DoubleSurfaceNotReproduced, SofteningLastsAndNeedsAStartAboveTheCriticalStrength) {
  const Outcome one = example("double_surface_till_k0", {"stage.1.until.eps_11=1"})[1];
  EXPECT_NEAR(one.result.peak_q, 182, 1);
  EXPECT_NEAR(one.at("q", "eps_11", 0.1), 172, 1);
  EXPECT_NEAR(one.end("q"), 181, 0.5);
}

TEST(DoubleSurfaceNotReproduced, EveryPathReachesTheCriticalState) {
  const Outcome one =
      example("double_surface_black", {"material.spacing=1.2", "stage.1.until.eps_11=1"})[0];
  EXPECT_NEAR(one.end("eta") / critical_slope(21.4), 1.03, 0.005);
  EXPECT_NEAR(one.end("e") / one.end("e_c"), 0.96, 0.005);
}

// Gao, Zhao and Yin (2016).

TEST(BoundingSurface, OverconsolidationRaisesThePeakRatioAndDilation) {
  const Study drained = example("bounding_surface_black_kaolinite");
  EXPECT_RISES(each(drained, peak_of("eta")));
  EXPECT_FALLS(each(drained, end_of("eps_v")));
  EXPECT_LT(drained[3].end("q"), 0.8 * drained[3].peak("q"));
  EXPECT_LT(drained[3].end("eps_v"), -0.04);
  for (const char* name : {"bounding_surface_boston_blue", "bounding_surface_kaolin"}) {
    const Study undrained = example(name);
    EXPECT_RISES(each(undrained, [](const Outcome& one) { return one.end("p") / one("p")[0]; }));
    EXPECT_RISES(each(undrained, [](const Outcome& one) { return q_at(0.01)(one) / one("p")[0]; }));
    EXPECT_RISES(each(undrained, peak_of("eta"), 1));
  }
}

TEST(BoundingSurface, UndrainedShearEndsOnTheSurfaceWhereEquation12Says) {
  const Study study = example("bounding_surface_boston_blue", {"stage.1.until.eps_11=0.5"});
  for (const Outcome& one : study) {
    const double start = one("p")[0];
    EXPECT_NEAR(one.end("p") / start / std::pow(300 / start * 0.68 / 2, 1 - 0.036 / 0.184), 1,
                1e-3);
    EXPECT_NEAR(one.end("eta"), critical_slope(33.5), 1e-3);
    EXPECT_NEAR(one.end("R"), 1, 1e-3);
  }
}

TEST(BoundingSurface, ASmallerAlphaContractsMoreAndIsWeaker) {
  const Study study = example("bounding_surface_alpha");
  EXPECT_RISES(each(study, end_of("p")));
  EXPECT_RISES(each(study, peak_of("q")));
}

TEST(BoundingSurface, AlphaOf1IsCamClay) {
  const Outcome one = example("bounding_surface_alpha")[2];
  const Values ratios = one("eta");
  const Values pressures = one("p");
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    const double relative = ratios[i] / critical_slope(33.5);
    ASSERT_NEAR(pressures[i], 300 * std::pow(1 + relative * relative, 0.036 / 0.184 - 1), 0.05);
  }
}

TEST(BoundingSurface, NStiffensWhileMMovesThePathButHardlyTheCurve) {
  const auto at_ocr_4 = [](const std::string& setting) {
    return example("bounding_surface_boston_blue", {setting})[2];
  };
  const Outcome low = at_ocr_4("material.m=0");
  const Outcome high = at_ocr_4("material.m=0.6");
  for (const double strain : {0.005, 0.01, 0.02, 0.05, 0.15}) {
    EXPECT_NEAR(q_at(strain)(high) / q_at(strain)(low), 1, 0.05) << strain;
  }
  EXPECT_LT(high.peak("u"), 0.8 * low.peak("u"));
  EXPECT_GT(q_at(0.01)(at_ocr_4("material.n=3")), 1.1 * q_at(0.01)(at_ocr_4("material.n=1.5")));
}

// Hueckel and Tutumluer (1994).

/// The strain of an isotropic cycle's loading half, and what its unloading half recovers.
struct CycleStrain {
  CycleStrain(const Outcome& one, std::size_t stage, std::string_view column) {
    const Values strains = one(column, stage);
    const double turn = strains[strains.size() / 2];
    total = turn - strains.front();
    elastic = turn - strains.back();
  }
  double total;
  double elastic;
};

constexpr std::size_t low_cycle = 2;
constexpr std::size_t high_cycle = 4;

TEST(CoupledAnisotropy, ElasticStrainIsNearlyUniaxialAndPlasticStrainNearlyIsotropic) {
  const Study study = example("coupled_anisotropy_cycles");
  for (const Outcome& vertical : {study[0], study[2]}) {
    const CycleStrain axial(vertical, low_cycle, "eps_11");
    const CycleStrain lateral(vertical, low_cycle, "eps_22");
    EXPECT_GT(axial.elastic, 7 * lateral.elastic);
    EXPECT_NEAR((axial.total - axial.elastic) / (lateral.total - lateral.elastic), 1, 0.1);
    EXPECT_GT(vertical.end("eps_11"), 1.5 * vertical.end("eps_22"));
  }
  EXPECT_NEAR(study[1].end("eps_22"), study[0].end("eps_11"), 1e-7);
  EXPECT_NEAR(study[1].end("eps_11"), study[1].end("eps_33"), 1e-7);
}

TEST(CoupledAnisotropy, LinearCouplingGivesMoreElasticStrainAtHighPressure) {
  const Study study = example("coupled_anisotropy_cycles");
  EXPECT_GT(CycleStrain(study[2], high_cycle, "eps_11").elastic,
            2 * CycleStrain(study[0], high_cycle, "eps_11").elastic);
  EXPECT_LT(CycleStrain(study[0], high_cycle, "eps_11").total,
            CycleStrain(study[0], low_cycle, "eps_11").total);
}

TEST(CoupledAnisotropy, PlasticAnisotropyFadesFasterThanElastic) {
  const Outcome one = example("coupled_anisotropy_cycles")[0];
  const auto elastic_ratio = [&](std::size_t stage) {
    return CycleStrain(one, stage, "eps_11").elastic / CycleStrain(one, stage, "eps_22").elastic;
  };
  EXPECT_THAT(elastic_ratio(high_cycle) / elastic_ratio(low_cycle),
              testing::AllOf(Gt(0.8), Lt(0.95)));
  EXPECT_LT(one.end("theta") / one("theta", low_cycle).back(), 0.5);
}

Values tilts(const std::string& preset) {
  const Outcome one = example("coupled_anisotropy_surface", {"material.preset=" + preset}, true)[0];
  Values angles;
  for (const Snapshot& moment : one.result.moments) {
    angles.push_back(moment.values.at(find_column(*one.result.model, "theta").value_or(0)));
  }
  return angles;
}

TEST(CoupledAnisotropy, IsotropicLoadingTurnsTheSurfaceBack) {
  EXPECT_FALLS(tilts("kaolin"));
  EXPECT_NEAR(tilts("kaolin")[0], 30.63, 0.05);
}

TEST(CoupledAnisotropy, UndrainedPathsDependOnTheCutAndEndNearM) {
  const Study study = example("coupled_anisotropy_undrained");
  EXPECT_THAT(each(study, end_of("eta")), Each(DoubleNear(0.85, 0.02)));
  for (std::size_t i = 0; i < study.size(); i += 2) {
    EXPECT_GT(study[i].result.peak_q, 1.3 * study[i + 1].result.peak_q);
  }
}

TEST(CoupledAnisotropyNotReproduced, TheTiltIs19Then10Then7Degrees) {
  const auto near = [](double degrees) { return DoubleNear(degrees, 0.06); };
  EXPECT_THAT(tilts("kaolin"), ElementsAre(near(30.7), near(21.9), near(12.9), near(10.1)));
  EXPECT_THAT(tilts("kaolin_as_computed"),
              ElementsAre(near(30.7), near(21.5), near(10.8), near(7.2)));
}

TEST(CoupledAnisotropyNotReproduced, TheHigherPressureYieldsSoonerAndAlikeInBothCuts) {
  const auto near = [](double q) { return DoubleNear(q, 1); };
  const auto peak = [](const Outcome& one) { return one.result.peak_q; };
  EXPECT_THAT(each(example("coupled_anisotropy_undrained"), peak, 0, 4),
              ElementsAre(near(108), near(64), near(112), near(75)));
}

// No paper's.

TEST(AllModels, ContractAndEndNearTheSameStressRatioOnOneTest) {
  const Study study = example("compare_models");
  EXPECT_EQ(study.size(), 5);
  EXPECT_THAT(each(study, end_of("u")), Each(Gt(50)));
  EXPECT_THAT(each(study, end_of("eta")), Each(DoubleNear(1.35, 0.07)));
}

}  // namespace
}  // namespace clayplane::test
