// Random paths of cemented clay that go well past its peak, for tests and benchmarks.
#pragma once

#include <algorithm>

#include "clayplane/batch.hpp"
#include "tests/support/controls.hpp"
#include "tests/support/samples.hpp"

namespace clayplane::testing {

/// One to three legs with 10 to 15 % strain in all, of Ariake clay with 4 to 18 % cement from
/// p = 200 kPa. Even seeds keep the volume. Odd ones are drained: they keep the mean stress.
class SofteningPath {
 public:
  explicit SofteningPath(std::uint64_t seed) : is_drained_(seed % 2 == 1) {
    Dice dice(seed);
    cement = dice.uniform(4, 18);
    legs_.resize(1 + seed / 2 % 3);
    const double length = dice.uniform(0.10, 0.15) / static_cast<double>(legs_.size());
    for (Vector6& leg : legs_) {
      const Tensor<double> direction = deviator(from_engineering(dice.mostly_shear(1).data()));
      leg = to_engineering((length / shear_measure(direction)) * direction);
    }
  }

  struct Curve {
    Status status = Status::ok;
    std::vector<Tensor<double>> stresses;  ///< after each increment, up to a failure
  };

  [[nodiscard]] Curve follow(Settings settings, int increments_a_leg,
                             double tolerance = Options{}.tolerance) const {
    settings.emplace("cement", cement);
    Batch batch(Material("multiplane", "ariake", settings), 1, InitialState::isotropic(200),
                {.tolerance = tolerance, .threads = 1});
    Curve curve;
    for (Vector6 step : legs_) {
      for (double& component : step) component /= increments_a_leg;
      const Vector6 shears{0, step[1] - step[0], step[2] - step[0], step[3], step[4], step[5]};
      for (int i = 0; i < increments_a_leg; ++i) {
        is_drained_ ? batch.update(constant_p, shears) : batch.update(step);
        curve.status = batch.status()[0];
        if (curve.status != Status::ok) return curve;
        batch.commit();
        curve.stresses.push_back(tensor_at(batch.stress().data()));
      }
    }
    return curve;
  }

  double cement;

 private:
  /// The mean stress, then eps_22 and eps_33 less eps_11, then the shear strains.
  static constexpr Control constant_p = [] {
    Control control = Control::components({true});
    control.stress[1] = control.stress[2] = 1;
    control.strain[6] = control.strain[12] = -1;
    return control;
  }();

  bool is_drained_;
  std::vector<Vector6> legs_;
};

/// The worst distance between two curves, over the largest stress of the second. That one may have
/// a whole multiple of the first's increments.
inline double worst_distance(const SofteningPath::Curve& curve, const SofteningPath::Curve& exact) {
  const std::size_t stride = exact.stresses.size() / curve.stresses.size();
  double worst = 0;
  double largest = 0;
  for (std::size_t i = 0; i < curve.stresses.size(); ++i) {
    const Tensor<double>& stress = exact.stresses[(i + 1) * stride - 1];
    worst = std::max(worst, dot(curve.stresses[i] - stress, curve.stresses[i] - stress));
    largest = std::max(largest, dot(stress, stress));
  }
  return std::sqrt(worst / largest);
}

}  // namespace clayplane::testing
