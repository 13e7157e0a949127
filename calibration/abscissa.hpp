// What sets the specimens of a table of strengths apart, to list and draw them against.
#pragma once

#include <string_view>
#include <vector>

#include "calibration/problem.hpp"

namespace clayplane::calibration {

struct Abscissa {
  std::string_view name;
  std::string_view unit;
  std::vector<double> values;  ///< one for each test
};

/// The first that differs among the strengths: a parameter, a part of the initial state, or else
/// the test's number.
Abscissa abscissa_of_strengths(const Problem& problem);

}  // namespace clayplane::calibration
