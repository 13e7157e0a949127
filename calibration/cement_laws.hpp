// Fits the constants of the cement-content laws (Zhang et al. 2013, eqs. 1 to 4 and 6) to values
// found at several cement contents.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "calibration/unknown.hpp"
#include "planes/cement_laws.hpp"

namespace clayplane::calibration {

using multiplane::cement_laws;
using multiplane::CementLaw;

struct LawFit {
  const CementLaw* law;
  std::vector<double> cement;  ///< percent
  std::vector<double> values;
  std::vector<FittedValue> fitted_values;  ///< one for each constant
  double misfit = 0;                       ///< the root mean square of ln(computed/measured)

  [[nodiscard]] double computed(double content) const;
  /// Computed over measured, less 1, for one of the values.
  [[nodiscard]] double error(std::size_t i) const { return computed(cement[i]) / values[i] - 1; }
  /// The value with the largest error.
  [[nodiscard]] std::size_t worst() const;
  [[nodiscard]] bool is_poor() const;
};

/// A value that is NaN is left out. Throws InputError with the law's name as its field.
LawFit fit_cement_law(const CementLaw& law, std::span<const double> cement,
                      std::span<const double> values);

}  // namespace clayplane::calibration
