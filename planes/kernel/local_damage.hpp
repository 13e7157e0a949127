// Slip under `damage = "local"`: dc = -xi_d c min(dgamma, L deps_d), eq. 9 with a limit.
//
// Slip does damage, which lowers the margin and brings more slip. Where that feedback is stable it
// is solved for, linearised. Where it is not, the damage lags by a substep, and the slip soon grows
// past the damage limit. From then on the bond is running: its damage is known beforehand, for as
// long as it slips fast enough.
#pragma once

#include "planes/kernel/slip.hpp"

namespace clayplane {

/// Damage beyond this many times the shear strain lags by a substep. Foreseeing more would take a
/// running bond far past the slip that it then makes.
inline constexpr double most_foreseen_damage = 50;

/// Finds the slip, and updates the bond. `marked_slip` is negative for a running one.
template <class T>
CLAYPLANE_INLINE Slip<T> local_slip(const ContactLaw& law, const PlaneLoad& load,
                                    const PlaneStress<T>& end, T& marked_slip, T& cohesion) {
  const double foreseen_rate = min(law.damage_limit, most_foreseen_damage);
  const double foreseen = foreseen_rate * load.shear_step;
  const T before = abs(marked_slip);
  const T demand = load.end.demand(end);
  const T margin = load.end.margin(end, law.cot_phi * cohesion);
  const T bond = (load.end.peak_friction * law.cot_phi) * cohesion;
  const T loss_rate = law.shear_damage * bond;

  const T stability = margin - loss_rate * before;
  const T over_stability =
      max(stability, T(0)) * square(reciprocal(max(max(stability, 0.1 * margin), T(least_shear))));
  const T free_slip = (demand - before * margin) * over_stability;
  const MaskOf<T> limited = marked_slip < 0.0 || free_slip > foreseen;
  const T loss =
      damage_series(law.shear_damage * select(limited, T(foreseen), max(free_slip, T(0))));

  Slip<T> slip = hardening_slip(load.end, demand, margin - bond * loss, before);
  const T feedback = select(limited, T(1), 1.0 + loss_rate * before * over_stability);
  slip.sensitivity *= feedback;
  slip.by_shear *= feedback;
  slip.by_shear_step = select(limited, foreseen_rate * loss_rate * slip.sensitivity, T(0));

  const T damaging = min(slip.amount, T(law.damage_limit * load.shear_step));
  cohesion -= cohesion * damage_series(law.shear_damage * damaging);
  marked_slip = select(slip.amount > foreseen, -(before + slip.amount), before + slip.amount);
  return slip;
}

}  // namespace clayplane
