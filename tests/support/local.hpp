#pragma once

#include <algorithm>
#include <string_view>

#include "planes/tracer.hpp"

namespace clayplane {

/// One of local_quantities(), by its name.
inline double local(const PlaneReading& plane, std::string_view quantity) {
  const auto& known = local_quantities();
  return plane.values.at(std::ranges::find(known, quantity, &VariableInfo::name) - known.begin());
}

}  // namespace clayplane
