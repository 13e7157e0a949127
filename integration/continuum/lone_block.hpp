#pragma once

#include <algorithm>
#include <cstddef>

#include "core/model.hpp"
#include "integration/kernels/job.hpp"

namespace clayplane {

/// One plain continuum point, copied into the first lanes of a block on the stack.
class LoneBlock {
 public:
  LoneBlock(PointView point, std::size_t copies) {
    for (std::size_t s = 0; s < point.constants.size(); ++s) {
      std::fill_n(constants_ + s * block_lanes, copies, point.constants[s]);
    }
    for (std::size_t s = 0; s < point.state.size(); ++s) {
      std::fill_n(from_ + s * block_lanes, copies, point.state[s]);
    }
  }

  void fill_in(Job& job) {
    job.constants = constants_;
    job.from = from_;
    job.to = to_;
  }

  [[nodiscard]] double result(std::size_t copy, std::size_t slot) const {
    return to_[slot * block_lanes + copy];
  }

 private:
  alignas(64) double constants_[most_constants * block_lanes];
  alignas(64) double from_[most_continuum_slots * block_lanes];
  alignas(64) double to_[most_continuum_slots * block_lanes];
};

}  // namespace clayplane
