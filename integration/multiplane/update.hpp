#pragma once

#include "integration/multiplane/plane_kernel.hpp"

namespace clayplane::multiplane {

std::size_t state_size(const PlaneSettings& settings);

/// Takes one point of a job through its increment. The workspace holds one state.
void update_point(const PlaneSettings& settings, const Job& job, std::size_t index) noexcept;

}  // namespace clayplane::multiplane
