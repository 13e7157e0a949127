// Hands a calibration to the report.
#include "report/fit_report.hpp"
#include "study/fit/presentation.hpp"

namespace clayplane {

void draw(const Fitted& fitted, std::string_view case_text, FitResult& result) {
  report::FitReport made = report::fit_report({.title = fitted.study.title,
                                               .model = description_of(result.material),
                                               .tests = fitted.study.problem.tests,
                                               .comparisons = fitted.calibration.comparisons,
                                               .laws = fitted.study.laws,
                                               .warnings = result.warnings,
                                               .parameters = readable_parameters(fitted),
                                               .misfits = readable_misfits(fitted),
                                               .origins = readable_origins(fitted),
                                               .material_file = result.material_file,
                                               .case_text = case_text});
  result.figures = std::move(made.figures);
  result.report = std::move(made.page);
}

}  // namespace clayplane
