// The slip of one plane over a substep, in closed form from the stress at its end.
//
//   |tau| <= H(gamma) (s + c/tan phi)      H = G tan phi_p gamma/(tan phi_p + G gamma)   (7, A4,
//   A5)
#pragma once

#include "planes/contact_law.hpp"

namespace clayplane {

/// The derivatives are zero where the plane does not slip.
template <class T>
struct Slip {
  T amount;
  T sensitivity;  ///< minus the derivative by the margin
  T by_shear;
  T by_damage;      ///< by PlaneLoad::damaging_slip
  T by_shear_step;  ///< by deps_d
  /// dgamma/deps_d at the end, where drag has set it. Negative where the amount is exact.
  T end_rate = T(-1);
};

/// 1 - exp(-y) for the small damage y of a substep; it stays rising and under 1 for any y.
template <class T>
CLAYPLANE_INLINE T damage_series(const T& damage) {
  const T y = min(damage, T(1));
  return y * (1.0 + y * (-0.5 + y * (1.0 / 6)));
}

/// Slip on the hyperbola alone, from the slip `before`.
///
/// It has a pole at zero margin, and Newton's trials may lie beyond that. So past a slip that no
/// accurate substep reaches, the hyperbola is continued along its tangent.
template <class T>
CLAYPLANE_INLINE Slip<T> hardening_slip(const SlipHardening& hardening, const T& demand,
                                        const T& margin, const T& before) {
  const T farthest = 1.25 * before + hardening.slip_scale;
  T least_margin = margin;
  if (any(demand > margin * farthest)) least_margin = max(margin, demand * reciprocal(farthest));
  const T over_margin = reciprocal(least_margin);
  const T on_hyperbola = demand * over_margin;
  const T slope = on_hyperbola * over_margin;
  const T after = on_hyperbola + slope * (least_margin - margin);

  const MaskOf<T> slips = after > before;
  return {max(after - before, T(0)), select(slips, slope, T(0)),
          select(slips, hardening.slip_scale * over_margin + slope, T(0)), T(0), T(0)};
}

}  // namespace clayplane
