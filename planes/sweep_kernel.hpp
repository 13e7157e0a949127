// The sweep, with a plane in each lane.
//
// Its 75 sums do not fit the registers beside the contact law. So a tile of planes first goes
// through the law, which leaves each plane's terms in the first-level cache, and then short loops
// add them up with nothing but multiply-adds.
#pragma once

#include <cstddef>

#include "planes/sweep.hpp"

namespace clayplane {

/// `T` is one register; the contact law, a long chain of dependent operations, runs on `Wide`.
template <class Wide, class T>
class Sweeper {
 public:
  CLAYPLANE_INLINE explicit Sweeper(const Sweep& sweep)
      : law_(*sweep.law), load_(*sweep.load), planes_(*sweep.planes), sweep_(sweep) {}

  CLAYPLANE_INLINE void run(SweepSums& out) {
    for (std::size_t s = SweepSums::used; s < SweepSums::size; ++s) sums_[s] = T(0);
    const bool bonded = law_.cohesion > 0 || law_.bonding_pressure > 0;
    for (first_ = sweep_.begin; first_ < sweep_.end; first_ += tile) {
      count_ = sweep_.end - first_ < tile ? sweep_.end - first_ : tile;
      if (!(bonded ? apply_law<true>() : apply_law<false>())) {
        out.feasible = false;
        return;
      }
      for (std::size_t row = 0; row < 6; row += 3) {
        for (std::size_t column = 0; column < 8; column += columns) add_slip(row, column);
      }
      add_moments();
      add_strain();
    }
    sum_lanes(sums_, SweepSums::size, out.values);
    out.feasible = true;
  }

 private:
  static constexpr std::size_t tile = 128;
  static constexpr std::size_t width = lane_count<T>;
  /// 3 x columns sums stay in registers: there are 32 with 8 lanes, else 16.
  static constexpr std::size_t columns = width == 8 ? 8 : 4;

  enum Term : std::size_t { flow = 0, push = 6, normal = 14, shear = 15, strain = 16, terms = 19 };

  /// 2 sym(v (x) b) with the diagonal halved: eq. A12, as an engineering strain.
  template <class U>
  CLAYPLANE_INLINE void put_dyad(std::size_t term, std::size_t i, const U* v, const U* b) {
    store(at(term, i), v[0] * b[0]);
    store(at(term + 1, i), v[1] * b[1]);
    store(at(term + 2, i), v[2] * b[2]);
    store(at(term + 3, i), v[0] * b[1] + v[1] * b[0]);
    store(at(term + 4, i), v[0] * b[2] + v[2] * b[0]);
    store(at(term + 5, i), v[1] * b[2] + v[2] * b[1]);
  }

  CLAYPLANE_INLINE double* at(std::size_t term, std::size_t i) { return &terms_[term][i]; }

  template <class U>
  [[nodiscard]] CLAYPLANE_INLINE PlaneFrame<U> frame(std::size_t plane) const {
    return {law_, load<U>(planes_.normal[0] + plane), load<U>(planes_.normal[1] + plane),
            load<U>(planes_.normal[2] + plane)};
  }

  /// Returns whether the planes from i on, a lane each, can carry their load.
  template <bool bonded, class U>
  CLAYPLANE_INLINE bool apply_law_at(std::size_t i) {
    const std::size_t n = planes_.padded;
    const double* from = sweep_.from + first_ + i;
    double* to = sweep_.to + first_ + i;
    PlaneState<U> state{load<U>(from), load<U>(from + n), load<U>(from + 2 * n),
                        load<U>(from + 3 * n)};
    const PlaneFrame<U> plane = frame<U>(first_ + i);
    const Traction<U> end(load_.to, plane);
    const Slip<U> slip = slide<bonded>(law_, load_, end, state);
    const Traction<U> start(load_.from, plane);
    const PlaneResponse<U> local = respond<bonded>(law_, load_, plane, start, end, slip, state);
    store(to, state.slip);
    store(to + n, state.cohesion);
    store(to + 2 * n, state.cap);
    store(to + 3 * n, state.bonding_ratio);

    const U weight = load<U>(planes_.weight + first_ + i) * plane.fabric(law_);
    const U weighted[3] = {weight * plane.branch[0], weight * plane.branch[1],
                           weight * plane.branch[2]};
    put_dyad(flow, i, local.flow, weighted);
    put_dyad(push, i, local.push, plane.branch);
    store(at(push + 6, i), slip.sensitivity * end.shear_size);
    store(at(push + 7, i), bonded ? slip.by_allowance : U(0));
    store(at(normal, i), weight * (local.normal_compliance - local.shear_compliance));
    store(at(shear, i), weight * local.shear_compliance);
    CLAYPLANE_UNROLL
    for (std::size_t k = 0; k < 3; ++k) {
      store(at(strain + k, i),
            weight * (local.shear_strain[k] + local.normal_strain * plane.normal[k]));
    }
    return all(slip.margin > 0.0);
  }

