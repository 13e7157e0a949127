// Finds the unknowns of a problem, and compares every test with the result.
#pragma once

#include <string>
#include <vector>

#include "calibration/comparison.hpp"

namespace clayplane::calibration {

struct Calibration {
  Material material;
  std::vector<FittedValue> fitted_values;
  std::vector<Comparison> comparisons;  ///< one for each test
  double misfit = unset;                ///< over the fitted tests, weighted
  std::vector<std::string> warnings;
};

/// Throws InputError if there are too few values for the unknowns, or if no trial could start a
/// test; its field is then such as "test.2.initial.pc". Options::cancel ends it with Cancelled.
Calibration calibrate(const Problem& problem);

}  // namespace clayplane::calibration
