#include "clayplane/material.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "clayplane/error.hpp"
#include "core/model.hpp"

namespace clayplane {
namespace {

Vector3 bedding_from(const Value& value) {
  const Material clay("coupled_anisotropy", "kaolin", {{"bedding", value}});
  return std::get<Vector3>(clay.parameters().at("bedding"));
}

TEST(Direction, AnAngleTurnsFromAxis1TowardsAxis2) {
  for (int step = -16; step < 16; ++step) {
    const double degrees = 25.0 * step;
    const Vector3 normal = bedding_from(degrees);
    EXPECT_NEAR(normal[0], std::cos(degrees * M_PI / 180), 1e-14) << degrees;
    EXPECT_NEAR(normal[1], std::sin(degrees * M_PI / 180), 1e-14) << degrees;
    EXPECT_EQ(normal[2], 0);
  }
  EXPECT_EQ(bedding_from(90.0), (Vector3{0, 1, 0}));
  EXPECT_EQ(bedding_from(180.0), (Vector3{-1, 0, 0}));
  EXPECT_THROW(bedding_from(infinity), InputError);
  EXPECT_THROW(bedding_from(unset), InputError);
  EXPECT_THROW(bedding_from("vertical"), InputError);
}

TEST(Role, FindsTheValueInForceWhateverItsName) {
  const Material clay("multiplane", "ariake");
  EXPECT_EQ(parameters_of(clay)[ParameterRole::swelling_slope], 0.086);
  const Material direct = clay.with({{"kappa", 0.05}});
  EXPECT_EQ(parameters_of(direct)[ParameterRole::swelling_slope], 0.05);
  EXPECT_TRUE(std::isnan(parameters_of(clay)[ParameterRole::critical_stress_ratio]));
}

TEST(Preset, WarnsWhileItsOwnCementLawsAreTakenBeyondTheirData) {
  const Material clay("multiplane", "ariake", {{"cement", 18.0}});
  EXPECT_EQ(preset_warning(clay), "");
  const Material rich = clay.with({{"cement", 30.0}});
  EXPECT_NE(preset_warning(rich).find("'ariake', which run from 0 to 18 %"), std::string::npos);
  EXPECT_NE(preset_warning(rich.with({{"c", 900.0}})), "");
  EXPECT_EQ(preset_warning(rich.with({{"c", 900.0}, {"b_p2", 0.1}, {"kappa", 0.01}})), "");
  EXPECT_EQ(preset_warning(Material("double_surface", "black")), "");
}

}  // namespace
}  // namespace clayplane
