// The strains of one plane over a substep, apart from its slip.
//
//   Elastic    k_n = k max(s, s_min)      k_r = k_rR k_n                            (A1)
//   Dilatancy  d = D |tan phi - eta| (eta/tan phi) (e/e_c - 1),  eta = H(gamma)     (8)
//   Cap        s <= s_pi0 exp(closure/c_p) (1 + chi)      dchi = -xi_n chi dclosure (10-12)
//
// The normal strains of elasticity and of the cap are exact. The rest is of second order.
#pragma once

#include "planes/kernel/slip.hpp"

namespace clayplane {

/// ln(b/a)/(2 z) from z = (b - a)/(b + a). Error control keeps z small.
template <class T>
CLAYPLANE_INLINE T log_series(const T& z) {
  const T zz = z * z;
  return 1.0 + zz * (1.0 / 3 + zz * 0.2);
}

/// The mean of 1/k_n while the normal stress goes straight from one value to another.
template <class T>
struct ElasticCompliance {
  T mean;
  T by_end;

  CLAYPLANE_INLINE ElasticCompliance(const ContactLaw& law, const T& start, const T& end) {
    const T floor(law.stress_floor);
    const T low = max(start, floor);
    const T high = max(end, floor);
    const T over_sum = reciprocal(low + high);
    const T z = (high - low) * over_sum;
    mean = (2 / law.stiffness) * over_sum * log_series(z);
    by_end = mean * over_sum * ((2.0 / 3) * (z - z * z) - 1.0);
    const MaskOf<T> linear = min(start, end) < floor;
    if (!any(linear)) return;

    const MaskOf<T> crosses = linear && max(start, end) > floor;
    const T over_change = reciprocal(select(crosses, end - start, T(1)));
    const T at_floor(1 / (law.stiffness * law.stress_floor));
    const T above = (high - low) * over_change;
    mean = select(crosses, at_floor + above * (mean - at_floor), mean);
    const T at_end = reciprocal(law.stiffness * high);
    by_end = select(crosses, (at_end - mean) * over_change, select(linear, T(0), by_end));
  }
};

/// Eq. 8 halfway through a plane's slip.
template <class T>
struct Dilatancy {
  T ratio;
  T by_slip;     ///< of the normal strain, by the amount of slip
  T by_density;  ///< of the normal strain, by ln(e/e_c) at the end

  CLAYPLANE_INLINE Dilatancy(const ContactLaw& law, const PlaneLoad& load, const T& amount,
                             const T& after) {
    const double over_friction = 2 / (load.start.peak_friction + load.end.peak_friction);
    const double over_stiffness = 1 / law.slip_stiffness;
    const T middle = after - 0.5 * amount;
    const T over = reciprocal(middle * over_friction + over_stiffness);
    const T eta = middle * over;
    const T gap = law.tan_phi - eta;
    const T shape = abs(gap) * eta;
    const T by_eta = (load.dilatancy * amount) * select(gap < 0.0, eta - gap, gap - eta);
    ratio = load.dilatancy * shape;
    by_slip = ratio + by_eta * (0.5 * over_stiffness) * square(over);
    const double eta_by_density =
        -0.5 * law.density_exponent * load.end.peak_friction * square(over_friction);
    by_density = load.dilatancy_by_density * amount * shape + by_eta * eta_by_density * square(eta);
  }
};

/// Eqs. 10 to 12. Adds the closure and its derivative by the normal stress.
template <class T>
CLAYPLANE_INLINE void close_cap(const ContactLaw& law, const T& normal_stress, T& cap, T& chi,
                                T& strain, T& compliance) {
  const MaskOf<T> closes = normal_stress > cap;
  if (!any(closes)) return;
  const T after = max(normal_stress, cap);
  const T over_sum = reciprocal(after + cap);
  const T z = (after - cap) * over_sum;
  const T growth = 2.0 * z * log_series(z);
  T index(law.closure_index);
  T end_index = index;
  if (law.bonding_pressure > 0) {
    const auto index_at = [&](const T& ratio) __attribute__((always_inline)) {
      return law.closure_index * (1.0 + ratio) *
             reciprocal(1.0 + (1 - law.normal_damage * law.closure_index) * ratio);
    };
    const T start_index = index_at(chi);
    index = index_at(chi - chi * damage_series(0.5 * law.normal_damage * growth * start_index));
    end_index = 2.0 * index - start_index;
    chi -= chi * damage_series(law.normal_damage * growth * index);
  }
  cap = after;
  strain += index * growth;
  compliance += select(closes, end_index * 2.0 * over_sum * (1.0 - z + z * z), T(0));
}

}  // namespace clayplane
