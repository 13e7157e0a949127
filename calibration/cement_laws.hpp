// Fits the constants of the cement-content laws (Zhang et al. 2013, eqs. 1 to 4 and 6) to values
// found at several cement contents.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "calibration/unknown.hpp"

namespace clayplane::calibration {

struct CementLaw {
  std::string_view name;                    ///< of the parameter that it gives
  std::vector<std::string_view> constants;  ///< parameters too; the last is the rate
  double (*value)(std::span<const double> constants, double cement);
  bool zero_without_cement = false;
};

std::span<const CementLaw> cement_laws();

struct LawFit {
  const CementLaw* law;
  std::vector<double> cement;  ///< percent
  std::vector<double> values;
  std::vector<FittedValue> fitted_values;  ///< one for each constant
  double misfit = 0;                       ///< the root mean square of ln(computed/measured)

  [[nodiscard]] double computed(double content) const;
};

/// A value that is NaN is left out. Throws InputError with the law's name as its field.
LawFit fit_cement_law(const CementLaw& law, std::span<const double> cement,
                      std::span<const double> values);

}  // namespace clayplane::calibration
