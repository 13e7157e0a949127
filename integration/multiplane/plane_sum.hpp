#pragma once

#include "integration/kernels/job.hpp"
#include "planes/sweep.hpp"

namespace clayplane {

/// Sweeps all planes, in chunks that are added in order, so the threads do not change the bits.
void sum_planes(SweepKernel kernel, const Sweep& sweep, PlaneThreads threads, SweepSums& sums);

}  // namespace clayplane
