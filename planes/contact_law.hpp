// The constants, the load and the state of the contact planes, as plain data.
// Equation numbers, here and in kernel/, are those of Zhang, Yin, Hicher and Huang (2013).
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/tensor.hpp"

namespace clayplane {

/// The constants of a multi-plane point.
struct ContactLaw {
  double stiffness;         ///< k
  double shear_compliance;  ///< 1/k_rR
  double stress_floor;      ///< s_min
  double slip_stiffness;    ///< G
  double tan_phi;
  double cot_phi;
  double dilatancy;         ///< D
  double density_exponent;  ///< m
  double lambda;
  double critical_void_ratio;  ///< e_cr, at 100 kPa
  double specific_volume;      ///< 1 + e0
  double closure_index;        ///< c_p
  double intrinsic_cap;        ///< s_pi0
  double bonding_pressure;     ///< p_b
  double cohesion;             ///< c0, before any damage
  double normal_damage;        ///< xi_n
  double shear_damage;         ///< xi_d
  double damage_limit;         ///< L
  double damage_focus;         ///< the exponent on g
  double drag;                 ///< b c0/tan phi, kPa
  double fabric_anisotropy;    ///< a
  double branch_axial;         ///< (3A)^-1 along the bedding's normal
  double branch_radial;        ///< and across it

  /// The factor on the weight of a plane whose normal has this component along the bedding's.
  template <class T>
  [[nodiscard]] CLAYPLANE_INLINE T fabric(const T& along) const {
    return (1 - 0.5 * fabric_anisotropy) + (1.5 * fabric_anisotropy) * square(along);
  }
};

/// How the planes slip during a substep.
enum class SlipLaw : std::uint8_t {
  none,      ///< nothing yields: for the elastic stiffness
  unbonded,  ///< no cohesion, so nothing to damage
  spread,
  local,
};

/// The normal stress on a plane, and the size of the shear stress.
template <class T>
struct PlaneStress {
  T normal;
  T shear;
};

/// What an axial and a radial stress put on a ring, whose normal has this cosine and sine with
/// axis 1. Here the shear stress has a sign: it is positive along the meridian, away from the axis.
template <class T>
CLAYPLANE_INLINE PlaneStress<T> ring_stress(double axial, double radial, const T& cosine,
                                            const T& sine) {
  return {radial + (axial - radial) * square(cosine), (radial - axial) * (cosine * sine)};
}

/// The hyperbola of eq. 7 at one density. Solved for the slip, it is gamma = demand/margin.
struct SlipHardening {
  double peak_friction;  ///< tan phi_p (A11)
  double slip_scale;     ///< tan phi_p/G: the slip that mobilises half of it

  template <class T>
  [[nodiscard]] CLAYPLANE_INLINE T demand(const PlaneStress<T>& stress) const {
    return slip_scale * stress.shear;
  }
  /// The shear stress that endless slip could still add. `attraction` is c/tan phi.
  template <class T>
  [[nodiscard]] CLAYPLANE_INLINE T margin(const PlaneStress<T>& stress, const T& attraction) const {
    return peak_friction * (stress.normal + attraction) - stress.shear;
  }
};

/// How fast the load changes at the end of a substep, whose length is the unit of time.
struct LoadRate {
  Tensor<double> stress;
  double density;  ///< of ln(e/e_c)
  double shear_step;
  double damaging_slip;
};

/// What all planes share during a substep. Stresses are in the axes of the bedding.
struct PlaneLoad {
  SlipLaw slip_law;
  Tensor<double> from;
  Tensor<double> to;
  SlipHardening start;
  SlipHardening end;
  double dilatancy;             ///< D (e/e_c - 1)/tan phi in the middle
  double end_dilatancy;         ///< and at the end
  double dilatancy_by_density;  ///< the derivative of the first by ln(e/e_c) at the end
  double shear_step;            ///< deps_d; above 0

  // For spread damage.
  double damaging_slip;  ///< min(Gamma, L deps_d)
  double sliding_range;  ///< the least range of stress over which a flat plane slides, kPa
  double major_stress;   ///< sig_1 in the middle
  double coulomb_scale;  ///< 1/(R (tan phi + sec phi)) in the middle
};

/// A point stores these as four arrays over its planes, in this order.
template <class T>
struct PlaneState {
  T slip;  ///< under local damage, negative marks a bond that is running
  T cohesion;
  T cap;  ///< the normal yield stress
  T bonding_ratio;
};

/// The traction of a stress on one plane (A15), all in the axes of the bedding.
template <class T>
struct Traction {
  T normal;
  T shear[3];

  /// `axial` and `radial` turn n into the branch vector b = (3A)^-1 n (A13).
  CLAYPLANE_INLINE Traction(const Tensor<double>& s, double axial, double radial, const T* n) {
    // An isotropic part is set aside. Its rounding would be a shear that does not lie in the plane.
    const double isotropic = s[1] * radial;
    const T t[3] = {
        (s[0] * axial - isotropic) * n[0] + (s[3] * radial) * n[1] + (s[4] * radial) * n[2],
        (s[3] * axial) * n[0] + (s[5] * radial) * n[2],
        (s[4] * axial) * n[0] + (s[5] * radial) * n[1] + (s[2] * radial - isotropic) * n[2]};
    const T rest = t[0] * n[0] + t[1] * n[1] + t[2] * n[2];
    normal = isotropic + rest;
    CLAYPLANE_UNROLL
    for (std::size_t i = 0; i < 3; ++i) shear[i] = t[i] - rest * n[i];
  }
  CLAYPLANE_INLINE Traction(const Tensor<double>& stress, const ContactLaw& law, const T* n)
      : Traction(stress, law.branch_axial, law.branch_radial, n) {}
};

/// A trace of shear stress that keeps a plane without any from dividing by zero, kPa.
inline constexpr double least_shear = 1e-30;

template <class T>
CLAYPLANE_INLINE T squared_shear(const T* shear) {
  return least_shear * least_shear + shear[0] * shear[0] + shear[1] * shear[1] +
         shear[2] * shear[2];
}

}  // namespace clayplane
