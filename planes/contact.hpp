// The law of one contact plane over one substep, given the stress at both ends.
// Equation numbers are those of Zhang, Yin, Hicher and Huang (2013).
//
//   Elastic    k_n = k max(s, s_min)      k_r = k_rR k_n                            (A1)
//   Sliding    |tau|/(s + c/tan phi) <= G tan phi_p gamma/(tan phi_p + G gamma)     (7, A4, A5)
//   Dilatancy  d = D |tan phi - eta| (eta/tan phi) (e/e_c - 1)                      (8)
//   Damage     dc = -xi_d c min(dgamma, L deps_d)                                   (9)
//   Cap        s <= s_pi0 exp(closure/c_p) (1 + chi)      dchi = -xi_n chi dclosure (10-12)
//
// Slip follows from the end stress in closed form, so a plane never drifts off its yield surface.
// What depends on the path (dilatancy, the direction of slip, damage) is of second order.
#pragma once

#include <cstddef>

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
  double cohesion;             ///< c before any damage
  double normal_damage;        ///< xi_n
  double shear_damage;         ///< xi_d
  double damage_limit;         ///< L
  double fabric_anisotropy;    ///< a
  double branch_axial;         ///< (3A)^-1 along the bedding's normal
  double branch_radial;        ///< and across it
};

/// What all planes share during a substep. Stresses are in the axes of the bedding.
struct PlaneLoad {
  Tensor<double> from;
  Tensor<double> to;
  double peak_friction;    ///< tan phi_p at the end (A11)
  double slip_scale;       ///< tan phi_p/G
  double dilatancy;        ///< D (e/e_c - 1)/tan phi in the middle
  double elastic_scale;    ///< 2/k
  double allowance;        ///< L deps_d: the most slip that does damage
  double foreseen_damage;  ///< the part of it that is solved for together with the slip
};

template <class T>
struct PlaneState {
  /// Negative marks a bond that is running: losing cohesion as fast as the damage limit allows.
  T slip;
  T cohesion;
  T cap;  ///< the normal yield stress
  T bonding_ratio;
};

/// A plane's normal n, and b = (3A)^-1 n (A13), in the axes of the bedding.
template <class T>
struct PlaneFrame {
  T normal[3];
  T branch[3];

  CLAYPLANE_INLINE PlaneFrame(const ContactLaw& law, const T& x, const T& y, const T& z)
      : normal{x, y, z},
        branch{law.branch_axial * x, law.branch_radial * y, law.branch_radial * z} {}

  /// The factor on a plane's weight for inherent anisotropy.
  [[nodiscard]] CLAYPLANE_INLINE T fabric(const ContactLaw& law) const {
    return (1 - 0.5 * law.fabric_anisotropy) + (1.5 * law.fabric_anisotropy) * square(normal[0]);
  }
};

template <class T>
struct Traction {
  T normal;
  T shear[3];
  T shear_size;
  T over_shear_size;

  /// Eq. A15.
  CLAYPLANE_INLINE Traction(const Tensor<double>& stress, const PlaneFrame<T>& plane) {
    const T* b = plane.branch;
    const T* n = plane.normal;
    const T t[3] = {stress[0] * b[0] + stress[3] * b[1] + stress[4] * b[2],
                    stress[3] * b[0] + stress[1] * b[1] + stress[5] * b[2],
                    stress[4] * b[0] + stress[5] * b[1] + stress[2] * b[2]};
    normal = t[0] * n[0] + t[1] * n[1] + t[2] * n[2];
    CLAYPLANE_UNROLL
    for (std::size_t i = 0; i < 3; ++i) shear[i] = t[i] - normal * n[i];
    // A trace of shear keeps a plane without any from dividing by zero.
    const T squared = 1e-60 + shear[0] * shear[0] + shear[1] * shear[1] + shear[2] * shear[2];
    over_shear_size = reciprocal_sqrt(squared);
    shear_size = squared * over_shear_size;
  }
};

