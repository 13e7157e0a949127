// From the planes back to the point: the equations of one substep, linearised at a guess.
//
// The unknowns are the change of stress and the damaging slip D. The equations are
//
//   strain of the planes (stress, e/e_c, D, deps_d) = strain of the point
//   D = min(Gamma, L deps_d)
//
// where e/e_c follows from p and the volume, and deps_d from the point's strain.
#pragma once

#include "planes/algebra.hpp"
#include "planes/plane_load.hpp"
#include "planes/sweep.hpp"

namespace clayplane::multiplane {

/// What a substep does to the point.
template <int N>
struct Change {
  Coordinates<N> stress = Coordinates<N>::Zero();
  Coordinates<N> strain = Coordinates<N>::Zero();
  double damage = 0;  ///< D

  friend Change operator+(const Change& a, const Change& b) {
    return {a.stress + b.stress, a.strain + b.strain, a.damage + b.damage};
  }
  friend Change operator-(const Change& a, const Change& b) {
    return {a.stress - b.stress, a.strain - b.strain, a.damage - b.damage};
  }
  friend Change operator*(double k, const Change& a) {
    return {k * a.stress, k * a.strain, k * a.damage};
  }
};

/// deps_d of a substep's strain; never zero.
template <int N>
double shear_step_of(const Coordinates<N>& strain) {
  return std::max(shear_measure_of<N>(strain), least_shear_step);
}

/// Near a guess, a further strain x takes the further stress offset + stiffness x.
template <int N>
struct Linearisation {
  Coordinates<N> residual;  ///< the strain that the planes fell short by
  Operator<N> stiffness;
  Coordinates<N> offset;
  /// The stress that stands for the error of the planes' strain. The residual is free of that
  /// error.
  Coordinates<N> error;
  /// D needs to change by damage_offset, and by these times the further stress and strain.
  double damage_offset;
  Coordinates<N> damage_by_stress;
  Coordinates<N> damage_by_strain;
  double damage_stability;  ///< 1 less the derivative of min(Gamma, L deps_d) by D
  double leading_rate;      ///< Gamma of the true rates at the end, if the defect was summed
  /// The equations' determinant at a given strain has the sign that it has for elastic planes.
  bool keeps_orientation;
};

/// From the sums of a sweep to `end` under `load`. The planes were to make the strain `wanted`.
/// N = 6 also takes rings, and averages them about their axis.
template <int N>
Linearisation<N> linearise(const ContactLaw& law, const PlaneLoad& load, const LoadEnd& end,
                           const Change<N>& guess, const Coordinates<N>& wanted,
                           const SweepSums& sums, bool rings);

/// The elastic stiffness if every plane had the normal stress p. It is diagonal.
template <int N>
Operator<N> isotropic_stiffness(const ContactLaw& law, double p) {
  const double normal = law.stiffness * std::max(p, law.stress_floor);
  Operator<N> stiffness = 5 * normal / (2 + 3 * law.shear_compliance) * Operator<N>::Identity();
  stiffness(0, 0) = normal;
  return stiffness;
}

}  // namespace clayplane::multiplane
