// One point as plain arrays, for tests that look inside a model.
#pragma once

#include <gtest/gtest.h>

#include <vector>

#include "integration/engine.hpp"

namespace clayplane::testing {

struct Point {
  Point(const Material& material, const InitialState& initial, double tolerance = 1e-10)
      : engine(material, {.tolerance = tolerance}),
        k(engine.constant_count()),
        y(engine.state_size()),
        workspace(engine.workspace_size()) {
    engine.model().derive(parameters_of(material), k);
    engine.start(parameters_of(material), initial, k, y, workspace.data());
  }

  Point& strain_by(const Vector6& strain) {
    std::vector<double> next(y.size());
    EXPECT_EQ(name(engine.advance(view(), strain, next, workspace.data())), "ok");
    y = std::move(next);
    return *this;
  }

  [[nodiscard]] PointView view() const { return {k, y}; }
  [[nodiscard]] Tensor<double> tensor(std::size_t slot = stress_slot) const {
    return tensor_at(&y[slot]);
  }

  Engine engine;
  std::vector<double> k;
  std::vector<double> y;
  std::vector<double> workspace;
};

/// Two legs with every component, the second of which turns back.
inline constexpr Vector6 first_leg{0.012, -0.004, 0.001, 0.008, -0.005, 0.003};
inline constexpr Vector6 second_leg{-0.008, 0.011, 0.006, -0.003, 0.009, 0.006};

}  // namespace clayplane::testing
