// Short ways to take one point along a path.
#pragma once

#include <gtest/gtest.h>

#include <cmath>

#include "clayplane/batch.hpp"
#include "tests/support/controls.hpp"

namespace clayplane::testing {

inline InitialState isotropic(double p, std::optional<double> pc = {},
                              std::optional<double> void_ratio = {}) {
  return {.stress = {p, p, p, 0, 0, 0}, .pc = pc, .void_ratio = void_ratio};
}

/// One committed point and its total strain.
class Specimen {
 public:
  Specimen(const Material& material, const InitialState& initial, const Options& options = {})
      : batch(material, 1, initial, options) {}

  /// Applies b in equal increments, and stops at the first that fails.
  Status try_load(const Control* control, Vector6 b, int increments = 1) {
    for (double& component : b) component /= increments;
    for (int i = 0; i < increments; ++i) {
      if ((control != nullptr ? batch.update(*control, b) : batch.update(b)) != 0) break;
      const std::vector<double> taken = batch.strain_increment();
      for (std::size_t j = 0; j < 6; ++j) strain[j] += taken[j];
      batch.commit();
      if (std::abs(deviator()) > std::abs(peak)) peak = deviator();
    }
    return batch.status()[0];
  }
  Specimen& load(const Control& control, const Vector6& b, int increments = 1) {
    EXPECT_EQ(name(try_load(&control, b, increments)), "ok");
    return *this;
  }
  Specimen& strain_by(const Vector6& change, int increments = 1) {
    EXPECT_EQ(name(try_load(nullptr, change, increments)), "ok");
    return *this;
  }
  Specimen& press_to(double pressure) {
    const double change = pressure - p();
    return load(all_stresses, {change, change, change, 0, 0, 0});
  }

  [[nodiscard]] Tensor<double> stress() const { return tensor_at(batch.stress().data()); }
  [[nodiscard]] double p() const { return mean(stress()); }
  [[nodiscard]] double q() const { return std::sqrt(q_squared(stress())); }
  /// sigma_11 - (sigma_22 + sigma_33)/2
  [[nodiscard]] double deviator() const { return 1.5 * (stress()[0] - p()); }
  [[nodiscard]] double eps_v() const { return strain[0] + strain[1] + strain[2]; }
  double operator[](std::string_view variable) const { return batch.variable(variable)[0]; }

  Batch batch;
  Vector6 strain{};
  double peak = 0;  ///< the deviator of largest size at the end of an increment
};

}  // namespace clayplane::testing

#define EXPECT_CLOSE(actual, expected, relative) \
  EXPECT_NEAR(actual, expected, std::abs(expected) * (relative))
