#pragma once

#include "integration/multiplane/plane_kernel.hpp"

namespace clayplane::multiplane {

/// As Engine::tangent(). The workspace holds two states.
Matrix6 tangent_of_point(const PlaneSettings& settings, Tangent kind, PointView before,
                         const Vector6& strain, const double* after, double* workspace) noexcept;

}  // namespace clayplane::multiplane
