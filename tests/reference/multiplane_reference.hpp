// The multi-plane model written plainly from docs/models/multiplane.md, as a check on the kernels.
//
// It shares no code with them and little method: scalar loops, backward Euler in equal steps, a
// Jacobian by differences, damage that lags by a step, and a product rule for the orientations.
#pragma once

#include <array>
#include <vector>

namespace reference {

using Vector = std::array<double, 6>;  ///< 11, 22, 33, 12, 13, 23; engineering shear strains
using Direction = std::array<double, 3>;

struct Clay {
  double e0, kappa, lambda, s_pi0, phi, k_pR, D, e_cr, xi_n, xi_d;
  double p_b = 0;
  double c = 0;
  double damage_limit = 5;
  bool local_damage = false;
  double damage_focus = 8;
  double bond_drag = 0.01;
  double fabric_anisotropy = 0;  ///< about axis 1
};

Clay ariake(double cement);
Clay singapore();

/// What is held while the strain that is named goes on.
enum class Test {
  strains,              ///< all six are given
  undrained_cell,       ///< eps_11 at constant volume, with equal lateral stresses
  drained_cell,         ///< eps_11, with the other stresses held
  drained_simple_shear  ///< gamma_12, with sigma_11 and the other strains held
};

struct Path {
  double p, pc;
  Test test;
  std::vector<Vector> legs;
};

struct Resolution {
  int latitudes;
  int longitudes;  ///< 1 for an axisymmetric path
  int steps;       ///< in each leg
};

struct Result {
  double first_void_ratio = 0;
  double void_ratio = 0;
  double peak_q = 0;
  Vector stress{};
  double most_slip = 0;
  double least_cohesion = 0;
  std::vector<double> slips;  ///< at the angles asked for, in the 1-2 section
  std::vector<double> cohesions;
};

/// Throws std::runtime_error if a step finds no solution.
Result run(const Clay& clay, const Path& path, const Resolution& resolution,
           const std::vector<double>& angles = {});

/// From that resolution and one with twice the steps, which cancels the error of first order.
Result extrapolated(const Clay& clay, const Path& path, const Resolution& resolution,
                    const std::vector<double>& angles = {});

}  // namespace reference
