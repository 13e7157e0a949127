// The state of a specimen before its test. These are ModelDescription::start and settle.
#pragma once

#include "core/model.hpp"

namespace clayplane::multiplane {

Approach start(const Parameters& parameters, const InitialState& initial,
               const OrientationSet* planes, std::span<const double> constants,
               std::span<double> state);

void settle(const InitialState& initial, const OrientationSet* planes,
            std::span<const double> constants, std::span<double> state);

}  // namespace clayplane::multiplane
