// Elastic anisotropy by elastoplastic coupling, with a rotating yield surface (Hueckel and
// Tutumluer 1994, whose equation numbers these are). mu is the plastic prestrain, b the tilt of the
// surface and c the mean stress at its centre; sig0 and M0 = mu0:sig0 are fixed.
//
//   eps_e = ks ln(p/p0) I/3 + (s - s0)/(2 G) + phi mu                                (eqs. 7, 8)
//     linear:       tau = sig - sig0    phi = Cp mu:tau            psi = Cp
//     logarithmic:  tau = sig           phi = Cpl ln(mu:sig/M0)    psi = Cpl/(mu:sig)
//   F = (1 - k) w^2/h + k (p^2 + q^2) - 2 c w      w = p + 1.5 s:b      h = 1 + 1.5 b:b  (eq. 9)
//   mm = v I/3 + 1.5 s/(M^2 p), normal to two ellipses that join at eta = M             (eq. 14)
//   dmu = dL mm      dc = dL chi c v                                                    (eq. 11)
//   db = dL [(s/p) delta exp(-delta eq) eq' + W gamma (s/p - b) v]                 (eqs. 12, 15)
//   ms = (1 + phi) mm + psi (tau:mm) mu, the whole irreversible strain            (eqs. 20 to 24)
#pragma once

#include "continuum/plasticity.hpp"

namespace clayplane::coupled_anisotropy {

const ModelDescription& description();

/// The demise of the tilt sets in over this share of eta0. The paper has a step.
inline constexpr double demise_ramp = 0.02;
/// Under logarithmic coupling mu:sig only ever approaches zero. Below this share of M0 it is gone.
inline constexpr double least_work_share = 1e-7;

struct Model {
  enum Constant : std::size_t {
    over_ks,
    shear_modulus,
    coupling,        ///< Cp or Cpl
    is_logarithmic,  ///< 1 or 0
    over_n_squared,  ///< k
    over_m_squared,
    beta,
    over_eta0,
    chi,
    demise_rate,    ///< gamma
    rotation_rate,  ///< delta
    axis_hardens,   ///< 1 if the semi-axis hardens, 0 if c does
    constant_count
  };
  enum Variable : std::size_t {
    centre = common_slots,  ///< c
    prestrain,              ///< mu, six values
    tilt = prestrain + 6,   ///< b, six values
    evolving_count = tilt + 6,
    reference_stress = evolving_count,      ///< sig0, six values
    reference_work = reference_stress + 6,  ///< M0
    specific_volume,
    variable_count
  };
  static constexpr std::size_t mechanism_count = 1;
  static constexpr bool is_small = false;

  /// A stress as the yield surface sees it.
  template <class T>
  struct Ellipsoid {
    T p;
    Tensor<T> s;
    T q_squared;
    T over_h;
    T along;  ///< w
    Yield<T> yield;

    CLAYPLANE_INLINE Ellipsoid(const T* k, const T* y)
        : p(mean(tensor_at(y))), s(deviator(tensor_at(y))), q_squared(1.5 * dot(s, s)) {
      const Tensor<T> b = tensor_at(y + tilt);
      const T lift = 1.5 * dot(s, b);
      const T diameter = y[centre] + y[centre];
      over_h = reciprocal(1.0 + 1.5 * dot(b, b));
      along = p + lift;
      yield = {along * ((1.0 - k[over_n_squared]) * along * over_h - diameter) +
                   k[over_n_squared] * (p * p + q_squared),
               diameter * (p + abs(lift))};
    }
  };

  template <class T>
  CLAYPLANE_INLINE static Yield<T> yield(const T* k, const T* y, std::size_t /*surface*/) {
    return Ellipsoid<T>(k, y).yield;
  }

  /// mu:sig under the logarithmic law, and 1 under the linear one: psi is the coupling over this.
  template <class T>
  CLAYPLANE_INLINE static T coupling_base(const T* k, const T* y) {
    return select(k[is_logarithmic] > 0.0, dot(tensor_at(y + prestrain), tensor_at(y)), T(1));
  }

  template <class T>
  CLAYPLANE_INLINE static T fault(const T* k, const T* y) {
    const T least_base = least_work_share * k[is_logarithmic] * y[reference_work];
    const MaskOf<T> outside = coupling_base(k, y) <= least_base || y[centre] <= 0.0;
    const T common = common_fault(y);
    return select(common == 0.0 && outside, T(code(Status::outside_model)), common);
  }

  /// The elastic law takes logarithms of p and mu:sig, which may be far smaller than the stress, so
  /// their relative errors count too.
  template <class T>
  CLAYPLANE_INLINE static T hardening_error(const T* k, const T* y, const T* error) {
    const Tensor<T> stress = tensor_at(y);
    const Tensor<T> in_tilt = tensor_at(error + tilt);
    const T in_base = k[is_logarithmic] * dot(tensor_at(y + prestrain), tensor_at(error)) *
                      reciprocal(coupling_base(k, y));
    const T in_p = trace(tensor_at(error)) * reciprocal(trace(stress));
    const T in_centre = error[centre] * reciprocal(y[centre]);
    return (square(in_centre) + dot(in_tilt, in_tilt) + 0.25 * (square(in_p) + square(in_base))) *
           dot(stress, stress);
  }

