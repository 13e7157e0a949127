#include <gtest/gtest.h>

#include <cmath>

#include "clayplane/error.hpp"
#include "tests/support/cam_clay_path.hpp"
#include "tests/support/paths.hpp"

namespace clayplane::testing {
namespace {

TEST(CamClay, ClosedFormGivesThePublishedPointsOfTheStandardWorkload) {
  EXPECT_NEAR(StandardWorkload::exact(0.001).p, 199.243210, 1e-6);
  EXPECT_NEAR(StandardWorkload::exact(0.001).q, 13.732111, 1e-6);
  EXPECT_NEAR(StandardWorkload::exact(0.01).p, 163.912690, 1e-6);
  EXPECT_NEAR(StandardWorkload::exact(0.01).q, 87.104578, 1e-6);
  EXPECT_NEAR(StandardWorkload::exact(0.1).p, 115.003403, 1e-6);
  EXPECT_NEAR(StandardWorkload::exact(0.1).q, 114.836347, 1e-6);
}

TEST(CamClay, FollowsTheUndrainedClosedFormAlongTheWholePath) {
  Specimen clay(StandardWorkload::material(), StandardWorkload::initial());
  double worst = 0;
  for (int i = 1; i <= StandardWorkload::increments; ++i) {
    clay.strain_by(StandardWorkload::increment);
    worst = std::max(worst, StandardWorkload::error(clay.strain[0], clay.p(), clay.q()));
  }
  RecordProperty("worst", std::to_string(worst * 1e6));
  EXPECT_LT(worst, 1e-5);
}

TEST(CamClay, CellControlGivesTheSameUndrainedPath) {
  Specimen clay(StandardWorkload::material(), StandardWorkload::initial());
  clay.load(undrained, {0.01});
  EXPECT_LT(StandardWorkload::error(0.01, clay.p(), clay.q()), 1e-5);
}

TEST(CamClay, LargeVolumeChangesInOneIncrement) {
  const auto pressure_after = [](double p, double volume_change, int increments) {
    const double each = volume_change / 3;
    return Specimen(StandardWorkload::material(), isotropic(p, 200, 1))
        .strain_by({each, each, each}, increments)
        .p();
  };
  EXPECT_CLOSE(pressure_after(200, 0.03, 1), 269.972, 1e-5);
  EXPECT_CLOSE(pressure_after(200, -0.03, 1), 44.626, 3e-5);
  EXPECT_CLOSE(pressure_after(100, 0.03, 1), 235.024, 1e-5);
  EXPECT_CLOSE(pressure_after(100, 0.03, 1000), 235.024, 1e-5);
}

TEST(CamClay, DrainedStrainsUnderStressControlAreExact) {
  const Material material("cam_clay", "",
                          {{"M", 1.2}, {"lambda", 0.077}, {"kappa", 0.0066}, {"nu", 0.3}});
  Specimen clay(material, isotropic(200, 200, 0.788));
  for (const double exact : {0.008553, 0.028385, 0.064722, 0.185803}) {
    clay.load(all_stresses, {387.387 / 4});
    EXPECT_CLOSE(clay.strain[0], exact, 1e-4);
  }
}

TEST(CamClay, NeedsAVoidRatio) {
  EXPECT_THROW(Batch(StandardWorkload::material(), 1, isotropic(200)), InputError);
  EXPECT_EQ(Specimen(StandardWorkload::material().with({{"e0", 0.8}}), isotropic(200))["e"], 0.8);
}

}  // namespace
}  // namespace clayplane::testing
