// Between a host's vectors and matrices and the engine's. Every host takes tension as positive.
#pragma once

#include <array>
#include <cstddef>
#include <numbers>

#include "clayplane/types.hpp"

namespace clayplane::hosts {

struct Conventions {
  std::size_t count = 6;             ///< 4 in plane strain and axial symmetry
  double stress_unit = 1;            ///< in kPa
  bool last_shears_swapped = false;  ///< the order is 12, 23, 13
  /// Shear stresses and strains are both sqrt 2 times the tensor's, not 1 and 2 times.
  bool kelvin = false;
  bool row_major = false;

  [[nodiscard]] Vector6 strain(const double* host) const {
    Vector6 ours{};
    for (std::size_t i = 0; i < count; ++i) ours[place(i)] = -weight(i) * host[i];
    return ours;
  }

  [[nodiscard]] Vector6 stress(const double* host) const {
    Vector6 ours{};
    for (std::size_t i = 0; i < count; ++i) ours[place(i)] = -stress_unit * host[i];
    if (kelvin) {
      for (std::size_t i = 3; i < 6; ++i) ours[i] /= std::numbers::sqrt2;
    }
    return ours;
  }

  /// `before` was read from `from`. A component that has not changed keeps its bits.
  void put_stress(const Vector6& before, const double* after, const double* from,
                  double* to) const {
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t ours = place(i);
      to[i] = after[ours] == before[ours] ? from[i] : -weight(i) * after[ours] / stress_unit;
    }
  }

  void put_tangent(const Matrix6& tangent, double* host) const {
    const std::size_t down = row_major ? count : 1;
    const std::size_t across = row_major ? 1 : count;
    std::array<std::size_t, 6> places{};
    Vector6 weights{};
    for (std::size_t i = 0; i < 6; ++i) places[i] = place(i), weights[i] = weight(i);
    const double scale = 1 / stress_unit;
    for (std::size_t i = 0; i < count; ++i) {
      const double* row = &tangent[6 * places[i]];
      const double factor = scale * weights[i];
      for (std::size_t j = 0; j < count; ++j) {
        host[i * down + j * across] = factor * weights[j] * row[places[j]];
      }
    }
  }

 private:
  [[nodiscard]] std::size_t place(std::size_t i) const {
    return last_shears_swapped && i >= 4 ? 9 - i : i;
  }
  [[nodiscard]] double weight(std::size_t i) const {
    return kelvin && i >= 3 ? std::numbers::sqrt2 : 1;
  }
};

}  // namespace clayplane::hosts
