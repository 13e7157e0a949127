// The data of one sweep over planes, which is all that the multi-plane kernel does.
#pragma once

#include <cstddef>

#include "planes/contact.hpp"

namespace clayplane {

/// Arrays over planes are padded to a multiple of this, whatever the instruction set.
inline constexpr std::size_t plane_padding = 8;

/// An orientation set as the kernels see it. Padding repeats the last normal with no weight.
struct PlaneArrays {
  std::size_t padded = 0;
  const double* normal[3] = {};
  const double* weight = nullptr;
  bool rings = false;  ///< each plane stands for its whole ring about axis 1
};

/// Planes [begin, end), both multiples of plane_padding, taken through one load.
struct Sweep {
  const ContactLaw* law;
  const PlaneLoad* load;
  const PlaneArrays* planes;
  const double* from;  ///< the four arrays of PlaneState, one after the other
  double* to;
  std::size_t begin;
  std::size_t end;
};

/// Weighted sums over planes. Six-vectors are strains with engineering shear components.
struct SweepSums {
  enum Slot : std::size_t {
    /// 6 rows of flow times 8 columns: 6 of push, then minus tan phi_p times the slip's derivative
    /// by tan phi_p, then its derivative by the foreseen damage.
    slip = 0,
    /// (normal - shear compliance) times each of xx, yy, zz times the products from itself on in
    /// xx, yy, zz, xy, xz, yz.
    fourth_moments = 48,
    second_moments = 63,  ///< shear compliance times xx, yy, zz, xy, xz, yz
    strain = 69,
    used = 75,
    size = 80
  };

  double values[size];
  bool feasible;  ///< every plane can carry its load
};

using SweepKernel = void (*)(const Sweep& sweep, SweepSums& sums) noexcept;

}  // namespace clayplane
