// The elastoplastic response of any continuum model at one state, under either drive.
#pragma once

#include <cstddef>

#include "continuum/plasticity.hpp"
#include "integration/mixed_control.hpp"

namespace clayplane {

/// The response to a drive, split into its elastic part and a part per unit of each multiplier.
template <class T, std::size_t count>
struct Influence {
  Tensor<T> strain[1 + count];
  Tensor<T> stress[1 + count];
  MaskOf<T> singular;
};

/// The elastic stiffness by columns, for engineering strains.
template <class T, class Local>
CLAYPLANE_INLINE void elastic_columns(const Local& local, T (&columns)[6][6]) {
  for (std::size_t j = 0; j < 6; ++j) {
    Tensor<T> unit = Tensor<T>::zero();
    unit[j] = T(j < 3 ? 1 : 0.5);
    put_tensor(columns[j], local.stress_rate(unit));
  }
}

template <std::size_t count, class T, class Local>
CLAYPLANE_INLINE Influence<T, count> influence(const Local& local, const StrainDrive<T>& drive,
                                               const T& size) {
  Influence<T, count> out;
  out.strain[0] = size * from_engineering(drive.increment);
  out.stress[0] = local.stress_rate(out.strain[0]);
  CLAYPLANE_UNROLL
  for (std::size_t m = 0; m < count; ++m) {
    out.stress[1 + m] = -local.stress_rate(local.mechanisms[m].flow);
  }
  out.singular = no_lanes<T>();
  return out;
}

template <std::size_t count, class T, class Local>
CLAYPLANE_INLINE Influence<T, count> influence(const Local& local, const MixedDrive<T>& drive,
                                               const T& size) {
  T stiffness[6][6];
  elastic_columns(local, stiffness);
  T offsets[1 + count][6];
  T targets[1 + count][6];
  put_tensor(offsets[0], Tensor<T>::zero());
  put_tensor(targets[0], size * tensor_at(drive.increment));
  for (std::size_t m = 0; m < count; ++m) {
    put_tensor(offsets[1 + m], -local.stress_rate(local.mechanisms[m].flow));
    put_tensor(targets[1 + m], Tensor<T>::zero());
  }
  T strains[1 + count][6];
  Influence<T, count> out;
  out.singular = drive.solve(stiffness, offsets, targets, strains);
  for (std::size_t n = 0; n <= count; ++n) {
    out.strain[n] = from_engineering(strains[n]);
    out.stress[n] = local.stress_rate(out.strain[n]) + tensor_at(offsets[n]);
  }
  return out;
}

/// Where a substep starts relative to one yield surface. It holds for all stages of the substep.
template <class T>
struct Standing {
  MaskOf<T> on_surface;  ///< may yield during the substep
  T drift;               ///< f at the start, which yielding removes
  T slope;               ///< the first-order change of f over the substep
};

/// What a model does over a substep if its rates stay as they are at one state.
template <class Model, class T>
struct Rate {
  T change[Model::evolving_count];
  Tensor<T> strain;
  T fault;
};

/// The rates at state y. The `first` stage of a substep also decides its standing: a state within
/// `band` of a surface, relative to the stress, is on it unless the substep unloads.
template <class Model, class T, class Drive>
CLAYPLANE_INLINE void plastic_rate(bool first, const T* k, const T* y, const Drive& drive,
                                   const T& size, double band, Standing<T>* standing,
                                   Rate<Model, T>& rate) {
  static_assert(Model::mechanism_count == 1);
  const typename Model::template Local<T> local(k, y);
  const auto& mechanism = local.mechanisms[0];
  const Influence<T, 1> response = influence<1>(local, drive, size);

  const T load = dot(mechanism.normal, response.stress[0]);
  const T relief = -dot(mechanism.normal, response.stress[1]);
  const T resistance = mechanism.hardening[0] + relief;
  if (first) {
    const T& f = mechanism.yield.value;
    standing[0] = {f + min(load, T(0)) >= -band * mechanism.yield.scale, f, load};
  }
  const T excess = load + standing[0].drift;
  const MaskOf<T> yields = standing[0].on_surface && excess > 0.0;
  const T multiplier = select(yields, excess / resistance, T(0));

  put_tensor(rate.change, response.stress[0] + multiplier * response.stress[1]);
  rate.strain = response.strain[0];
  if constexpr (Drive::mixed) {
    rate.strain = rate.strain + multiplier * response.strain[1];
    const T elastic = dot(mechanism.normal, local.stress_rate(mechanism.flow));
    const MaskOf<T> collapses = yields && resistance * failure_softness <= abs(elastic);
    rate.fault = select(response.singular, T(code(Status::singular_control)),
                        select(collapses, T(code(Status::beyond_failure)), T(0)));
  } else {
    const MaskOf<T> collapses = yields && resistance * failure_softness <= abs(relief);
    rate.fault = select(collapses, T(code(Status::no_unique_response)), T(0));
  }
  local.harden(k, y, &multiplier, rate.strain, rate.change);
}

/// The stiffness by columns, for going on along an engineering strain increment.
template <class Model, class T>
CLAYPLANE_INLINE void plastic_stiffness(const T* k, const T* y, const T* increment, double band,
                                        T (&columns)[6][6]) {
  const typename Model::template Local<T> local(k, y);
  const auto& mechanism = local.mechanisms[0];
  elastic_columns(local, columns);
  const Tensor<T> relaxation = local.stress_rate(mechanism.flow);
  const Tensor<T> loading = local.stress_rate(mechanism.normal);
  const MaskOf<T> yields = mechanism.yield.value >= -band * mechanism.yield.scale &&
                           dot(loading, from_engineering(increment)) > 0.0;
  const T share =
      select(yields, 1.0 / (mechanism.hardening[0] + dot(mechanism.normal, relaxation)), T(0));
  for (std::size_t j = 0; j < 6; ++j) {
    put_tensor(columns[j], tensor_at(columns[j]) - (share * loading[j]) * relaxation);
  }
}

}  // namespace clayplane
