// Checks and rules that the models share when they set up a point.
#pragma once

#include <string_view>

#include "clayplane/types.hpp"
#include "core/parameters.hpp"

namespace clayplane {

/// The largest stress or preconsolidation pressure that a point may start with, kPa.
inline constexpr double greatest_stress = 1e9;

/// Throws InputError unless every value is finite, p is positive, and pc and ocr are not both
/// given.
void check_initial_state(const InitialState& initial);

/// The size of a surface from pc or ocr, where `least` is the size that passes through the initial
/// stress. Throws InputError if the stress would lie outside.
double preconsolidation(const InitialState& initial, double least);

/// Throws InputError unless the parameter `low` is below the parameter `high`.
void require_below(const Parameters& parameters, std::string_view low, std::string_view high);

}  // namespace clayplane
