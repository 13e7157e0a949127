// The global search: sample the box, descend from the best samples, and refine the best of those.
#pragma once

#include <cstddef>
#include <vector>

#include "calibration/least_squares.hpp"
#include "integration/batch/scheduler.hpp"

namespace clayplane::calibration {

struct Search {
  /// Both run on the calling thread, and threads may call them side by side.
  Objective rough;
  Objective fine;
  Differences rough_differences;
  Differences fine_differences;
  std::size_t grain = 1;   ///< trials that fill the vector lanes
  std::size_t effort = 1;  ///< multiplies the samples and the descents

  Trial start;
  /// NaN where there is no direct estimate; may be empty.
  Trial estimate;
  std::vector<std::size_t> run_lengths;  ///< as for sensitivities_at()
};

struct Minimum {
  Trial trial;
  std::vector<Sensitivity> sensitivities;
  bool converged = false;
};

/// The same bits for any number of threads.
Minimum minimise(const Search& search, const Scheduler& scheduler);

}  // namespace clayplane::calibration
