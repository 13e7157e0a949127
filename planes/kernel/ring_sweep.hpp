// The sweep over rings. An axisymmetric stress has two coordinates, and a plane's shear lies along
// its meridian, so every vector of the full sweep is a pair of numbers here.
#pragma once

#include "planes/coordinates.hpp"
#include "planes/kernel/tile.hpp"

namespace clayplane {

template <class Wide, class T>
class RingSweep {
 public:
  CLAYPLANE_INLINE explicit RingSweep(const Sweep& sweep) : tile_(sweep) {}

  CLAYPLANE_INLINE void run(SweepSums& out) {
    for (T& sum : sums_) sum = T(0);
    while (tile_.next()) {
      project();
      tile_.find_slip();
      tile_.find_strains();
      add_terms();
      if (tile_.sweep.rate != nullptr) add_defects(*tile_.sweep.rate);
    }
    sum_lanes(sums_, sum_count, out.values);
  }

 private:
  using Slots = RingSlots;
  static constexpr std::size_t sum_count = round_up(Slots::size, plane_padding);

  [[nodiscard]] CLAYPLANE_INLINE PlaneStress<T> on_ring(std::size_t i, double axial,
                                                        double radial) const {
    return ring_stress(axial, radial, tile_.template normal<T>(0, i),
                       tile_.template normal<T>(1, i));
  }
  /// With the branch vector's factors.
  [[nodiscard]] CLAYPLANE_INLINE PlaneStress<T> traction(std::size_t i, double axial,
                                                         double radial) const {
    return on_ring(i, axial * tile_.law.branch_axial, radial * tile_.law.branch_radial);
  }

  /// What a unit of a coordinate of stress puts on a ring, and so how the ring's strains count.
  [[nodiscard]] CLAYPLANE_INLINE PlaneStress<T> unit_traction(std::size_t i,
                                                              std::size_t coordinate) const {
    return coordinate == 0 ? traction(i, over_root_3, over_root_3)
                           : traction(i, 2 * over_root_6, -over_root_6);
  }

  CLAYPLANE_INLINE void project() {
    const Tensor<double>& from = tile_.load.from;
    const Tensor<double>& to = tile_.load.to;
    const auto sizes = [](const PlaneStress<T>& stress) __attribute__((always_inline)) {
      return PlaneStress<T>{stress.normal, abs(stress.shear) + least_shear};
    };
    for (std::size_t i = 0; i < tile_.count; i += lane_count<T>) {
      const PlaneStress<T> start = traction(i, from[0], from[1]);
      const PlaneStress<T> end = traction(i, to[0], to[1]);
      tile_.start.put(i, sizes(start));
      tile_.end.put(i, sizes(end));
      tile_.middle.put(i, sizes(on_ring(i, 0.5 * (from[0] + to[0]), 0.5 * (from[1] + to[1]))));
      start_shear_.put(i, start.shear);
      end_shear_.put(i, end.shear);
    }
  }

  [[gnu::noinline]] void add_terms() {
    const bool bonded = has_bonds(tile_.load);
    for (std::size_t i = 0; i < tile_.count; i += lane_count<T>) {
      const auto get = [i](const TileRow& row) __attribute__((always_inline)) {
        return row.get<T>(i);
      };
      const T sign = select(get(end_shear_) < 0.0, T(-1), T(1));
      const T change = get(end_shear_) - get(start_shear_);
      const T direction = (get(end_shear_) + get(start_shear_)) * get(tile_.over_shear_sum);
      const T turning = get(tile_.slip) * get(tile_.over_shear_sum);
      const T shear_compliance = get(tile_.elastic_shear) + turning * (1.0 - direction * sign);
      const T shear_strain = get(tile_.elastic_shear) * change + get(tile_.slip) * direction;
      const T weight = tile_.template weight<T>(i);

      const PlaneStress<T> unit[2] = {unit_traction(i, 0), unit_traction(i, 1)};
      T slip_by[2];
      CLAYPLANE_UNROLL
      for (std::size_t l = 0; l < 2; ++l) {
        slip_by[l] = tile_.template slip_by_normal<T>(i) * unit[l].normal +
                     get(tile_.slip_by_shear) * sign * unit[l].shear;
      }
      CLAYPLANE_UNROLL
      for (std::size_t k = 0; k < 2; ++k) {
        const T normal = weight * unit[k].normal;
        const T shear = weight * unit[k].shear;
        const T flow = normal * get(tile_.normal_by_slip) + shear * direction;
        const T by_normal = normal * get(tile_.normal_compliance) +
                            shear * get(tile_.elastic_shear_by_normal) * change;
        CLAYPLANE_UNROLL
        for (std::size_t l = 0; l < 2; ++l) {
          sums_[Slots::compliance + 2 * k + l] += by_normal * unit[l].normal +
                                                  shear * shear_compliance * unit[l].shear +
                                                  flow * slip_by[l];
        }
        sums_[Slots::strain + k] += normal * get(tile_.normal_strain) + shear * shear_strain;
        sums_[Slots::by_density + k] +=
            normal * get(tile_.normal_by_density) + flow * tile_.template slip_by_density<T>(i);
        if (!bonded) continue;
        sums_[Slots::by_damage + k] += flow * get(tile_.slip_by_damage);
        sums_[Slots::by_shear_step + k] += flow * get(tile_.slip_by_shear_step);
        sums_[Slots::leading_by_stress + k] +=
            weight * tile_.template leading_weight<T>(i) * slip_by[k];
      }
      if (bonded) tile_.add_leading(i, sums_ + Slots::slip_squares);
    }
  }

  CLAYPLANE_INLINE void add_defects(const LoadRate& load_rate) {
    for (std::size_t i = 0; i < tile_.count; i += lane_count<T>) {
      const auto get = [i](const TileRow& row) __attribute__((always_inline)) {
        return row.get<T>(i);
      };
      const T sign = select(get(end_shear_) < 0.0, T(-1), T(1));
      const T direction = (get(end_shear_) + get(start_shear_)) * get(tile_.over_shear_sum);
      const PlaneStress<T> rate = traction(i, load_rate.stress[0], load_rate.stress[1]);
      const auto found = tile_.defect(i, load_rate, {rate.normal, sign * rate.shear});
      tile_.add_leading_rates(i, found, sums_ + Slots::rate_squares);
      const auto [slip_rate, true_rate, normal] = found;
      const T turning = get(tile_.slip) * get(tile_.over_shear_sum) * (1.0 - direction * sign);
      const T stiffening = rate.normal * (get(end_shear_) - get(start_shear_)) -
                           rate.shear * (get(tile_.end.normal) - get(tile_.start.normal));
      const T shear = slip_rate * direction - true_rate * sign + turning * rate.shear +
                      get(tile_.elastic_shear_by_normal) * stiffening;
      CLAYPLANE_UNROLL
      for (std::size_t k = 0; k < 2; ++k) {
        const PlaneStress<T> unit = unit_traction(i, k);
        sums_[Slots::defect + k] +=
            tile_.template weight<T>(i) * (unit.normal * normal + unit.shear * shear);
      }
    }
  }

  Tile<Wide, T> tile_;
  TileRow start_shear_, end_shear_;
  T sums_[sum_count];
};

template <class Wide, class T>
void sweep_rings(const Sweep& sweep, SweepSums& sums) noexcept {
  RingSweep<Wide, T>(sweep).run(sums);
  leave_vector_code();
}

}  // namespace clayplane
