#include <gmock/gmock.h>

#include <cmath>

#include "clayplane/error.hpp"
#include "integration/batch/batch_implementation.hpp"
#include "integration/kernels/registry.hpp"
#include "integration/multiplane/plane_kernel.hpp"
#include "planes/assembly.hpp"
#include "planes/cementation.hpp"
#include "planes/orientations.hpp"
#include "tests/support/paths.hpp"

namespace clayplane::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Material ariake(const Settings& settings) { return Material("multiplane", "ariake", settings); }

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

TEST(Orientations, RingsIntegrateAboutAxisOne) {
  const OrientationSet set = OrientationSet::rings(48);
  for (const int degree : {0, 2, 40, 94}) {
    EXPECT_NEAR(moment(set, {1, 0, 0}, degree), 1.0 / (degree + 1), 1e-14);
  }
}

TEST(Cementation, FollowsTheCementContentLaws) {
  const Material material = ariake({{"cement", 9.0}, {"phi_max", 50.0}, {"b_f", 0.2}});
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
        Material("multiplane", "singapore", {{"cement", 10.0}});
      },
      ThrowsMessage<InputError>(HasSubstr("b_kappa is missing")));
  EXPECT_THAT(
      [] {
        ariake({{"cement", 9.0}, {"xi_n", 40.0}});
      },
      ThrowsMessage<InputError>(HasSubstr("must be below 1/c_p")));
  EXPECT_THAT([] { Batch(ariake({}), 1, isotropic(8000)); },
              ThrowsMessage<InputError>(HasSubstr("critical void ratio reaches zero at 725")));
  EXPECT_THAT(
      [] {
        Batch(ariake({}), 1, {.stress = {600, 10, 10}});
      },
      ThrowsMessage<InputError>(HasSubstr("cannot reach the initial stress")));
}

/// A point in which planes slip, close and lose their bonds, and one further sweep of it.
class OneSweep {
 public:
  explicit OneSweep(const Settings& settings)
      : clay_(ariake(settings), isotropic(200), {.isa = Isa::scalar}) {
    clay_.load(drained, {0.02, 0, 0, 20, -10, 15});
  }

  struct Result {
    multiplane::Response response;
    std::vector<double> planes;
  };

  [[nodiscard]] Result by(Isa isa, const Vector6& change) const {
    const Points& points = clay_.batch.implementation().points;
    const ContactLaw law = multiplane::law_of(points.constants.data());
    const multiplane::Head head = multiplane::head_of(points.committed.data());
    Vector6 stress = head.swept_stress;
    for (std::size_t i = 0; i < 6; ++i) stress[i] += change[i];
    const PlaneLoad load = multiplane::plane_load(law, head, stress, head.swept_density, 1e-6);
    const PlaneArrays& arrays = points.engine.planes()->arrays();
    std::vector<double> planes(4 * arrays.padded);
    SweepSums sums;
    static_cast<const PlaneKernel&>(find_kernel(points.engine.model(), isa))
        .sweep({&law, &load, &arrays, points.committed.data() + multiplane::head_slots,
                planes.data(), 0, arrays.padded},
               sums);
    EXPECT_TRUE(sums.feasible);
    return {multiplane::assemble(law, sums, head.frame, false), planes};
  }

 private:
  Specimen clay_;
};

template <class Values>
void expect_alike(const Values& actual, const Values& expected, double tolerance) {
  double size = 0;
  for (const double value : expected) size = std::max(size, std::abs(value));
  for (std::size_t i = 0; i < expected.size(); ++i) {
    ASSERT_NEAR(actual[i], expected[i], tolerance * size) << "entry " << i;
  }
}

TEST(Sweep, EveryInstructionSetAgreesWithScalarAtAnyCount) {
  for (const double count : {32.0, 33.0, 39.0, 61.0, 137.0, 256.0}) {
    for (const double cement : {0.0, 9.0}) {
      const OneSweep sweep(
          {{"orientations", count}, {"cement", cement}, {"fabric_anisotropy", 0.2}});
      const Vector6 change{1, -0.2, 0.1, 0.3, 0.1, -0.2};
      const OneSweep::Result scalar = sweep.by(Isa::scalar, change);
      for (const Isa isa : available_isas()) {
        SCOPED_TRACE(std::string(name(isa)) + " " + std::to_string(count));
        const OneSweep::Result vector = sweep.by(isa, change);
        expect_alike(vector.response.strain, scalar.response.strain, 1e-10);
        expect_alike(vector.response.compliance, scalar.response.compliance, 1e-10);
        expect_alike(vector.response.by_friction, scalar.response.by_friction, 1e-10);
        for (std::size_t i = 0; i < scalar.planes.size(); ++i) {
          ASSERT_NEAR(vector.planes[i], scalar.planes[i], 1e-10 * std::abs(scalar.planes[i]));
        }
      }
    }
  }
}

TEST(Sweep, ComplianceIsTheDerivativeOfTheStrainAndIsNotSymmetric) {
  for (const double cement : {0.0, 9.0}) {
    const OneSweep sweep(
        {{"cement", cement}, {"fabric_anisotropy", 0.3}, {"bedding", Vector3{2, 1, -1}}});
    const Vector6 change{0.01, 0, 0, 0.002, -0.001, 0.0015};
    Matrix6 differences;
    for (std::size_t j = 0; j < 6; ++j) {
      Vector6 up = change;
      Vector6 down = change;
      up[j] += 1e-7;
      down[j] -= 1e-7;
      const Vector6 high = sweep.by(Isa::scalar, up).response.strain;
      const Vector6 low = sweep.by(Isa::scalar, down).response.strain;
      for (std::size_t i = 0; i < 6; ++i) differences[6 * i + j] = (high[i] - low[i]) / 2e-7;
    }
    const Matrix6 compliance = sweep.by(Isa::scalar, change).response.compliance;
    expect_alike(compliance, differences, 3e-4);
    EXPECT_GT(std::abs(compliance[1] - compliance[6]), 0.01 * compliance[0]);
  }
}

}  // namespace
}  // namespace clayplane::testing
