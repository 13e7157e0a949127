// Which of one or two mechanisms yield, and by how much: dL >= 0, f <= 0 and dL f = 0 for each.
#pragma once

#include <cstddef>

#include "core/scalar.hpp"

namespace clayplane {

/// Over a substep, df[i] = load[i] - sum over j of resistance[i][j] dL[j].
template <class T, std::size_t count>
struct Consistency {
  T load[count];
  T resistance[count][count];
  T least[count];  ///< a mechanism that resists no more than this has failed

  [[nodiscard]] CLAYPLANE_INLINE MaskOf<T> is_firm(std::size_t i) const {
    return resistance[i][i] > least[i];
  }

  /// The multiplier of mechanism i if no other yields.
  [[nodiscard]] CLAYPLANE_INLINE T alone(std::size_t i, const MaskOf<T>& may_yield) const {
    return select(may_yield && is_firm(i), max(load[i], T(0)) * reciprocal(resistance[i][i]), T(0));
  }
};

template <class T, std::size_t count>
struct ActiveSet {
  MaskOf<T> yields[count];
  MaskOf<T> collapses;  ///< no stable solution
};

/// `excess` is what f would be at the end of the substep if nothing yielded.
template <class T>
CLAYPLANE_INLINE ActiveSet<T, 1> active_set(const Consistency<T, 1>& c, const MaskOf<T>* may_yield,
                                            const T* excess) {
  const MaskOf<T> yields = may_yield[0] && excess[0] > 0.0;
  return {{yields}, yields && c.resistance[0][0] <= c.least[0]};
}

/// The first that works of: neither, the first alone, the second alone, both.
template <class T>
CLAYPLANE_INLINE ActiveSet<T, 2> active_set(const Consistency<T, 2>& c, const MaskOf<T>* may_yield,
                                            const T* excess) {
  const auto& a = c.resistance;
  // By Cramer's rule these are the multipliers at the corner, times the determinant. They also have
  // the sign of the excess that is left on one surface when only the other yields.
  const T left[2] = {excess[0] * a[1][1] - a[0][1] * excess[1],
                     excess[1] * a[0][0] - a[1][0] * excess[0]};
  const MaskOf<T> pushed[2] = {may_yield[0] && excess[0] > 0.0, may_yield[1] && excess[1] > 0.0};
  const MaskOf<T> first = pushed[0] && c.is_firm(0) && !(may_yield[1] && left[1] > 0.0);
  const MaskOf<T> second = !first && pushed[1] && c.is_firm(1) && !(may_yield[0] && left[0] > 0.0);
  const MaskOf<T> corner = (pushed[0] || pushed[1]) && !first && !second;
  const MaskOf<T> holds = may_yield[0] && may_yield[1] && min(left[0], left[1]) >= 0.0 &&
                          a[0][0] * a[1][1] - a[0][1] * a[1][0] > c.least[0] * abs(a[1][1]);
  return {{first || (corner && may_yield[0]), second || (corner && may_yield[1])},
          corner && !holds};
}

/// The multipliers that take the excess off the active surfaces.
template <class T>
CLAYPLANE_INLINE void solve_multipliers(const Consistency<T, 1>& c, const ActiveSet<T, 1>& active,
                                        const T* excess, T* multipliers) {
  multipliers[0] = select(active.yields[0], excess[0] / c.resistance[0][0], T(0));
}

template <class T>
CLAYPLANE_INLINE void solve_multipliers(const Consistency<T, 2>& c, const ActiveSet<T, 2>& active,
                                        const T* excess, T* multipliers) {
  // A mechanism at rest has the equation dL = 0.
  const T a00 = select(active.yields[0], c.resistance[0][0], T(1));
  const T a01 = select(active.yields[0], c.resistance[0][1], T(0));
  const T b0 = select(active.yields[0], excess[0], T(0));
  const T a10 = select(active.yields[1], c.resistance[1][0], T(0));
  const T a11 = select(active.yields[1], c.resistance[1][1], T(1));
  const T b1 = select(active.yields[1], excess[1], T(0));
  const T inverse = reciprocal(a00 * a11 - a01 * a10);
  multipliers[0] = (b0 * a11 - a01 * b1) * inverse;
  multipliers[1] = (b1 * a00 - a10 * b0) * inverse;
}

}  // namespace clayplane
