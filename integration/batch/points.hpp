#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/buffer.hpp"
#include "integration/engine.hpp"

namespace clayplane {

/// Rows of equal length, stored in the blocks that Job describes.
class BlockedArray {
 public:
  BlockedArray() = default;
  BlockedArray(std::size_t rows, std::size_t slots, std::size_t lanes)
      : slots_(slots), lanes_(lanes), values_(round_up(rows, lanes) * slots) {}

  [[nodiscard]] double at(std::size_t row, std::size_t slot) const {
    return values_[offset(row) + slot * lanes_];
  }
  /// The first out.size() slots of a row.
  void read(std::size_t row, std::span<double> out) const {
    const double* from = &values_[offset(row)];
    for (std::size_t s = 0; s < out.size(); ++s) out[s] = from[s * lanes_];
  }
  /// The first six slots of each row from `begin` to `end`, to `out` + 6 row.
  void read_tensors(std::size_t begin, std::size_t end, double* out) const {
    const std::size_t stride = lanes_;
    for (std::size_t row = begin; row < end; ++row) {
      const double* from = &values_[offset(row)];
      CLAYPLANE_UNROLL
      for (std::size_t s = 0; s < 6; ++s) out[6 * row + s] = from[s * stride];
    }
  }
  void write(std::size_t row, std::span<const double> in) {
    double* to = &values_[offset(row)];
    for (std::size_t s = 0; s < in.size(); ++s) to[s * lanes_] = in[s];
  }
  void copy_row(std::size_t row, const BlockedArray& source) {
    const std::size_t start = offset(row);
    for (std::size_t s = 0; s < slots_; ++s) {
      values_[start + s * lanes_] = source.values_[start + s * lanes_];
    }
  }

  [[nodiscard]] double* data() { return values_.data(); }
  [[nodiscard]] const double* data() const { return values_.data(); }

 private:
  [[nodiscard]] std::size_t offset(std::size_t row) const {
    return blocked_offset(row, slots_, lanes_);
  }

  std::size_t slots_ = 0;
  std::size_t lanes_ = 1;
  Buffer values_;
};

/// The storage under Batch and under the laboratory: constants, committed and trial states and a
/// status for each point. Threads may work on different blocks at once.
struct Points {
  /// With `one_material`, all points share the constants of the first.
  Points(Engine points_engine, std::size_t count, bool one_material = false);

  /// Gives a point its material and its committed state. Throws InputError.
  void start(std::size_t point, const Material& material, const InitialState& initial,
             double* workspace, SubstepObserver observer = {});

  void set_constants(std::size_t point, std::span<const double> values);
  void read_constants(std::size_t point, std::span<double> out) const;

  /// From the committed to the trial states; the caller adds the increments and the workspace.
  [[nodiscard]] Job job(std::size_t begin, std::size_t end);

  /// Commits every point, and leaves the old committed states in `trial`.
  void swap_states() { std::swap(committed, trial); }

  Engine engine;
  std::size_t size;
  bool shared_constants;
  BlockedArray constants;
  BlockedArray committed;
  BlockedArray trial;
  std::vector<Status> status;
};

}  // namespace clayplane
