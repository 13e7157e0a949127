// A calibration as tables, text, figures and a page.
#pragma once

#include <string>
#include <vector>

#include "calibration/calibration.hpp"
#include "clayplane/fit.hpp"
#include "io/case/fit_case.hpp"

namespace clayplane {

struct Fitted {
  const FitCase& study;
  const calibration::Calibration& calibration;
  /// The constants of the cement laws, then the calibration's own.
  std::vector<calibration::FittedValue> fitted_values;
};

ResultTable parameter_table(const Fitted& fitted);
ResultTable misfit_table(const Fitted& fitted);
ResultTable comparison_table(const Fitted& fitted);

std::string material_file(const Fitted& fitted);

/// Cells for people to read; the first row is the header.
using TextTable = std::vector<std::vector<std::string>>;
TextTable readable_parameters(const Fitted& fitted);
TextTable readable_misfits(const Fitted& fitted);

std::string summary_text(const Fitted& fitted);

}  // namespace clayplane