  template <bool bonded>
  [[gnu::noinline]] bool apply_law() {
    bool feasible = true;
    std::size_t i = 0;
    for (; i + lane_count<Wide> <= count_; i += lane_count<Wide>) {
      feasible &= apply_law_at<bonded, Wide>(i);
    }
    if constexpr (plane_padding < lane_count<Wide>) {
      if (i < count_) feasible &= apply_law_at<bonded, T>(i);
    }
    return feasible;
  }

  [[nodiscard]] CLAYPLANE_INLINE T sum_so_far(std::size_t slot) const {
    return first_ == sweep_.begin ? T(0) : sums_[slot];
  }

  CLAYPLANE_INLINE void add_slip(std::size_t row, std::size_t column) {
    T sums[3][columns];
    CLAYPLANE_UNROLL
    for (std::size_t s = 0; s < 3 * columns; ++s) {
      sums[s / columns][s % columns] = sum_so_far(8 * (row + s / columns) + column + s % columns);
    }
    for (std::size_t i = 0; i < count_; i += width) {
      const T flows[3] = {load<T>(at(flow + row, i)), load<T>(at(flow + row + 1, i)),
                          load<T>(at(flow + row + 2, i))};
      CLAYPLANE_UNROLL
      for (std::size_t c = 0; c < columns; ++c) {
        const T pushed = load<T>(at(push + column + c, i));
        CLAYPLANE_UNROLL
        for (std::size_t r = 0; r < 3; ++r) sums[r][c] += flows[r] * pushed;
      }
    }
    CLAYPLANE_UNROLL
    for (std::size_t s = 0; s < 3 * columns; ++s) {
      sums_[8 * (row + s / columns) + column + s % columns] = sums[s / columns][s % columns];
    }
  }

  /// Adds up `count` sums from `slot` on; add(i, n, sums) adds the planes at i, with normals n.
  template <std::size_t count, class Add>
  CLAYPLANE_INLINE void add_over_normals(std::size_t slot, const Add& add) {
    T sums[count];
    CLAYPLANE_UNROLL
    for (std::size_t s = 0; s < count; ++s) sums[s] = sum_so_far(slot + s);
    for (std::size_t i = 0; i < count_; i += width) add(i, frame<T>(first_ + i), sums);
    CLAYPLANE_UNROLL
    for (std::size_t s = 0; s < count; ++s) sums_[slot + s] = sums[s];
  }

  CLAYPLANE_INLINE void add_moments() {
    const auto add = [this](std::size_t i, const PlaneFrame<T>& plane, T* sums)
        __attribute__((always_inline)) {
      const T* n = plane.normal;
      const T nn[6] = {n[0] * n[0], n[1] * n[1], n[2] * n[2],
                       n[0] * n[1], n[0] * n[2], n[1] * n[2]};
      const T excess = load<T>(at(normal, i));
      const T isotropic = load<T>(at(shear, i));
      CLAYPLANE_UNROLL
      for (std::size_t r = 0; r < 3; ++r) {
        const T scaled = excess * nn[r];
        CLAYPLANE_UNROLL
        for (std::size_t c = r; c < 6; ++c) *sums++ += scaled * nn[c];
      }
      CLAYPLANE_UNROLL
      for (const T& product : nn) *sums++ += isotropic * product;
    };
    add_over_normals<21>(SweepSums::fourth_moments, add);
  }

  CLAYPLANE_INLINE void add_strain() {
    const auto add = [this](std::size_t i, const PlaneFrame<T>& plane, T* sums)
        __attribute__((always_inline)) {
      const T* b = plane.branch;
      const T v[3] = {load<T>(at(strain, i)), load<T>(at(strain + 1, i)),
                      load<T>(at(strain + 2, i))};
      CLAYPLANE_UNROLL
      for (std::size_t k = 0; k < 3; ++k) sums[k] += v[k] * b[k];
      sums[3] = sums[3] + v[0] * b[1] + v[1] * b[0];
      sums[4] = sums[4] + v[0] * b[2] + v[2] * b[0];
      sums[5] = sums[5] + v[1] * b[2] + v[2] * b[1];
    };
    add_over_normals<6>(SweepSums::strain, add);
  }

  T sums_[SweepSums::size];
  /// The spare line keeps the rows from falling on the same sets of the cache.
  alignas(64) double terms_[terms][tile + 8];
  const ContactLaw law_;
  const PlaneLoad load_;
  const PlaneArrays planes_;
  const Sweep sweep_;
  std::size_t first_ = 0;
  std::size_t count_ = 0;
};

template <class Wide, class T>
void sweep_planes(const Sweep& sweep, SweepSums& sums) noexcept {
  Sweeper<Wide, T>(sweep).run(sums);
}

}  // namespace clayplane
