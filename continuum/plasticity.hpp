// What a continuum model offers the integrator, and the pieces that such models share.
//
// A model is `struct Model` in the namespace of its name, with
//   constant_count, variable_count  sizes of its constants and of its state
//   evolving_count                  the state's first slots change; the rest keep their values
//   mechanism_count                 1 or 2 yield surfaces
//   is_small                        few enough operations to be inlined, two registers wide
//   Local<T>                        the model linearised at one state:
//     Local(k, y)                     from the constants and the state
//     stress_rate(strain)             the elastic law
//     mechanisms[i]                   a Mechanism
//     harden(k, y, multipliers, strain, change)   fills `change` from void_ratio_slot on
//   yield(k, y, i)                  the Yield of one surface alone
//   fault(k, y)                     the code of a status that rules the state out, or 0
//   hardening_error(k, y, error)    the squared size of an error in the slots after the void
//                                   ratio, as the stress error that would matter as much
//
// The concepts below name what a model may leave out or add.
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

/// A model without yield() is plastic whenever it is loaded, wherever its stress lies.
template <class Model>
concept HasElasticRegion = requires(const double* v) {
  Model::yield(v, v, 0);
};

/// project(k, y) puts the end of a substep back among the states that the equations can reach.
template <class Model>
concept Projects = requires(double* v) {
  Model::project(v, v);
};

/// The first of two mechanisms starts again from a point whenever its loading reverses:
///   integrated_count           the evolving slots from here on change only at a reversal
///   reverse(lanes, y)          remembers one
///   heading(k, y, last, predictor, change)
///                              the unit direction in which a point surface opens, or zero, given
///                              the `change` of state that the `last` estimate of it led to
///   Local(k, y, heading)       in place of Local(k, y), with
///     is_point                   the surface is a point, so that only the heading gives its normal
///     advance(stress_change)     how far it moves the stress ratio onward; negative if back
template <class Model>
concept Reverses = requires(double* v) {
  Model::reverse(true, v);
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
