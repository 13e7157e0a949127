// The kernels against the plain implementation, also where no value is tabulated.
#include "tests/reference/cases.hpp"
#include "tests/support/traced_test.hpp"

namespace clayplane::testing {
namespace {

const Control& control_of(reference::Test test) {
  static constexpr Control drained_shear = Control::components({true});
  static constexpr const Control* controls[] = {&all_strains, &undrained, &drained, &drained_shear};
  return *controls[static_cast<std::size_t>(test)];
}

/// On 96 rings, or on 1024 planes.
void expect_agreement(const Material& material, const reference::Clay& clay,
                      const reference::Path& path, const reference::Resolution& resolution,
                      double tolerance) {
  const reference::Result expected = reference::extrapolated(clay, path, resolution);
  TracedTest test(material.with({{"orientations", 1024.0}}), isotropic(path.p, path.pc),
                  control_of(path.test), path.legs[0], {},
                  resolution.longitudes == 1 ? Symmetry::axial : Symmetry::none);
  for (std::size_t i = 1; i < path.legs.size(); ++i) test.load(control_of(path.test), path.legs[i]);
  EXPECT_NEAR(test.first_void_ratio, expected.first_void_ratio, 1e-9);
  EXPECT_CLOSE(test.void_ratio(), expected.void_ratio, tolerance);
  EXPECT_CLOSE(test.peak_q, expected.peak_q, tolerance);
  EXPECT_LT(relative_distance(test.stress(), tensor_at(expected.stress.data())), tolerance);
}

TEST(PlainImplementation, AgreesOnEveryAxisymmetricCase) {
  for (const reference::Case& one : reference::cases()) {
    if (!one.is_axisymmetric()) continue;
    SCOPED_TRACE(one.id);
    const Material material(
        "multiplane", one.preset,
        {{"cement", one.cement}, {"damage", one.has_local_damage() ? "local" : "spread"}});
    // The two rules for the orientations differ most where slip is most concentrated.
    const double tolerance = one.has_local_damage() ? 0.015 : one.id == "S3" ? 0.01 : 0.002;
    expect_agreement(material, one.clay(), one.path, {120, 1, 1000}, tolerance);
  }
}

TEST(PlainImplementation, AgreesOnOtherConstantsOfSpreadDamageInExtensionAndReversal) {
  reference::Clay clay = reference::ariake(12);
  clay.damage_focus = 5.5;
  clay.bond_drag = 0.03;
  clay.damage_limit = 3;
  expect_agreement(ariake(12, {{"damage_focus", 5.5}, {"bond_drag", 0.03}, {"damage_limit", 3.0}}),
                   clay, {150, 150, reference::Test::undrained_cell, {{-0.06}, {0.1}}},
                   {120, 1, 1000}, 0.002);
}

TEST(PlainImplementation, AgreesOnAGeneralPathWithAnAnisotropicFabric) {
  reference::Clay clay = reference::ariake(9);
  clay.fabric_anisotropy = 0.4;
  expect_agreement(ariake(9, {{"fabric_anisotropy", 0.4}}), clay,
                   {8,
                    8,
                    reference::Test::strains,
                    {{0.006, 0.004, 0.004}, {0.04, -0.01, -0.03, 0.05, -0.02, 0.01}}},
                   {18, 48, 150}, 0.01);
}

}  // namespace
}  // namespace clayplane::testing
