// A number that carries its derivative along one direction, so that equations written on any
// number type give their own derivatives. Comparisons look at the value alone.
#pragma once

#include "core/scalar.hpp"

namespace clayplane {

/// NaN, which spreads to all that depends on it.
inline constexpr double no_derivative = __builtin_nan("");

template <class T>
struct Dual {
  using Mask = MaskOf<T>;

  mutable T value;  ///< GCC keeps a const local structure in memory, unless it has such a member
  T derivative;
  /// False if the derivative is zero. The compiler may not drop a product with zero, but it knows
  /// this flag once the equations are inlined, and drops the branch.
  bool varies;

  Dual() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): equations mix duals and plain numbers
  CLAYPLANE_INLINE Dual(double x) : value(x), derivative(0), varies(false) {}
  CLAYPLANE_INLINE Dual(const T& x, const T& change, bool changes = true)
      : value(x), derivative(change), varies(changes) {}
  CLAYPLANE_INLINE static Dual constant(const T& x) { return {x, T(0), false}; }

  /// A function of this number, from its value and its slope.
  [[nodiscard]] CLAYPLANE_INLINE Dual chain(const T& result, const T& slope) const {
    return {result, varies ? slope * derivative : T(0), varies};
  }

  CLAYPLANE_INLINE friend Dual operator+(const Dual& a, const Dual& b) {
    return {a.value + b.value,
            !a.varies   ? b.derivative
            : !b.varies ? a.derivative
                        : a.derivative + b.derivative,
            a.varies || b.varies};
  }
  CLAYPLANE_INLINE friend Dual operator-(const Dual& a) {
    return {-a.value, -a.derivative, a.varies};
  }
  CLAYPLANE_INLINE friend Dual operator-(const Dual& a, const Dual& b) { return a + -b; }
  CLAYPLANE_INLINE friend Dual operator*(const Dual& a, const Dual& b) {
    const T by_a = a.derivative * b.value;
    const T by_b = a.value * b.derivative;
    return {a.value * b.value,
            !a.varies   ? (b.varies ? by_b : T(0))
            : !b.varies ? by_a
                        : by_a + by_b,
            a.varies || b.varies};
  }
  CLAYPLANE_INLINE friend Dual operator/(const Dual& a, const Dual& b) {
    const T inverse = 1.0 / b.value;
    return a * b.chain(inverse, -inverse * inverse);
  }
  CLAYPLANE_INLINE Dual& operator+=(const Dual& a) { return *this = *this + a; }
  CLAYPLANE_INLINE Dual& operator-=(const Dual& a) { return *this = *this - a; }
  CLAYPLANE_INLINE Dual& operator*=(const Dual& a) { return *this = *this * a; }

  CLAYPLANE_INLINE friend Mask operator<(const Dual& a, const Dual& b) { return a.value < b.value; }
  CLAYPLANE_INLINE friend Mask operator>(const Dual& a, const Dual& b) { return a.value > b.value; }
  CLAYPLANE_INLINE friend Mask operator<=(const Dual& a, const Dual& b) {
    return a.value <= b.value;
  }
  CLAYPLANE_INLINE friend Mask operator>=(const Dual& a, const Dual& b) {
    return a.value >= b.value;
  }
  CLAYPLANE_INLINE friend Mask operator==(const Dual& a, const Dual& b) {
    return a.value == b.value;
  }

  CLAYPLANE_INLINE friend Dual select(const Mask& mask, const Dual& yes, const Dual& no) {
    return {select(mask, yes.value, no.value), select(mask, yes.derivative, no.derivative),
            yes.varies || no.varies};
  }
  CLAYPLANE_INLINE friend Dual min(const Dual& a, const Dual& b) { return select(b < a, b, a); }
  CLAYPLANE_INLINE friend Dual max(const Dual& a, const Dual& b) { return select(a < b, b, a); }
  CLAYPLANE_INLINE friend Dual abs(const Dual& a) { return select(a < 0.0, -a, a); }

  CLAYPLANE_INLINE friend Dual sqrt(const Dual& a) {
    const T root = sqrt(a.value);
    return a.chain(root, 0.5 / root);
  }
  CLAYPLANE_INLINE friend Dual reciprocal(const Dual& a) {
    const T inverse = reciprocal(a.value);
    return a.chain(inverse, -inverse * inverse);
  }
  CLAYPLANE_INLINE friend Dual reciprocal_sqrt(const Dual& a) {
    const T inverse = reciprocal_sqrt(a.value);
    return a.chain(inverse, (-0.5 * inverse) * (inverse * inverse));
  }
  CLAYPLANE_INLINE friend Dual exp(const Dual& a) {
    const T power = exp(a.value);
    return a.chain(power, power);
  }
  CLAYPLANE_INLINE friend Dual log(const Dual& a) {
    return a.chain(log(a.value), reciprocal(a.value));
  }

  /// See core/scalar.hpp. Any derivative but zero overflows.
  CLAYPLANE_INLINE friend Dual at_kink(const Mask& lanes, const Dual& a) {
    const T huge = select(lanes, T(1e300), T(1));
    return {a.value, (a.derivative * huge) * huge, a.varies};
  }
};

template <class T>
struct LaneTraits<Dual<T>> : LaneTraits<T> {};

}  // namespace clayplane
