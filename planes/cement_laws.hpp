// The three forms of the cement-content laws, eqs. 1 to 4 and 6. Cement is in percent.
#pragma once

#include <cmath>

namespace clayplane::multiplane {

inline double decaying_law(double untreated, double rate, double cement) {
  return untreated * std::exp(-rate * cement);
}

inline double growing_law(double scale, double rate, double cement) {
  return scale * std::expm1(rate * cement);
}

inline double saturating_law(double untreated, double limit, double rate, double cement) {
  return untreated - (limit - untreated) * std::expm1(-rate * cement);
}

}  // namespace clayplane::multiplane
