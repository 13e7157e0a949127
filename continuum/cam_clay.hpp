// Modified Cam-clay (Roscoe and Burland 1968), with associated flow and a fixed specific volume v:
//
//   f = q^2/M^2 + p (p - pc)      K = v p/kappa      G = 1.5 K (1 - 2 nu)/(1 + nu)
//   dpc = pc v/(lambda - kappa) deps_v^p              de = -v deps_v
#pragma once

#include "continuum/plasticity.hpp"

namespace clayplane::cam_clay {

const ModelDescription& description();

struct Model {
  enum Constant : std::size_t {
    over_kappa,
    over_plastic_index,  ///< 1/(lambda - kappa)
    over_m_squared,
    shear_ratio,  ///< G/K
    constant_count
  };
  enum Variable : std::size_t {
    pc = common_slots,
    evolving_count,
    specific_volume = evolving_count,
    variable_count
  };
  static constexpr std::size_t mechanism_count = 1;
  static constexpr bool is_small = true;

  template <class T>
  CLAYPLANE_INLINE static Yield<T> yield(const T* k, const T* y, std::size_t /*surface*/) {
    const Tensor<T> stress = tensor_at(y);
    const T p = mean(stress);
    return {q_squared(stress) * k[over_m_squared] + p * (p - y[pc]), p * y[pc]};
  }

  template <class T>
  CLAYPLANE_INLINE static T fault(const T* /*k*/, const T* y) {
    return common_fault(y);
  }

  template <class T>
  CLAYPLANE_INLINE static T hardening_error(const T* /*k*/, const T* /*y*/, const T* error) {
    return square(error[pc]);
  }

  template <class T>
  struct Local : IsotropicElasticity<T> {
    Mechanism<T, 1> mechanisms[1];
    T pc_rate;

    CLAYPLANE_INLINE Local(const T* k, const T* y) {
      const Tensor<T> stress = tensor_at(y);
      const T p = mean(stress);
      const T bulk = y[specific_volume] * k[over_kappa] * p;
      this->set_moduli(bulk, k[shear_ratio] * bulk);

      const T contraction = p + p - y[pc];
      const Tensor<T> normal =
          plus_isotropic((3.0 * k[over_m_squared]) * deviator(stress), contraction * (1.0 / 3));
      pc_rate = y[pc] * (y[specific_volume] * k[over_plastic_index]) * contraction;
      mechanisms[0] = {yield(k, y, 0), normal, normal, {p * pc_rate}};
    }

    CLAYPLANE_INLINE void harden(const T* /*k*/, const T* y, const T* multipliers,
                                 const Tensor<T>& strain, T* change) const {
      change[void_ratio_slot] = -y[specific_volume] * trace(strain);
      change[pc] = multipliers[0] * pc_rate;
    }
  };
};

}  // namespace clayplane::cam_clay
