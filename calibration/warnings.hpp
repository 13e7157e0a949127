// What a user must know before trusting a fit, a sentence each.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "calibration/cement_laws.hpp"
#include "calibration/comparison.hpp"

namespace clayplane::calibration {

/// The values that are on a bound or that the data cannot fix.
std::vector<std::string> warnings_about(std::span<const FittedValue> values,
                                        std::span<const PreparedTest> tests);

/// The tests that are fitted poorly, start elsewhere than their files, or fail.
std::vector<std::string> warnings_about(std::span<const Comparison> comparisons,
                                        std::span<const PreparedTest> tests);

/// A law's constants, and its fit if that is poor.
std::vector<std::string> warnings_about(const LawFit& fit);

}  // namespace clayplane::calibration
