// Starting states, refusals, warnings, outlines and rotation.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "clayplane/error.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/point.hpp"

namespace clayplane::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;

/// "field: message", or "accepted".
std::string refusal(const char* model, const char* preset, const Settings& settings,
                    const InitialState& initial = isotropic(90)) {
  try {
    const Point point(Material(model, preset, settings), initial);
  } catch (const InputError& error) {
    return std::string(error.field()) + ": " + error.what();
  }
  return "accepted";
}

std::vector<std::string> warnings(const Material& material, const InitialState& initial) {
  const Point point(material, initial);
  return point.engine.model().warnings(point.view());
}

std::vector<Material> one_of_each() {
  return {Material("cam_clay", "", {{"lambda", 0.2}, {"kappa", 0.04}, {"M", 1.0}, {"e0", 1.0}}),
          Material("double_surface", "fujinomori"), Material("bounding_surface", "boston_blue"),
          Material("coupled_anisotropy", "kaolin")};
}

TEST(DoubleSurface, RefusesImpossibleStarts) {
  const auto black = [](const InitialState& initial) {
    return refusal("double_surface", "black", {}, initial);
  };
  EXPECT_THAT(black({.stress = {300, 100, 100}}), StartsWith("stress: "));
  EXPECT_THAT(black(isotropic(300, 200)), StartsWith("pc: "));
  EXPECT_THAT(black(isotropic(24'000)), StartsWith("p: "));
  EXPECT_THAT(black(isotropic(20'000, 1e6)), StartsWith("void_ratio: "));
}

TEST(DoubleSurface, WidensTheCapToHoldTheInitialShearStress) {
  const Material till("double_surface", "lower_cromer_till");
  EXPECT_NEAR(Specimen(till, {.stress = {350, 175, 175}, .pc = 240})["pc"], 285.77, 0.005);
  EXPECT_EQ(Specimen(till, {.stress = {350, 175, 175}, .pc = 300})["pc"], 300);
  EXPECT_NEAR(Specimen(till, {.stress = {350, 175, 175}, .ocr = 2})["pc"], 2 * 285.77, 0.01);
}

TEST(DoubleSurface, WarnsOfAConcaveSectionAndOfASmallSpacing) {
  const Material till("double_surface", "lower_cromer_till");
  EXPECT_THAT(warnings(till, isotropic(100, 400)), IsEmpty());
  EXPECT_THAT(warnings(till.with({{"phi", 50.0}}), isotropic(100)),
              ElementsAre(HasSubstr("not convex")));
  EXPECT_THAT(warnings(till.with({{"spacing", 1.2}}), isotropic(100, 400)),
              ElementsAre(HasSubstr("spacing of 1.2;")));
}

TEST(BoundingSurface, TakesItsVoidRatioFromTheStateThenE0ThenGamma) {
  const Material boston("bounding_surface", "boston_blue");
  EXPECT_NEAR(Specimen(boston, isotropic(75, 300))["e"], 1.01 + 0.036 * std::log(4), 1e-14);
  EXPECT_EQ(Specimen(boston.with({{"e0", 0.9}}), isotropic(75, 300))["e"], 0.9);
  EXPECT_EQ(Specimen(boston.with({{"e0", 0.9}}), isotropic(75, 300, 0.8))["e"], 0.8);
  EXPECT_THAT(refusal("bounding_surface", "",
                      {{"phi", 30.0}, {"lambda", 0.2}, {"kappa", 0.04}, {"m", 0.0}, {"n", 1.0}}),
              StartsWith("void_ratio: "));
}

TEST(BoundingSurface, OverconsolidationIsMeasuredFromTheSurfaceThroughTheStress) {
  const Material boston("bounding_surface", "boston_blue");
  EXPECT_NEAR(Specimen(boston, {.stress = {200, 100, 120, 10}, .ocr = 4})["R"], 0.25, 1e-12);
  EXPECT_THAT(
      refusal("bounding_surface", "boston_blue", {}, {.stress = {200, 100, 100}, .pc = 140}),
      StartsWith("pc: "));
  EXPECT_THAT(refusal("bounding_surface", "kaolin", {{"alpha", 0.1}}), StartsWith("alpha: "));
  EXPECT_THAT(warnings(boston, isotropic(100)), IsEmpty());
  EXPECT_THAT(warnings(boston.with({{"phi", 50.0}}), isotropic(100)),
              ElementsAre(HasSubstr("phi is 50.0")));
}

TEST(CoupledAnisotropy, SizesItsSurfaceFromSigmaVcPcOrOcr) {
  const Material kaolin("coupled_anisotropy", "kaolin");
  EXPECT_NEAR(Specimen(kaolin, isotropic(90))["c"], 245 * 2.15 / 6, 1e-12);
  EXPECT_NEAR(Specimen(kaolin, isotropic(200, 300))["pc"], 300, 1e-10);
  EXPECT_NEAR(Specimen(kaolin, {.stress = {200, 200, 200}, .ocr = 2})["pc"], 400, 1e-10);
  EXPECT_NEAR(Specimen(kaolin, {.stress = {100, 57.5, 57.5}, .ocr = 2.45})["c"], 245 * 2.15 / 6,
              1e-10);
}

TEST(CoupledAnisotropy, RefusesImpossibleMaterialsAndStarts) {
  const auto kaolin = [](const Settings& settings, const InitialState& initial = isotropic(90)) {
    return refusal("coupled_anisotropy", "kaolin", settings, initial);
  };
  EXPECT_THAT(kaolin({}, isotropic(200)), HasSubstr("yields at an isotropic p of 94.29 kPa"));
  EXPECT_THAT(kaolin({}, isotropic(300, 200)), StartsWith("pc: "));
  EXPECT_THAT(kaolin({}, {.stress = {-1, 30, 30}, .ocr = 2}),
              HasSubstr("across the bedding is -1"));
  EXPECT_THAT(kaolin({{"coupling", "linear"}}, {.stress = {-20, 30, 30}, .ocr = 2}),
              HasSubstr("of any size"));
  EXPECT_THAT(kaolin({{"mu_v", 0.0}}), StartsWith("mu_v: "));
  EXPECT_EQ(kaolin({{"mu_v", 0.0}, {"coupling", "linear"}}), "accepted");
  EXPECT_THAT(kaolin({{"k0", 0.3}}), StartsWith("k0: "));
}

TEST(CoupledAnisotropy, IsAxisymmetricOnlyWithTheBeddingAcrossTheAxis) {
  const auto with_bedding = [](const Vector3& bedding) {
    const Material material("coupled_anisotropy", "kaolin", {{"bedding", bedding}});
    return description_of(material).is_axisymmetric(parameters_of(material));
  };
  EXPECT_TRUE(with_bedding({-2, 0, 0}));
  EXPECT_FALSE(with_bedding({1, 0.1, 0}));
}

/// The distance from the stress to the nearest segment of a line, over p.
double distance(const Outline& line, const Tensor<double>& stress) {
  const double p = mean(stress);
  const double deviator = stress[0] - stress[2];
  double nearest = infinity;
  for (std::size_t i = 1; i < line.p.size(); ++i) {
    const double dx = line.p[i] - line.p[i - 1];
    const double dy = line.deviator[i] - line.deviator[i - 1];
    const double x = p - line.p[i - 1];
    const double y = deviator - line.deviator[i - 1];
    const double t = std::clamp((x * dx + y * dy) / (dx * dx + dy * dy), 0.0, 1.0);
    nearest = std::min(nearest, std::hypot(x - t * dx, y - t * dy));
  }
  return nearest / p;
}

TEST(Outlines, SurfacesPassThroughAYieldingStress) {
  for (const Material& material : one_of_each()) {
    Point point(material, {.stress = {90, 90, 90}, .ocr = 1});
    for (const Vector6& strain : {Vector6{0.02}, Vector6{-0.02, 0.04, 0.04}}) {
      point.strain_by(strain);
      const std::vector<Outline> outlines = point.engine.model().outlines(point.view());
      ASSERT_GE(outlines.size(), 2);
      EXPECT_EQ(outlines.back().name, "critical state");
      for (std::size_t i = 0; i + 1 < outlines.size(); ++i) {
        EXPECT_LT(distance(outlines[i], point.tensor()), 2e-3)
            << material.model() << ": " << outlines[i].name;
      }
    }
  }
}

TEST(Rotate, TurningTheStateTurnsWhatFollows) {
  const Matrix3 rotation{2. / 3, -1. / 3, 2. / 3, 2. / 3, 2. / 3, -1. / 3, -1. / 3, 2. / 3, 2. / 3};
  for (const Material& material :
       {Material("double_surface", "white"),
        Material("coupled_anisotropy", "kaolin", {{"coupling", "linear"}})}) {
    Point plain(material, {.stress = {95, 80, 80, 5}});
    plain.strain_by(first_leg).strain_by(second_leg);
    Point turned = plain;
    put_tensor(turned.y.data(), rotated(rotation, turned.tensor()));
    turned.engine.model().rotate(rotation, turned.y);
    plain.strain_by(second_leg);
    turned.strain_by(to_engineering(rotated(rotation, from_engineering(second_leg.data()))));
    EXPECT_LT(relative_distance(turned.tensor(), rotated(rotation, plain.tensor())), 1e-8);
  }
}

}  // namespace
}  // namespace clayplane::testing
