// How often random mixed control ends beyond failure, and why. The page of coupled_anisotropy
// quotes these shares.
#include "tests/lab/support.hpp"

namespace clayplane::test::mixed_paths {
namespace {

/// Five legs of up to 2 % strain. In each, every component has an even chance of holding its
/// stress.
std::vector<Stage> random_legs(testing::Dice& dice) {
  std::vector<Stage> legs(5, {.test = TestKind::general});
  for (Stage& leg : legs) {
    const Vector6 strain = dice.mostly_shear(dice.uniform(0, 0.02));
    for (std::size_t i = 0; i < 6; ++i) {
      const bool holds = dice.uniform() < 0.5;
      const std::size_t place = (holds ? column::sigma_11 : column::eps_11) + i;
      leg.change.push_back({std::string(common_columns()[place].name), holds ? 0 : strain[i]});
    }
  }
  return legs;
}

/// Percentages of all paths.
struct Failures {
  double all = 0;
  double past_critical_ratio = 0;
};

Failures failures_of(const Material& material) {
  testing::Dice dice(1);
  std::vector<Specimen> specimens;
  for (int path = 0; path < 1000; ++path) {
    InitialState initial = InitialState::isotropic(dice.log_uniform(10, 1000));
    initial.ocr = dice.log_uniform(1, 20);
    specimens.push_back(specimen(material, initial, random_legs(dice)));
  }
  std::vector<SpecimenResult> results(specimens.size());
  Laboratory().run(specimens, {.curve = false}, results);
  Failures found;
  for (const SpecimenResult& result : results) {
    if (result.ok()) continue;
    EXPECT_EQ(result.status, Status::beyond_failure);
    found.all += 0.1;
    if (result.end[column::q] > parameters_of(material)["M"] * result.end[column::p]) {
      found.past_critical_ratio += 0.1;
    }
  }
  return found;
}

TEST(MixedPaths, FailOftenInAClayThatIsStiffEnoughToPassItsPeak) {
  const Material kaolin("coupled_anisotropy", "kaolin");
  const Failures stiff = failures_of(kaolin);
  EXPECT_NEAR(stiff.all, 30, 1);
  EXPECT_NEAR(stiff.past_critical_ratio, 24, 1);
  EXPECT_NEAR(failures_of(kaolin.with({{"shear_modulus", 2500.0}})).all, 9, 1);

  const Failures cam_clay = failures_of(
      Material("cam_clay", "", {{"lambda", 0.423}, {"kappa", 0.0177}, {"e0", 4.18}, {"M", 0.85}}));
  EXPECT_NEAR(cam_clay.all, 16, 1);
  EXPECT_EQ(cam_clay.past_critical_ratio, cam_clay.all);
}

}  // namespace
}  // namespace clayplane::test::mixed_paths
