// What a continuum model offers the integrator, as the compiler checks it. docs/adding-a-model.md
// says what each member means. `k` are the constants and `y` is the state.
#pragma once

#include <concepts>
#include <cstddef>
#include <type_traits>

#include "continuum/plasticity.hpp"

namespace clayplane {

/// A model without yield() is plastic whenever it is loaded, wherever its stress lies.
template <class Model>
concept HasElasticRegion = requires(const double* v) {
  Model::yield(v, v, 0);
};

/// project(k, y) puts the end of a substep back among the states that the equations can reach. It
/// may remove only error of integration, so it has no part in the consistent tangent.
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

template <class Model>
concept HasSizes = requires {
  std::size_t{Model::constant_count};
  std::size_t{Model::evolving_count};
  std::size_t{Model::variable_count};
  std::size_t{Model::mechanism_count};
  bool{Model::is_small};
};

/// The model linearised at one state.
template <class Local, class T, std::size_t count>
concept Linearises = requires(const Local& local, const T* v, T* change, const Tensor<T>& strain) {
  { local.stress_rate(strain) } -> std::same_as<Tensor<T>>;
  requires std::same_as < decltype(local.mechanisms), Mechanism<T, count>
  [count] > ;
  local.harden(v, v, v, strain, change);
};

/// A misspelt yield() cannot be told from none, so a model says if it means to have none.
template <class Model, class T>
concept HasYieldOrIsAlwaysPlastic = (Model::is_always_plastic && !HasElasticRegion<Model>) ||
                                    requires(const T* v) {
  { Model::yield(v, v, std::size_t{}) } -> std::same_as<Yield<T>>;
};

template <class Model, class T>
concept HasLocal =
    (Reverses<Model> && Model::mechanism_count == 2 &&
     std::constructible_from<typename Model::template Local<T>, const T*, const T*, Tensor<T>>) ||
    (!Reverses<Model> &&
     std::constructible_from<typename Model::template Local<T>, const T*, const T*>);

/// `T` is the number type of a kernel.
template <class Model, class T>
concept ContinuumModel = HasSizes<Model> && HasLocal<Model, T> &&
    HasYieldOrIsAlwaysPlastic<Model, T> &&
    Linearises<typename Model::template Local<T>, T, Model::mechanism_count> &&
    requires(const T* v) {
  { Model::fault(v, v) } -> std::same_as<T>;
  { Model::hardening_error(v, v, v) } -> std::same_as<T>;
};

/// Fails to compile, with the reason, for a model that the integrator cannot take.
template <class Model, class T>
consteval bool meets_contract() {
  static_assert(ContinuumModel<Model, T>, "see docs/adding-a-model.md for the members of Model");
  constexpr std::size_t constants = Model::constant_count;
  constexpr std::size_t evolving = Model::evolving_count;
  constexpr std::size_t variables = Model::variable_count;
  constexpr std::size_t mechanisms = Model::mechanism_count;
  static_assert(constants >= 1 && constants <= most_constants,
                "a model has from 1 to most_constants constants");
  static_assert(variables <= most_continuum_slots, "a state has most_continuum_slots at most");
  static_assert(evolving >= common_slots, "a model's own variables start at common_slots");
  static_assert(evolving <= variables, "the slots that evolve are the first of the state");
  static_assert(mechanisms == 1 || mechanisms == 2, "a model has one yield surface or two");
  return true;
}

}  // namespace clayplane
