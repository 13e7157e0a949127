// Finds the unknowns of a problem, and compares every test with the result.
#pragma once

#include <string>
#include <vector>

#include "calibration/problem.hpp"

namespace clayplane::calibration {

struct QuantityMisfit {
  std::vector<double>
      computed;         ///< at ComparedQuantity::points; NaN where the specimen did not get
  double rms = 0;       ///< in the quantity's unit, over the points reached
  double relative = 0;  ///< over its scale, with the penalty for the others
};

struct Comparison {
  SpecimenResult result;  ///< without its curve
  Rows curve;             ///< of the measured stage, fine enough to draw
  std::vector<QuantityMisfit> quantities;
  double misfit = 0;  ///< the root mean square of the quantities' relative misfits
};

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

/// A sentence for each value that is on a bound or that the data cannot fix.
std::vector<std::string> warnings_about(std::span<const FittedValue> fitted_values,
                                        std::span<const PreparedTest> tests);

}  // namespace clayplane::calibration