/// ln(b/a)/(2 z) from z = (b - a)/(b + a). Error control keeps z small.
template <class T>
CLAYPLANE_INLINE T log_series(const T& z) {
  const T zz = z * z;
  return 1.0 + zz * (1.0 / 3 + zz * 0.2);
}

/// 1 - exp(-y) for the small damage y of a substep; it stays rising and under 1 for any y.
template <class T>
CLAYPLANE_INLINE T damage_series(const T& damage) {
  const T y = min(damage, T(1));
  return y * (1.0 + y * (-0.5 + y * (1.0 / 6)));
}

/// A plane's slip over the substep. The derivatives are zero where it does not slip.
template <class T>
struct Slip {
  T amount;
  T by_shear;
  T sensitivity;   ///< minus the derivative by the margin
  T by_allowance;  ///< by the foreseen damage
  T margin;        ///< tan phi_p (s + c/tan phi) - |tau|; no slip is enough unless it is positive
  T cohesion;      ///< that the slip was found with
};

/// Eq. 7 solved for the slip: gamma = (tan phi_p/G) |tau|/margin.
///
/// Slip does damage, which lowers the margin and brings more slip. Where that feedback is stable it
/// is solved for, linearised. Where it is not, the damage lags by a substep, and the slip soon
/// grows past the damage limit. From then on the plane is running: its damage is known beforehand,
/// for as long as it slips fast enough.
template <bool bonded, class T>
CLAYPLANE_INLINE Slip<T> slide(const ContactLaw& law, const PlaneLoad& load, const Traction<T>& end,
                               const PlaneState<T>& state) {
  const T before = abs(state.slip);
  const T demand = load.slip_scale * end.shear_size;
  Slip<T> slip;
  slip.margin = load.peak_friction * end.normal - end.shear_size;
  slip.cohesion = state.cohesion;
  T feedback(1);
  T limited_rate(0);
  if constexpr (bonded) {
    const T bond = (load.peak_friction * law.cot_phi) * state.cohesion;
    slip.margin += bond;
    const T loss_rate = law.shear_damage * bond;
    const T stability = slip.margin - loss_rate * before;
    const T over_stability =
        max(stability, T(0)) * square(reciprocal(max(stability, 0.1 * slip.margin)));
    const T free_slip = (demand - before * slip.margin) * over_stability;
    const MaskOf<T> limited = state.slip < 0.0 || free_slip > load.foreseen_damage;
    const T loss = damage_series(law.shear_damage *
                                 select(limited, T(load.foreseen_damage), max(free_slip, T(0))));
    slip.margin -= bond * loss;
    slip.cohesion -= state.cohesion * loss;
    feedback = select(limited, T(1), 1.0 + loss_rate * before * over_stability);
    limited_rate = select(limited, loss_rate, T(0));
  }
  const T over_margin = reciprocal(slip.margin);
  const T after = demand * over_margin;
  const T gain = select(after > before, bonded ? feedback * over_margin : over_margin, T(0));
  slip.amount = max(after - before, T(0));
  slip.sensitivity = after * gain;
  slip.by_shear = load.slip_scale * gain + slip.sensitivity;
  slip.by_allowance = limited_rate * slip.sensitivity;
  return slip;
}

/// Eq. 9, and the slip itself.
template <bool bonded, class T>
CLAYPLANE_INLINE void record_slip(const ContactLaw& law, const PlaneLoad& load, const Slip<T>& slip,
                                  PlaneState<T>& state) {
  state.slip = abs(state.slip) + slip.amount;
  if constexpr (bonded) {
    const T damaging = min(slip.amount, T(load.allowance));
    state.cohesion -= state.cohesion * damage_series(law.shear_damage * damaging);
    const MaskOf<T> running = slip.amount > load.foreseen_damage;
    state.slip = select(running, -state.slip, state.slip);
  }
}

