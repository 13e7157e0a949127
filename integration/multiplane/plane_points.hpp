// The two calls of a Kernel for points with planes. Only their sweeps depend on the instruction
// set.
#pragma once

#include "integration/kernels/job.hpp"

namespace clayplane {

void advance_plane_points(const KernelSettings& settings, const Job& job) noexcept;
void stiffness_of_plane_points(const KernelSettings& settings, const Job& job,
                               double* out) noexcept;

}  // namespace clayplane
