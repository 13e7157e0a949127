// Results that leave what their model can mean.
#include <gmock/gmock.h>

#include <numbers>

#include "tests/lab/support.hpp"

namespace clayplane::test::beyond_model {
namespace {

using namespace column;
using enum Drainage;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

const Recording summary_only{.curve = false, .cycles = false};

TEST(Warnings, NameTheStageInWhichAClayWithoutCohesionIsInTension) {
  const Stage rest{.test = TestKind::isotropic, .until = {{"p", 200}}};
  // Elastic at constant p, so sigma_11 is zero at a deviator of -300 kPa.
  const auto pulled = [&](double stress) {
    const Stage back = triaxial(undrained, {{"deviator", 0}});
    return run(standard({rest, triaxial(undrained, {{"deviator", stress}}), back}, 8),
               summary_only);
  };
  EXPECT_THAT(pulled(-299).warnings, IsEmpty());
  EXPECT_THAT(pulled(-301).warnings, ElementsAre(HasSubstr("tensile in stage 2")));

  const Stage shear{
      .test = TestKind::simple_shear, .drainage = undrained, .until = {{"tau_12", 201}}};
  EXPECT_THAT(run(standard({shear}, 8)).warnings, ElementsAre(HasSubstr("tensile in stage 1")));
}

TEST(Warnings, SeeTensionThatComesAndGoesWithinOneIncrement) {
  const SpecimenResult result =
      run(standard({triaxial(undrained, {{"eps_11", -0.3}})}, 8), summary_only);
  EXPECT_GT(result.end[sigma_11], 100);
  EXPECT_THAT(result.warnings, ElementsAre(HasSubstr("tensile")));
}

TEST(Warnings, AllowTensionInCementedClay) {
  const SpecimenResult result = run(
      specimen(ariake(12), InitialState::isotropic(20), {triaxial(drained, {{"sigma_11", -10}})}));
  EXPECT_TRUE(result.ok());
  EXPECT_THAT(result.warnings, IsEmpty());
}

TEST(Warnings, TellOfACementContentBeyondThePresetsData) {
  const auto warnings = [](double cement) {
    return run(specimen(ariake(cement), InitialState::isotropic(100),
                        {triaxial(drained, {{"q", 10}})}))
        .warnings;
  };
  EXPECT_THAT(warnings(18), IsEmpty());
  EXPECT_THAT(warnings(30), ElementsAre(HasSubstr("beyond the data")));
  EXPECT_EQ(warnings(30), warnings(50));
}

TEST(Warnings, PassOnWhatTheModelSaysOfTheFinalState) {
  const Material clay = ariake(12).with({{"damage", "local"}, {"damage_limit", infinity}});
  const auto warnings = [&](double strain) {
    return run(specimen(clay, InitialState::isotropic(100),
                        {triaxial(drained, {{"eps_11", strain}})}))
        .warnings;
  };
  EXPECT_THAT(warnings(0.001), IsEmpty());
  EXPECT_THAT(warnings(0.1), ElementsAre(HasSubstr("depends on the set of planes")));
}

TEST(Warnings, SayThatPcIsOverriddenOnlyIfItIs) {
  const InitialState initial{.stress = {200, 120, 120, 0, 0, 0}, .pc = 120};
  const Stage stage = triaxial(undrained, {{"eps_11", 0.01}});
  EXPECT_THAT(run(specimen(Material("coupled_anisotropy", "kaolin"), initial, {stage})).warnings,
              IsEmpty());
  EXPECT_THAT(run(specimen(ariake(0), initial, {stage})).warnings,
              ElementsAre(HasSubstr("normally consolidated at p")));
}

TEST(StrainLimit, EndsRepeatedLoadsThatRunAway) {
  const Material clay("double_surface", "mixture", {{"g_p0", 670.0}});
  const Stage cycles{.drainage = undrained,
                     .until = {{"eps_11", 0.05}},
                     .cycle = Cycle{"deviator", {60, -60}},
                     .cycles = 100};
  const SpecimenResult result = run(specimen(clay, InitialState::isotropic(200), {cycles}));
  EXPECT_EQ(status_name(result), "strain_limit");
  EXPECT_NEAR(result.end[eps_11], -largest_strain, 1e-9);
  EXPECT_EQ(result.shear[shear_column::cycles_to_failure], result.cycles.size() + 1);
  EXPECT_THAT(describe_ending(result),
              HasSubstr("cycle " + std::to_string(result.cycles.size() + 1)));

  std::vector<double> loads(200, 60);
  for (std::size_t i = 1; i < loads.size(); i += 2) loads[i] = -60;
  const Stage file{.drainage = undrained, .history = history({"deviator"}, loads)};
  EXPECT_EQ(run(specimen(clay, InitialState::isotropic(200), {file})).ending, Ending::strain_limit);
}

TEST(StrainLimit, SparesCyclesOfAStrainThatIsAskedFor) {
  EXPECT_TRUE(run(standard({{.drainage = undrained, .cycle = Cycle{"eps_11", {1, -1}}}})).ok());
}

TEST(Damping, OfVirginLoadingAndElasticUnloadingIsUnderThatOfATriangle) {
  // With straight branches the loop is a triangle, whose damping is its plastic share over pi.
  const Stage cycle{.test = TestKind::isotropic, .cycle = Cycle{"p", {200.2, 200}}};
  EXPECT_NEAR(run(standard({cycle})).cycles[0][cycle_column::damping], 0.8 / std::numbers::pi,
              2e-3);
}

}  // namespace
}  // namespace clayplane::test::beyond_model
