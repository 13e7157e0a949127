// What the papers read directly off the curves, before any fitting.
//
// Yin, Xu and Hicher (2013), section 2.4; Gao, Zhao and Yin (2016), "Parameter Determination";
// Zhang, Yin, Hicher and Huang (2013), section 4.1. They go by ParameterRole, so a new model
// gets them by declaring its parameters' roles.
#pragma once

#include <vector>

#include "calibration/problem.hpp"

namespace clayplane::calibration {

/// One for each unknown; NaN where the fitted tests give none.
std::vector<double> direct_estimates(const Problem& problem);

}  // namespace clayplane::calibration
