// What the verification of the continuum models shares.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <numbers>

#include "tests/support/paths.hpp"

namespace clayplane::testing {

/// For closed forms, which hold far better than the default tolerance.
inline const Options exacting{.tolerance = 1e-12};

/// Constant volume with all strains given.
constexpr Vector6 undrained_strain(double axial) { return {axial, -axial / 2, -axial / 2}; }

/// q/p of Mohr-Coulomb in triaxial compression (w = 1) or extension (w = -1).
inline double triaxial_slope(double phi, double w) {
  const double sine = std::sin(phi * std::numbers::pi / 180);
  return 6 * sine / (3 - w * sine);
}

inline double parameter(const Material& material, const char* name) {
  return std::get<double>(material.parameters().at(name));
}

struct Reference {
  double computed;
  double expected;
  double last_digit = 0;  ///< of the expected value, where its rounding matters
};

/// Reference values are to hold within 0.2 %. The default tolerance gives a tenth of that.
inline void expect_references(std::initializer_list<Reference> references) {
  for (const auto& [computed, expected, last_digit] : references) {
    EXPECT_NEAR(computed, expected, std::max(2e-4 * std::abs(expected), last_digit));
  }
}

}  // namespace clayplane::testing
