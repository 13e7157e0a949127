#include "clayplane/fit.hpp"

#include <fmt/core.h>

#include <optional>

#include "calibration/warnings.hpp"
#include "io/case/keys.hpp"
#include "io/results/folder.hpp"
#include "io/results/rows.hpp"
#include "io/text/text.hpp"
#include "report/fit_report.hpp"
#include "study/fit/presentation.hpp"

namespace clayplane {
namespace {

namespace fs = std::filesystem;

constexpr const char* material_name = "material.toml";
constexpr const char* parameters_name = "parameters.csv";
constexpr const char* misfits_name = "misfits.csv";
constexpr const char* comparison_name = "comparison.csv";

void write(FitResult& result, ResultFolder& folder) {
  folder.write(material_name, result.material_file);
  folder.write(parameters_name, to_csv(result.parameters));
  folder.write(misfits_name, to_csv(result.misfits));
  folder.write(comparison_name, to_csv(result.comparison));
  for (const auto& [name, svg] : result.figures) folder.write("figures/" + name + ".svg", svg);
  folder.write(report_name, result.report);
  const RunRecord record = folder.publish();
  for (const std::string& kept : record.warnings) result.warnings.push_back(kept);
}

void draw(const Fitted& fitted, std::string_view case_text, FitResult& result) {
  report::FitReport made = report::fit_report({.title = fitted.study.title,
                                               .problem = fitted.study.problem,
                                               .comparisons = fitted.calibration.comparisons,
                                               .laws = fitted.study.laws,
                                               .warnings = result.warnings,
                                               .parameters = readable_parameters(fitted),
                                               .misfits = readable_misfits(fitted),
                                               .origins = fitted.study.origins,
                                               .material_file = result.material_file,
                                               .case_text = case_text});
  result.figures = std::move(made.figures);
  result.report = std::move(made.page);
}

FitResult present(const FitCase& study, const calibration::Calibration& calibration,
                  std::string_view case_text) {
  Fitted fitted{study, calibration};
  FitResult result{
      .material = calibration.material, .misfit = calibration.misfit, .warnings = study.warnings};
  const auto add = [&](std::span<const calibration::FittedValue> values,
                       const std::vector<std::string>& warnings) {
    fitted.fitted_values.insert(fitted.fitted_values.end(), values.begin(), values.end());
    result.warnings.insert(result.warnings.end(), warnings.begin(), warnings.end());
  };
  for (const calibration::LawFit& law : study.laws) add(law.fitted_values, warnings_about(law));
  add(calibration.fitted_values, calibration.warnings);
  for (const calibration::Comparison& comparison : calibration.comparisons)
    result.failed += comparison.result.ok() ? 0 : 1;
  result.parameters = parameter_table(fitted);
  result.misfits = misfit_table(fitted);
  result.comparison = comparison_table(fitted);
  result.summary = summary_text(fitted);
  result.material_file = material_file(fitted);
  draw(fitted, case_text, result);
  return result;
}

/// `file` is empty for a case that was given as text.
FitResult fit_case(std::string text, const fs::path& file, const RunOptions& options) {
  Node root = parse_document(text, {file.string(), file.parent_path()}, !file.empty());
  for (const Override& set : apply_overrides(root, options.overrides)) {
    text += fmt::format("\n# --set {} = {}", set.key.name, to_toml(set.value));
  }
  FitCase study = read_fit_case(root);
  if (study.title.empty()) study.title = file.empty() ? "fit" : file.stem().string();
  study.inputs.push_back(file);
  std::optional<ResultFolder> folder;
  if (!options.output.empty()) {
    const std::vector<std::string> names = {material_name, parameters_name, misfits_name,
                                            comparison_name};
    folder.emplace(options.output, Command::fit, names, study.inputs);
  }

  Options& solver = study.problem.options.solver;
  solver = {solver.tolerance, options.threads, options.isa, options.backend, options.cancel};
  FitResult result =
      present(study, study.root.locate([&] { return calibrate(study.problem); }), text);
  if (folder) write(result, *folder);
  return result;
}

}  // namespace

FitResult fit(const fs::path& case_file, const RunOptions& options) {
  return fit_case(read_text(case_file, most_document_bytes), case_file, options);
}

FitResult fit_text(std::string_view case_text, const RunOptions& options) {
  return fit_case(decode_text(std::string(case_text), "the case"), {}, options);
}

}  // namespace clayplane