/// Eqs. 10 to 12. Adds the closure and its derivative by the normal stress.
template <bool bonded, class T>
CLAYPLANE_INLINE void close_cap(const ContactLaw& law, const T& normal_stress, PlaneState<T>& state,
                                T& strain, T& compliance) {
  const MaskOf<T> closes = normal_stress > state.cap;
  if (!any(closes)) return;
  const T cap = max(normal_stress, state.cap);
  const T over_sum = reciprocal(cap + state.cap);
  const T z = (cap - state.cap) * over_sum;
  const T growth = 2.0 * z * log_series(z);
  T index(law.closure_index);
  if constexpr (bonded) {
    const auto index_at = [&](const T& chi) __attribute__((always_inline)) {
      return law.closure_index * (1.0 + chi) *
             reciprocal(1.0 + (1 - law.normal_damage * law.closure_index) * chi);
    };
    T& chi = state.bonding_ratio;
    index = index_at(chi - chi * damage_series(0.5 * law.normal_damage * growth * index_at(chi)));
    chi -= chi * damage_series(law.normal_damage * growth * index);
  }
  state.cap = cap;
  strain += index * growth;
  compliance += select(closes, index * 2.0 * over_sum * (1.0 - z), T(0));
}

/// A plane's strain over the substep, and its derivative by the end stress: an isotropic part,
/// and slip along `flow` in answer to a push along `push`. Terms of the order of the substep that
/// would not fit that form are left out; they only slow Newton's method a little.
template <class T>
struct PlaneResponse {
  T normal_strain;
  T shear_strain[3];
  T normal_compliance;
  T shear_compliance;
  T flow[3];
  T push[3];
};

/// Completes the substep of a plane whose slip is known, and updates its state.
template <bool bonded, class T>
CLAYPLANE_INLINE PlaneResponse<T> respond(const ContactLaw& law, const PlaneLoad& load,
                                          const PlaneFrame<T>& plane, const Traction<T>& start,
                                          const Traction<T>& end, const Slip<T>& slip,
                                          PlaneState<T>& state) {
  // The mean of 1/k_n along the straight path from start to end.
  const T low = max(start.normal, T(law.stress_floor));
  const T high = max(end.normal, T(law.stress_floor));
  const T over_sum = reciprocal(low + high);
  const T z = (high - low) * over_sum;
  const T elastic = load.elastic_scale * over_sum * log_series(z);
  const T elastic_shear = law.shear_compliance * elastic;

  const T shear_sum = start.shear_size + end.shear_size;
  T strength_sum = start.normal + end.normal;
  if constexpr (bonded) strength_sum += law.cot_phi * (state.cohesion + slip.cohesion);
  const T over_both = reciprocal(shear_sum * strength_sum);
  const T over_shear_sum = over_both * strength_sum;
  const T eta = square(shear_sum) * over_both;
  const T dilatancy = load.dilatancy * abs(law.tan_phi - eta) * eta;
  const T turning = slip.amount * over_shear_sum;

  PlaneResponse<T> out;
  out.normal_strain = elastic * (end.normal - start.normal) + dilatancy * slip.amount;
  out.normal_compliance = elastic - elastic * z;
  out.shear_compliance = elastic_shear + turning;
  const T push_shear = (slip.by_shear - turning) * end.over_shear_size;
  const T push_normal = load.peak_friction * slip.sensitivity;
  CLAYPLANE_UNROLL
  for (std::size_t i = 0; i < 3; ++i) {
    const T sum = start.shear[i] + end.shear[i];
    out.shear_strain[i] = elastic_shear * (end.shear[i] - start.shear[i]) + turning * sum;
    out.flow[i] = over_shear_sum * sum + dilatancy * plane.normal[i];
    out.push[i] = push_shear * end.shear[i] - push_normal * plane.normal[i];
  }
  close_cap<bonded>(law, end.normal, state, out.normal_strain, out.normal_compliance);
  record_slip<bonded>(law, load, slip, state);
  return out;
}

}  // namespace clayplane
