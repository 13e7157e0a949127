// Cases whose plain numbers would mislead, run as a user runs them.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "clayplane/run.hpp"

namespace clayplane::test::misleading {
namespace {

using ::testing::AllOf;
using ::testing::DoubleNear;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

Result run_case(const std::string& name, std::vector<std::string> overrides = {}) {
  return run(CLAYPLANE_SOURCE_DIR "/tests/examples/cases/" + name + ".toml",
             {.overrides = std::move(overrides)});
}

TEST(MisleadingCases, APcBelowPThatIsKeptGivesNoWarning) {
  const Result result = run_case("tilted_pc");
  EXPECT_NEAR(result.curves["pc"][0], 120, 1e-9);
  EXPECT_THAT(result.warnings, ::testing::IsEmpty());
}

TEST(MisleadingCases, CyclesThatRatchetAwayFromTheirTargetEndAtTheLimitOfStrain) {
  const Result result = run_case("cyclic_runaway");
  EXPECT_EQ(result.failed, 1);
  EXPECT_THAT(result.summary.column("status").texts, ElementsAre("strain_limit"));
  EXPECT_THAT(result.summary["eps_11"], ElementsAre(DoubleNear(-1, 1e-9)));
  EXPECT_LT(result.summary["cycle"][0], 100);
  EXPECT_EQ(result.summary["cycles_to_failure"], result.summary["cycle"]);
}

TEST(MisleadingCases, TensionWithoutCohesionIsWarnedOf) {
  const Result result = run_case("coupled_tension");
  EXPECT_LT(result.summary["sigma_33"][0], -1000);
  EXPECT_THAT(result.warnings, ElementsAre(AllOf(HasSubstr("tension"), HasSubstr("stage 1"))));
}

TEST(MisleadingCases, AnUnconfinedTestNeedsASuctionUnlessTheClayIsCemented) {
  const std::string text = R"(
    material = { model = "multiplane", preset = "ariake", cement = 9 }
    stage = { test = "unconfined" }
    output = { report = false, details = 0 })";
  const Result cemented = run_text(text);
  EXPECT_EQ(cemented.failed, 0);
  EXPECT_NEAR(cemented.summary["qu"][0], std::ranges::max(cemented.curves["q"]), 0.5);
  EXPECT_GT(cemented.summary["qu"][0], 100);
  EXPECT_THAT([&] { run_text(text, {.overrides = {"material.cement=0"}}); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("needs p, the suction")));
}

TEST(MisleadingCases, StrengthsAndThePeakComeFromTheShearingStage) {
  const Result result = run_case("k0_then_shear");
  EXPECT_THAT(result.summary["peak_q"], Each(DoubleNear(233, 1)));
  std::vector<double> largest(2);
  for (std::size_t row = 0; row < result.curves.rows; ++row) {
    if (result.curves["stage"][row] != 3) continue;
    double& q = largest.at(static_cast<std::size_t>(result.curves["specimen"][row]));
    q = std::max(q, std::abs(result.curves["deviator"][row]));
  }
  EXPECT_GT(largest[0], 1.1 * largest[1]);
  EXPECT_THAT(result.summary["su"],
              ElementsAre(DoubleNear(largest[0] / 2, 0.05), DoubleNear(largest[1] / 2, 0.05)));
}

TEST(MisleadingCases, OverconsolidationMattersToTheSampledStrength) {
  const Result result =
      run_case("k0_then_shear_sampled", {"vary.samples=20", "output.curves=none"});
  const std::vector<double>& ocr = result.summary["ocr_before_shear"];
  const std::vector<double>& su = result.summary["su"];
  const auto [least, most] = std::ranges::minmax_element(ocr);
  EXPECT_NEAR(ocr[0], result.summary["stage.2.until.ocr"][0], 1e-6);
  EXPECT_GT(su.at(least - ocr.begin()), 1.1 * su.at(most - ocr.begin()));
}

}  // namespace
}  // namespace clayplane::test::misleading
