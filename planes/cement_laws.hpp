// The three forms of the cement-content laws, eqs. 1 to 4 and 6. Cement is in percent.
#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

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

/// One law, as calibration needs it.
struct CementLaw {
  enum class Form : std::uint8_t { decaying, growing, saturating };

  std::string_view name;  ///< of the parameter that it gives
  Form form;
  std::vector<std::string_view> constants;  ///< parameters too, in the order of its function
  double ceiling = 0;                       ///< if not 0, the most that is likely for any clay

  [[nodiscard]] double value(std::span<const double> k, double cement) const {
    if (form == Form::saturating) return saturating_law(k[0], k[1], k[2], cement);
    return (form == Form::decaying ? decaying_law : growing_law)(k[0], k[1], cement);
  }
};

std::span<const CementLaw> cement_laws();

}  // namespace clayplane::multiplane
