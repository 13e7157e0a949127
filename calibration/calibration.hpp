// Finds the unknowns of a problem, and judges every test with them.
#pragma once

#include <string>
#include <vector>

#include "calibration/trials.hpp"

namespace clayplane::calibration {

struct SeriesMisfit {
  std::vector<double> computed;  ///< at Series::points; NaN where the specimen did not get
  double rms = 0;                ///< in the series' unit, over the points reached
  double relative = 0;           ///< over its scale, with the penalty for the others
};

struct Judgement {
  SpecimenResult result;  ///< without its curve
  Rows curve;             ///< of the measured stage, fine enough to draw
  std::vector<SeriesMisfit> series;
  double misfit = 0;  ///< the root mean square of the series' relative misfits
};

struct Calibration {
  Material material;
  std::vector<Finding> findings;
  std::vector<Judgement> judgements;  ///< one for each test
  double misfit = unset;              ///< over the fitted tests, weighted
  std::vector<std::string> warnings;
};

/// Throws InputError if there are too few values for the unknowns, or if no trial could start a
/// test; its field is then such as "test.2.initial.pc". Options::cancel ends it with Cancelled.
Calibration calibrate(const Problem& problem);

/// A sentence for each value that is on a bound or that the data cannot fix.
std::vector<std::string> doubts_about(std::span<const Finding> findings,
                                      std::span<const Replay> tests);

}  // namespace clayplane::calibration
