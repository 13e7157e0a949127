// Between a host's vectors and matrices and the engine's. Every host takes tension as positive.
#pragma once

#include <cstddef>
#include <numbers>

#include "clayplane/types.hpp"
#include "core/scalar.hpp"

namespace clayplane::hosts {

struct Conventions {
  std::size_t count = 6;             ///< 4 in plane strain and axial symmetry
  double stress_unit = 1;            ///< in kPa
  bool last_shears_swapped = false;  ///< the order is 12, 23, 13
  /// Shear stresses and strains are both sqrt 2 times the tensor's, not 1 and 2 times.
  bool kelvin = false;
  bool row_major = false;

  [[nodiscard]] Vector6 strain(const double* host) const { return read(host, -1, -weight(3)); }

  [[nodiscard]] Vector6 stress(const double* host) const {
    return read(host, -stress_unit, kelvin ? -stress_unit / std::numbers::sqrt2 : -stress_unit);
  }

  /// `before` was read from `from`. A component that has not changed keeps its bits.
  void put_stress(const Vector6& before, const double* after, const double* from,
                  double* to) const {
    const double scale = -1 / stress_unit;
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t ours = place(i);
      to[i] = after[ours] == before[ours] ? from[i] : scale * weight(i) * after[ours];
    }
  }

  void put_tangent(const Matrix6& tangent, double* host) const {
    const double scale = 1 / stress_unit;
    if (count == 6 && !last_shears_swapped && !kelvin && !row_major) {
      // Abaqus's own case. Unrolled, it saves a tenth of a call of Cam-clay.
      CLAYPLANE_UNROLL
      for (std::size_t k = 0; k < 36; ++k) host[k] = scale * tangent[6 * (k % 6) + k / 6];
      return;
    }
    const std::size_t down = row_major ? count : 1;
    const std::size_t across = row_major ? 1 : count;
    for (std::size_t i = 0; i < count; ++i) {
      const double* row = &tangent[6 * place(i)];
      const double factor = scale * weight(i);
      for (std::size_t j = 0; j < count; ++j) {
        host[i * down + j * across] = factor * weight(j) * row[place(j)];
      }
    }
  }

 private:
  [[nodiscard]] Vector6 read(const double* host, double normal, double shear) const {
    const double xz = count == 6 ? host[place(4)] : 0;
    const double yz = count == 6 ? host[place(5)] : 0;
    return {normal * host[0], normal * host[1], normal * host[2],
            shear * host[3],  shear * xz,       shear * yz};
  }

  [[nodiscard]] std::size_t place(std::size_t i) const {
    return last_shears_swapped && i >= 4 ? 9 - i : i;
  }
  [[nodiscard]] double weight(std::size_t i) const {
    return kelvin && i >= 3 ? std::numbers::sqrt2 : 1;
  }
};

}  // namespace clayplane::hosts
