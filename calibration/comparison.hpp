// How near one test comes to its measurements.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "calibration/problem.hpp"

namespace clayplane::calibration {

struct QuantityMisfit {
  /// At ComparedQuantity::points; NaN where the specimen did not get.
  std::vector<double> computed;
  double rms = 0;       ///< in the quantity's unit, over the points reached
  double relative = 0;  ///< over its scale, with the penalty for the others
};

/// A strength, or the extreme of a test's first compared quantity. Of `e` it is the change.
struct Peak {
  std::string quantity;
  double measured = unset;
  double computed = unset;

  /// Above 0 if the model's is the larger in size.
  [[nodiscard]] double error() const { return computed / measured - 1; }
};

struct Comparison {
  SpecimenResult result;  ///< without its curve
  Rows curve;             ///< of the measured stage, fine enough to draw; empty for a strength
  std::vector<QuantityMisfit> quantities;
  /// The root mean square of the quantities' relative misfits; of a strength, the size of
  /// ln(computed/measured).
  double misfit = 0;
  Peak peak;
  /// If the file gave the void ratio: the one that the specimen started from, and the one that the
  /// material would have given it.
  double file_void_ratio = unset;
  double material_void_ratio = unset;

  [[nodiscard]] bool is_poor() const;
};

/// Throws InputError if the values contradict each other, or if a fitted test cannot start.
Comparison compare_test(const Problem& problem, std::size_t test, std::span<const double> values);

}  // namespace clayplane::calibration
