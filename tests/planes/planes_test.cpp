#include <gmock/gmock.h>

#include <cmath>

#include "clayplane/error.hpp"
#include "core/model.hpp"
#include "planes/cementation.hpp"
#include "planes/orientations.hpp"
#include "tests/support/paths.hpp"

namespace clayplane::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Material ariake_with(const Settings& settings) {
  return Material("multiplane", "ariake", settings);
}

/// The mean of (n . d)^degree, which is 1/(degree + 1) for any unit d.
double moment(const OrientationSet& set, const Vector3& d, int degree) {
  double sum = 0;
  for (std::size_t i = 0; i < set.size(); ++i) {
    const Vector3 n = set.normal(i);
    sum += set.weight(i) * std::pow(n[0] * d[0] + n[1] * d[1] + n[2] * d[2], degree);
  }
  return sum;
}

TEST(Orientations, AnyCountIntegratesLowDegreesExactlyWithWeightsNearEqual) {
  std::vector<std::size_t> counts{1000, 4097, most_orientations};
  for (std::size_t count = fewest_orientations; count <= 260; ++count) counts.push_back(count);
  for (const std::size_t count : counts) {
    const OrientationSet set = OrientationSet::spiral(count);
    ASSERT_GE(set.exact_degree(), count >= 256 ? 14 : 4);
    for (const int degree : {0, 2, set.exact_degree()}) {
      EXPECT_NEAR(moment(set, {0.48, -0.6, 0.64}, degree), 1.0 / (degree + 1), 1e-12) << count;
    }
    for (std::size_t i = 0; i < count; ++i) ASSERT_NEAR(set.weight(i) * count, 1, 0.5) << count;
  }
}

TEST(Orientations, ATurnedSetIsAsExactAndStaysOnTheHemisphere) {
  const OrientationSet plain = OrientationSet::spiral(256);
  const OrientationSet set = OrientationSet::spiral(256, 40);
  EXPECT_NEAR(moment(set, {0.48, -0.6, 0.64}, 14), 1.0 / 15, 1e-12);
  EXPECT_GT(std::abs(moment(set, {1, 0, 0}, 200) / moment(plain, {1, 0, 0}, 200) - 1), 0.01);
  for (std::size_t i = 0; i < set.size(); ++i) ASSERT_GE(set.normal(i)[0], 0);
}

TEST(Orientations, RingsIntegrateAboutAxisOne) {
  const OrientationSet set = OrientationSet::rings(48);
  for (const int degree : {0, 2, 40, 94}) {
    EXPECT_NEAR(moment(set, {1, 0, 0}, degree), 1.0 / (degree + 1), 1e-14);
  }
}

TEST(Cementation, FollowsTheCementContentLaws) {
  const Material material = ariake_with({{"cement", 9.0}, {"phi_max", 50.0}, {"b_f", 0.2}});
  const ContactLaw law = multiplane::contact_law(parameters_of(material));
  EXPECT_CLOSE(3 * 4.44 / law.stiffness, 0.0222947, 1e-5);
  EXPECT_CLOSE(law.bonding_pressure, 159.481, 1e-5);
  EXPECT_CLOSE(law.cohesion, 83.3329, 1e-5);
  EXPECT_CLOSE(std::atan(law.tan_phi) * 180 / M_PI, 48.3470, 1e-5);
  EXPECT_CLOSE(law.critical_void_ratio, 3.32871, 1e-5);
  EXPECT_EQ(multiplane::contact_law(parameters_of(material.with({{"c", 20.0}}))).cohesion, 20);
}

TEST(Cementation, SaysWhatIsMissingOrImpossible) {
  EXPECT_THAT(
      [] {
        Settings untreated = Material("multiplane", "singapore").parameters();
        untreated.erase("b_kappa");
        untreated["cement"] = 10.0;
        Material("multiplane", "", untreated);
      },
      ThrowsMessage<InputError>(HasSubstr("b_kappa is missing")));
  EXPECT_THAT(
      [] {
        ariake_with({{"cement", 9.0}, {"xi_n", 40.0}});
      },
      ThrowsMessage<InputError>(HasSubstr("must be below 1/c_p")));
  EXPECT_THAT([] { Batch(ariake_with({}), 1, isotropic(8000)); },
              ThrowsMessage<InputError>(HasSubstr("critical void ratio reaches zero at 725")));
  EXPECT_THAT(
      [] {
        Batch(ariake_with({}), 1, {.stress = {600, 10, 10}});
      },
      ThrowsMessage<InputError>(HasSubstr("cannot reach the initial stress")));
}

}  // namespace
}  // namespace clayplane::testing
