// The pieces that continuum models are written with. continuum/contract.hpp says what one must
// offer.
#pragma once

#include <cstddef>

#include "core/model.hpp"
#include "core/tensor.hpp"

namespace clayplane {

template <class T>
struct Yield {
  T value;  ///< f: negative inside the surface
  T scale;  ///< the change of f when the stress crosses the surface by its own size
};

/// One plastic mechanism of `count`. While it yields,
/// df = normal : dsig - sum over j of hardening[j] dL[j] = 0, and the plastic strain is dL flow.
template <class T, std::size_t count>
struct Mechanism {
  Yield<T> yield;
  Tensor<T> normal;
  Tensor<T> flow;
  T hardening[count];
};

/// dsig = K tr(deps) I + 2 G dev(deps)
template <class T>
struct IsotropicElasticity {
  T lame;
  T twice_shear;

  CLAYPLANE_INLINE void set_moduli(const T& bulk, const T& shear) {
    lame = bulk - shear * (2.0 / 3);
    twice_shear = shear + shear;
  }
  [[nodiscard]] CLAYPLANE_INLINE Tensor<T> stress_rate(const Tensor<T>& strain) const {
    return plus_isotropic(twice_shear * strain, lame * trace(strain));
  }
};

/// G/K for Poisson's ratio nu.
constexpr double shear_to_bulk(double nu) { return 1.5 * (1 - 2 * nu) / (1 + nu); }

/// The faults that every clay model has: no pressure left, or no voids.
template <class T>
CLAYPLANE_INLINE T common_fault(const T* y) {
  const T no_voids = select(y[void_ratio_slot] <= 0.0, T(code(Status::void_ratio_vanished)), T(0));
  return select(trace(tensor_at(y)) < 3 * least_pressure, T(code(Status::stress_vanished)),
                no_voids);
}

}  // namespace clayplane
