// Sets of plane normals on the hemisphere about axis 1, with integration weights.
#pragma once

#include <cstddef>

#include "clayplane/types.hpp"
#include "core/buffer.hpp"
#include "planes/sweep.hpp"

namespace clayplane {

inline constexpr std::size_t fewest_orientations = 32;
inline constexpr std::size_t most_orientations = 100'000;

class OrientationSet {
 public:
  /// A golden-angle spiral whose weights integrate even spherical harmonics up to exact_degree().
  /// `rotation` turns it about an oblique axis, by so many degrees.
  static OrientationSet spiral(std::size_t count, double rotation = 0);
  /// One plane in the 1-2 section for each of `count` rings about axis 1.
  static OrientationSet rings(std::size_t count);
  /// How many rings are as accurate as a spiral of `orientations` planes.
  static std::size_t rings_for(std::size_t orientations);

  OrientationSet(OrientationSet&&) = default;
  OrientationSet(const OrientationSet&) = delete;

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] int exact_degree() const { return exact_degree_; }
  [[nodiscard]] Vector3 normal(std::size_t i) const {
    return {arrays_.normal[0][i], arrays_.normal[1][i], arrays_.normal[2][i]};
  }
  /// The weights sum to 1.
  [[nodiscard]] double weight(std::size_t i) const { return arrays_.weight[i]; }
  [[nodiscard]] const PlaneArrays& arrays() const { return arrays_; }

 private:
  OrientationSet(const std::vector<Vector3>& normals, const std::vector<double>& weights,
                 int exact_degree, bool rings);

  std::size_t size_;
  int exact_degree_;
  Buffer storage_;
  PlaneArrays arrays_;
};

}  // namespace clayplane
