// A continuum model's normals and moduli, against central differences of its yield functions.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "integration/continuum/plastic_rate.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/point.hpp"

namespace clayplane::testing {

inline Tensor<double> unit_tensor(std::size_t i) {
  Tensor<double> unit = Tensor<double>::zero();
  unit[i] = 1;
  return unit;
}

/// The derivative of f(state) along the rates of the first slots.
template <std::size_t size, class Function>
double along(const std::vector<double>& y, const double (&rates)[size], const Function& f) {
  const auto at = [&](double step) {
    std::vector<double> moved = y;
    for (std::size_t i = 0; i < size; ++i) moved[i] += step * rates[i];
    return f(moved.data());
  };
  double largest = 0;
  for (std::size_t i = 0; i < size; ++i) {
    largest = std::max(largest, std::abs(rates[i]) / (i < 6 ? y[0] : std::abs(y[i]) + 0.01));
  }
  if (largest == 0) return 0;
  const double step = 1e-6 / largest;
  return (at(step) - at(-step)) / (2 * step);
}

/// df = normal : dsig - hardening dL, where f(y, i) is the function of surface i. The point
/// must be on the first surface.
template <class Model, class Function>
void expect_consistent(const Point& point, const Function& f) {
  constexpr std::size_t count = Model::mechanism_count;
  const double* k = point.k.data();
  const auto local = linearised<Model>(k, point.y.data(), Tensor<double>::zero());
  ASSERT_NEAR(local.mechanisms[0].yield.value / local.mechanisms[0].yield.scale, 0, 1e-8);
  double rates[integrated_count<Model>()];
  for (std::size_t i = 0; i < count; ++i) {
    const auto surface = [&](const double* y) { return f(y, i); };
    const Tensor<double>& normal = local.mechanisms[i].normal;
    for (std::size_t component = 0; component < 6; ++component) {
      const double none[count] = {};
      const Tensor<double> stress = local.stress_rate(unit_tensor(component));
      put_tensor(rates, stress);
      local.harden(k, point.y.data(), none, unit_tensor(component), rates);
      EXPECT_NEAR(along(point.y, rates, surface), dot(normal, stress),
                  2e-8 * std::sqrt(dot(normal, normal) * dot(stress, stress)));
    }
    for (std::size_t j = 0; j < count; ++j) {
      double multipliers[count] = {};
      multipliers[j] = 1;
      put_tensor(rates, Tensor<double>::zero());
      local.harden(k, point.y.data(), multipliers, local.mechanisms[j].flow, rates);
      EXPECT_CLOSE(-along(point.y, rates, surface), local.mechanisms[i].hardening[j], 1e-7);
    }
  }
}

template <class Model>
void expect_consistent(const Point& point) {
  expect_consistent<Model>(point, [&](const double* y, std::size_t i) {
    return Model::yield(point.k.data(), y, i).value;
  });
}

}  // namespace clayplane::testing
