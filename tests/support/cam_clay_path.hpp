// The standard workload, for tests and benchmarks: normally consolidated Cam-clay, undrained, with
// all six strains given, in 1000 increments to 10 % axial strain.
#pragma once

#include <algorithm>
#include <cmath>

#include "clayplane/material.hpp"

namespace clayplane::testing {

struct StandardWorkload {
  static constexpr double lambda = 0.2, kappa = 0.04, slope = 1, nu = 0.3, e0 = 1, p0 = 200;
  static constexpr int increments = 1000;
  static constexpr Vector6 increment{1e-4, -5e-5, -5e-5, 0, 0, 0};

  static Material material() {
    return Material("cam_clay", "",
                    {{"lambda", lambda}, {"kappa", kappa}, {"M", slope}, {"nu", nu}});
  }
  static InitialState initial() { return {.stress = {p0, p0, p0, 0, 0, 0}, .void_ratio = e0}; }

  struct Invariants {
    double p, q;
  };

  /// The closed form, solved for the stress ratio by bisection.
  static Invariants exact(double axial_strain) {
    constexpr double plastic = 1 - kappa / lambda;
    constexpr double shear_ratio = 1.5 * (1 - 2 * nu) / (1 + nu);
    double low = 0;
    double high = slope;
    for (int i = 0; i < 60; ++i) {
      const double eta = (low + high) / 2;
      const double angle = std::atan(eta / slope);
      const double strain =
          kappa * plastic / slope * (std::log((slope + eta) / (slope - eta)) - 2 * angle) +
          kappa / (3 * shear_ratio) * (eta - 2 * plastic * (eta - slope * angle));
      (strain / (1 + e0) < axial_strain ? low : high) = eta;
    }
    const double p = p0 * std::pow(slope * slope / (slope * slope + low * low), plastic);
    return {p, low * p};
  }

  /// The distance from the closed form in the p-q plane, over the size of the exact stress.
  static double error(double axial_strain, double p, double q) {
    const Invariants right = exact(axial_strain);
    return std::hypot(p - right.p, q - right.q) / std::hypot(right.p, right.q);
  }
};

}  // namespace clayplane::testing
