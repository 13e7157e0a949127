// How local quantities are distributed over orientation: the model's columns of curves.csv.
#pragma once

#include <vector>

#include "core/model.hpp"

namespace clayplane::multiplane {

std::vector<VariableInfo> distribution_columns();

/// This is ModelDescription::output.
void measure_distributions(PointView point, const OrientationSet* planes, std::span<double> out);

}  // namespace clayplane::multiplane
