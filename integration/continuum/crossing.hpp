// Where a substep that starts inside a yield surface reaches it.
#pragma once

#include <cstddef>

#include "integration/continuum/plastic_rate.hpp"

namespace clayplane {

/// The later root of the parabola through f at both ends of a substep, with its slope at the start.
/// It also finds where a substep that unloads at first comes back to the surface.
template <class T>
CLAYPLANE_INLINE T root_of_parabola(const T& start, const T& slope, const T& end) {
  const T gap = min(start, T(0));
  const T bend = end - gap - slope;
  const T root = sqrt(max(slope * slope - 4.0 * bend * gap, T(0)));
  const T fraction = select(slope > 0.0, -2.0 * gap / (slope + root),
                            (root - slope) / max(bend + bend, T(1e-300)));
  return clamp(fraction, 1e-6, 0.999999);
}

/// The fraction of a substep to the state `end` at which it first reaches a surface, or 1.
template <class Model, class T, std::size_t count>
CLAYPLANE_INLINE T first_crossing(const MaskOf<T>& lanes, const T* k, const T* end,
                                  const Standing<T, count>& standing, double band) {
  T cut(1);
  if constexpr (HasElasticRegion<Model>) {
    CLAYPLANE_UNROLL
    for (std::size_t m = 0; m < count; ++m) {
      const MaskOf<T> inside = lanes && !standing.on_surface[m];
      if (!any(inside)) continue;
      const Yield<T> yield = Model::yield(k, end, m);
      const MaskOf<T> crosses = inside && yield.value > band * yield.scale;
      if (!any(crosses)) continue;
      const T fraction = root_of_parabola(standing.drift[m], standing.slope[m], yield.value);
      cut = min(cut, select(crosses, fraction, T(1)));
    }
  }
  return cut;
}

}  // namespace clayplane
