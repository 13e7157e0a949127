#include "clayplane/fit.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/case/keys.hpp"
#include "io/results/atomic_file.hpp"
#include "io/results/rows.hpp"
#include "io/text/text.hpp"
#include "study/fit/presentation.hpp"

namespace clayplane {
namespace {

namespace fs = std::filesystem;

constexpr const char* material_name = "material.toml";
constexpr const char* parameters_name = "parameters.csv";
constexpr const char* misfits_name = "misfits.csv";
constexpr const char* comparison_name = "comparison.csv";

std::string to_csv(const ResultTable& table) {
  std::string csv;
  RowWriter writer(&csv, nullptr);
  for (const ResultColumn& column : table.columns) writer.text(column.name);
  writer.end_row();
  for (std::size_t row = 0; row < table.rows; ++row) {
    for (const ResultColumn& column : table.columns) {
      column.texts.empty() ? writer.number(column.numbers[row]) : writer.text(column.texts[row]);
    }
    writer.end_row();
  }
  return csv;
}

/// Before the work starts.
void check_output(const fs::path& folder, const std::vector<fs::path>& inputs) {
  std::error_code absent;
  if (fs::exists(folder, absent)) make_output_folder(folder);
  for (const char* name : {material_name, parameters_name, misfits_name, comparison_name}) {
    const auto is_it = [&](const fs::path& input) {
      return fs::equivalent(input, folder / name, absent);
    };
    if (std::none_of(inputs.begin(), inputs.end(), is_it)) continue;
    throw InputError(
        "output", fmt::format("{} is an input of this fit and would be overwritten; choose another "
                              "folder for the results",
                              (folder / name).string()));
  }
}

void write(const FitResult& result, const fs::path& folder) {
  make_output_folder(folder);
  write_file(folder / material_name, result.material_file);
  write_file(folder / parameters_name, to_csv(result.parameters));
  write_file(folder / misfits_name, to_csv(result.misfits));
  write_file(folder / comparison_name, to_csv(result.comparison));
  for (const auto& [name, svg] : result.figures)
    write_file(folder / "figures" / (name + ".svg"), svg);
  write_file(folder / "report.html", result.report);
}

FitResult present(const FitCase& study, const calibration::Calibration& calibration,
                  std::string_view case_text) {
  Fitted fitted{study, calibration};
  for (const calibration::LawFit& law : study.laws) {
    fitted.fitted_values.insert(fitted.fitted_values.end(), law.fitted_values.begin(),
                                law.fitted_values.end());
  }
  FitResult result{.material = calibration.material,
                   .misfit = calibration.misfit,
                   .warnings = warnings_about(fitted.fitted_values, {})};
  result.warnings.insert(result.warnings.end(), calibration.warnings.begin(),
                         calibration.warnings.end());
  fitted.fitted_values.insert(fitted.fitted_values.end(), calibration.fitted_values.begin(),
                              calibration.fitted_values.end());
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
  if (!options.output.empty()) check_output(options.output, study.inputs);

  Options& solver = study.problem.options.solver;
  solver = {solver.tolerance, options.threads, options.isa, options.backend, options.cancel};
  FitResult result = present(study, root.locate([&] { return calibrate(study.problem); }), text);
  if (!options.output.empty()) write(result, options.output);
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
