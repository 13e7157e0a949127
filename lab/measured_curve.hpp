#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace clayplane {

/// Points to lay over the computed curves, on every chart for which they have both columns.
struct MeasuredCurve {
  std::string label;
  /// By the names, and in the units, of curves.csv. Columns are equally long; NaN is a gap.
  std::map<std::string, std::vector<double>, std::less<>> columns;
  std::string lack;  ///< what its file lacks for a curve, as a message; empty if nothing
};

}  // namespace clayplane
