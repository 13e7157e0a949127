// Symmetric second-order tensors on any number type, and their invariants.
#pragma once

#include <array>
#include <cstddef>

#include "clayplane/types.hpp"
#include "core/scalar.hpp"

namespace clayplane {

/// True tensor components 11, 22, 33, 12, 13, 23, for strains as well as stresses.
template <class T>
struct Tensor {
  T c[6];

  CLAYPLANE_INLINE T& operator[](std::size_t i) { return c[i]; }
  CLAYPLANE_INLINE const T& operator[](std::size_t i) const { return c[i]; }

  CLAYPLANE_INLINE static Tensor isotropic(const T& a) { return {a, a, a, T(0), T(0), T(0)}; }
  CLAYPLANE_INLINE static Tensor zero() { return isotropic(T(0)); }

  CLAYPLANE_INLINE friend Tensor operator+(const Tensor& a, const Tensor& b) {
    return {a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4], a[5] + b[5]};
  }
  CLAYPLANE_INLINE friend Tensor operator-(const Tensor& a, const Tensor& b) {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3], a[4] - b[4], a[5] - b[5]};
  }
  CLAYPLANE_INLINE friend Tensor operator-(const Tensor& a) {
    return {-a[0], -a[1], -a[2], -a[3], -a[4], -a[5]};
  }
  CLAYPLANE_INLINE friend Tensor operator*(const T& k, const Tensor& a) {
    return {k * a[0], k * a[1], k * a[2], k * a[3], k * a[4], k * a[5]};
  }
};

/// A rotation or other 3 x 3 matrix, row-major.
using Matrix3 = std::array<double, 9>;

template <class T>
CLAYPLANE_INLINE T trace(const Tensor<T>& a) {
  return a[0] + a[1] + a[2];
}

/// p of a stress.
template <class T>
CLAYPLANE_INLINE T mean(const Tensor<T>& a) {
  return trace(a) * (1.0 / 3);
}

/// a + k I
template <class T>
CLAYPLANE_INLINE Tensor<T> plus_isotropic(const Tensor<T>& a, const T& k) {
  return {a[0] + k, a[1] + k, a[2] + k, a[3], a[4], a[5]};
}

template <class T>
CLAYPLANE_INLINE Tensor<T> deviator(const Tensor<T>& a) {
  return plus_isotropic(a, -mean(a));
}

/// a : b
template <class T>
CLAYPLANE_INLINE T dot(const Tensor<T>& a, const Tensor<T>& b) {
  return (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) +
         2.0 * (a[3] * b[3] + a[4] * b[4] + a[5] * b[5]);
}

/// a . a
template <class T>
CLAYPLANE_INLINE Tensor<T> matrix_square(const Tensor<T>& a) {
  return {a[0] * a[0] + a[3] * a[3] + a[4] * a[4], a[3] * a[3] + a[1] * a[1] + a[5] * a[5],
          a[4] * a[4] + a[5] * a[5] + a[2] * a[2], a[3] * (a[0] + a[1]) + a[4] * a[5],
          a[4] * (a[0] + a[2]) + a[3] * a[5],      a[5] * (a[1] + a[2]) + a[3] * a[4]};
}

template <class T>
CLAYPLANE_INLINE T determinant(const Tensor<T>& a) {
  return a[0] * (a[1] * a[2] - a[5] * a[5]) - a[3] * (a[3] * a[2] - a[5] * a[4]) +
         a[4] * (a[3] * a[5] - a[1] * a[4]);
}

/// q squared of a stress.
template <class T>
CLAYPLANE_INLINE T q_squared(const Tensor<T>& stress) {
  const Tensor<T> s = deviator(stress);
  return 1.5 * dot(s, s);
}

/// eps_d of a strain.
template <class T>
CLAYPLANE_INLINE T shear_measure(const Tensor<T>& strain) {
  const Tensor<T> e = deviator(strain);
  return sqrt(dot(e, e) * (2.0 / 3));
}

template <class T>
CLAYPLANE_INLINE Tensor<T> select(const MaskOf<T>& mask, const Tensor<T>& a, const Tensor<T>& b) {
  return {select(mask, a[0], b[0]), select(mask, a[1], b[1]), select(mask, a[2], b[2]),
          select(mask, a[3], b[3]), select(mask, a[4], b[4]), select(mask, a[5], b[5])};
}

/// Six consecutive values as they are: a stress, or a tensor kept in a state.
template <class T>
CLAYPLANE_INLINE Tensor<T> tensor_at(const T* v) {
  return {v[0], v[1], v[2], v[3], v[4], v[5]};
}

template <class T>
CLAYPLANE_INLINE void put_tensor(T* to, const Tensor<T>& a) {
  CLAYPLANE_UNROLL
  for (std::size_t i = 0; i < 6; ++i) to[i] = a[i];
}

/// From a strain with engineering shear components.
template <class T>
CLAYPLANE_INLINE Tensor<T> from_engineering(const T* v) {
  return {v[0], v[1], v[2], 0.5 * v[3], 0.5 * v[4], 0.5 * v[5]};
}

template <class T>
CLAYPLANE_INLINE std::array<T, 6> to_engineering(const Tensor<T>& a) {
  return {a[0], a[1], a[2], 2.0 * a[3], 2.0 * a[4], 2.0 * a[5]};
}

/// d (x) d
CLAYPLANE_INLINE Tensor<double> outer(const Vector3& d) {
  return {d[0] * d[0], d[1] * d[1], d[2] * d[2], d[0] * d[1], d[0] * d[2], d[1] * d[2]};
}

/// R a R^T
CLAYPLANE_INLINE Tensor<double> rotated(const Matrix3& r, const Tensor<double>& a) {
  const auto entry = [&](std::size_t i, std::size_t j) __attribute__((always_inline)) {
    const double* u = &r[3 * i];
    const double* v = &r[3 * j];
    return u[0] * (a[0] * v[0] + a[3] * v[1] + a[4] * v[2]) +
           u[1] * (a[3] * v[0] + a[1] * v[1] + a[5] * v[2]) +
           u[2] * (a[4] * v[0] + a[5] * v[1] + a[2] * v[2]);
  };
  return {entry(0, 0), entry(1, 1), entry(2, 2), entry(0, 1), entry(0, 2), entry(1, 2)};
}

CLAYPLANE_INLINE Matrix3 transposed(const Matrix3& r) {
  return {r[0], r[3], r[6], r[1], r[4], r[7], r[2], r[5], r[8]};
}

}  // namespace clayplane