  /// v of eq. 14, from z = (eta/M)^2.
  template <class T>
  CLAYPLANE_INLINE static T contraction(const T* k, const T& z) {
    const T b = select(z < 1.0, k[beta], T(1));
    const T radicand = 1.0 - (1.0 - b * b) * z;
    const T root = radicand * reciprocal_sqrt(radicand);
    return (root - b * z) * reciprocal(b + b * b * root);
  }

  template <class T>
  struct Local {
    Mechanism<T, 1> mechanisms[1];

    CLAYPLANE_INLINE Local(const T* k, const T* y) {
      const Ellipsoid<T> at(k, y);
      const Tensor<T> mu = tensor_at(y + prestrain);
      const T base = coupling_base(k, y);
      isotropic_.set_moduli(at.p * k[over_ks], k[shear_modulus]);
      coupled_ = isotropic_.stress_rate(mu);
      share_ = k[coupling] * reciprocal(base + k[coupling] * dot(mu, coupled_));

      const T over_p = reciprocal(at.p);
      const T eta_squared = at.q_squared * square(over_p);
      const T v = contraction(k, eta_squared * k[over_m_squared]);
      const Tensor<T> ratio = over_p * at.s;
      flow_ = plus_isotropic((1.5 * k[over_m_squared]) * ratio, v * (1.0 / 3));
      set_hardening(k, y, at, ratio, eta_squared * reciprocal_sqrt(eta_squared + 1e-60), v);

      const Tensor<T> b = tensor_at(y + tilt);
      const T squash = (1.0 - k[over_n_squared]) * at.along * at.over_h;
      const T by_w = 2.0 * (squash - y[centre]);
      const Tensor<T> normal = plus_isotropic((1.5 * by_w) * b + (3.0 * k[over_n_squared]) * at.s,
                                              (by_w + 2.0 * k[over_n_squared] * at.p) * (1.0 / 3));
      const T by_tilt = 1.5 * by_w * dot(at.s, tilt_rate_) -
                        3.0 * squash * at.along * at.over_h * dot(b, tilt_rate_);
      mechanisms[0] = {at.yield,
                       normal,
                       irreversible_strain(k, y, base),
                       {2.0 * at.along * centre_rate_ - by_tilt}};
    }

    /// The isotropic law, less the term of rank one that inverts psi mu (x) mu (Sherman-Morrison).
    [[nodiscard]] CLAYPLANE_INLINE Tensor<T> stress_rate(const Tensor<T>& strain) const {
      return isotropic_.stress_rate(strain) - (share_ * dot(coupled_, strain)) * coupled_;
    }

    CLAYPLANE_INLINE void harden(const T* /*k*/, const T* y, const T* multipliers,
                                 const Tensor<T>& strain, T* change) const {
      change[void_ratio_slot] = -y[specific_volume] * trace(strain);
      change[centre] = multipliers[0] * centre_rate_;
      put_tensor(change + prestrain, multipliers[0] * flow_);
      put_tensor(change + tilt, multipliers[0] * tilt_rate_);
    }

   private:
    CLAYPLANE_INLINE void set_hardening(const T* k, const T* y, const Ellipsoid<T>& at,
                                        const Tensor<T>& ratio, const T& eta, const T& v) {
      const Tensor<T> distortion = deviator(tensor_at(y + prestrain));
      const T eq_squared = dot(distortion, distortion) * (2.0 / 3);
      const T over_eq = reciprocal_sqrt(eq_squared + 1e-60);
      const T eq_rate =
          k[over_m_squared] * select(eq_squared > 1e-30, dot(distortion, ratio) * over_eq, eta);
      const T rotation = k[rotation_rate] * exp(-k[rotation_rate] * eq_squared * over_eq) * eq_rate;
      const T demise =
          clamp((1.0 - eta * k[over_eta0]) * (1 / demise_ramp), 0, 1) * k[demise_rate] * v;
      const Tensor<T> b = tensor_at(y + tilt);
      tilt_rate_ = (rotation + demise) * ratio - demise * b;
      centre_rate_ =
          y[centre] * (k[chi] * v - 1.5 * k[axis_hardens] * at.over_h * dot(b, tilt_rate_));
    }

    /// ms
    CLAYPLANE_INLINE Tensor<T> irreversible_strain(const T* k, const T* y, const T& base) const {
      const Tensor<T> mu = tensor_at(y + prestrain);
      const MaskOf<T> logarithmic = k[is_logarithmic] > 0.0;
      const Tensor<T> tau =
          tensor_at(y) - (1.0 - k[is_logarithmic]) * tensor_at(y + reference_stress);
      T measure = dot(mu, tau);
      if (is_needed<T>(logarithmic)) {
        measure = select(logarithmic, log(base * reciprocal(y[reference_work])), measure);
      }
      return (1.0 + k[coupling] * measure) * flow_ +
             (k[coupling] * reciprocal(base) * dot(tau, flow_)) * mu;
    }

    IsotropicElasticity<T> isotropic_;
    Tensor<T> coupled_;  ///< the isotropic law applied to mu
    T share_;
    Tensor<T> flow_;  ///< mm
    Tensor<T> tilt_rate_;
    T centre_rate_;
  };
};

}  // namespace clayplane::coupled_anisotropy
