#include <fmt/core.h>

#include "apps/cli/commands.hpp"
#include "core/lists.hpp"
#include "integration/kernels/registry.hpp"
#include "io/results/rows.hpp"
#include "io/text/text.hpp"

namespace clayplane::cli {
namespace {

using Row = std::vector<std::string>;

/// Prints for a terminal, or for the manual.
struct Printer {
  bool markdown = false;

  [[nodiscard]] std::string code(std::string_view name) const {
    return markdown ? fmt::format("`{}`", name) : std::string(name);
  }

  /// The first row is the header.
  void table(const std::vector<Row>& rows) const {
    if (rows.size() < 2) return;
    fmt::print("\n");
    markdown ? print_markdown(rows) : fmt::print("{}", aligned_text(rows));
  }

  static void print_markdown(std::vector<Row> rows) {
    rows.insert(rows.begin() + 1, Row(rows[0].size(), "---"));
    for (Row& row : rows) {
      for (std::string& cell : row) {
        replace_all(cell, "|", "\\|");
        replace_all(cell, "*", "\\*");
      }
      fmt::print("| {} |\n", joined(row, " | "));
    }
  }
};

std::string text_of(const Value& value) {
  if (const auto* word = std::get_if<std::string>(&value)) return *word;
  if (const auto* number = std::get_if<double>(&value)) return fmt::format("{:g}", *number);
  const auto& [x, y, z] = std::get<Vector3>(value);
  return fmt::format("[{:g}, {:g}, {:g}]", x, y, z);
}

std::string range_of(const ParameterInfo& info) {
  if (info.kind == ParameterKind::direction) return "a direction, or an angle";
  if (info.kind == ParameterKind::integer) return "whole, " + info.range.text();
  return info.choices.empty() ? info.range.text() : joined(info.choices, " or ");
}

void print_parameters(const ModelDescription& model, const Printer& printer) {
  const Settings defaults = to_settings(model.parameters, default_values(model.parameters));
  std::vector<Row> rows = {{"Parameter", "Symbol", "Unit", "Range", "Default", "Meaning"}};
  for (const ParameterInfo& info : model.parameters) {
    const auto fallback = defaults.find(info.name);
    rows.push_back({printer.code(info.name), std::string(info.symbol), std::string(info.unit),
                    range_of(info),
                    fallback != defaults.end() ? text_of(fallback->second)
                    : info.optional            ? "optional"
                                               : "required",
                    std::string(info.meaning)});
  }
  printer.table(rows);
}

void print_presets(const ModelDescription& model, const Printer& printer) {
  std::vector<Row> values = {{"Preset"}};
  std::vector<Row> sources = {{"Preset", "Source"}};
  for (const Preset& preset : model.presets) {
    values[0].push_back(printer.code(preset.name));
    sources.push_back({printer.code(preset.name), std::string(preset.source)});
  }
  for (const ParameterInfo& info : model.parameters) {
    Row row = {printer.code(info.name)};
    bool set = false;
    for (const Preset& preset : model.presets) {
      const auto value = preset.values.find(info.name);
      row.push_back(value != preset.values.end() ? text_of(value->second) : "");
      set = set || !row.back().empty();
    }
    if (set) values.push_back(std::move(row));
  }
  printer.table(values);
  printer.table(sources);
}

void print_outputs(const ModelDescription& model, const Printer& printer) {
  std::vector<Row> rows = {{"Column", "Unit", "Meaning"}};
  for (const VariableInfo& output : model.outputs) {
    // In the manual the components of a tensor, which share their meaning, share a row.
    if (printer.markdown && output.meaning == rows.back()[2]) {
      std::string& names = rows.back()[0];
      names = names.substr(0, names.find(' ')) + " to " + printer.code(output.name);
      continue;
    }
    rows.push_back({printer.code(output.name), std::string(output.unit), output.meaning});
  }
  printer.table(rows);
}

void print_list(const Printer& printer) {
  std::vector<Row> rows = {{"Model", "Title", "Presets"}};
  for (const ModelDescription* model : all_models()) {
    const Row presets = mapped(model->presets, [&](auto& one) { return printer.code(one.name); });
    rows.push_back({printer.code(model->name), std::string(model->title), joined(presets, ", ")});
  }
  if (!printer.markdown) {
    fmt::print("`clayplane models NAME` shows parameters, units, ranges, presets and sources.\n");
  }
  printer.table(rows);
}

}  // namespace

int models_command(const ModelsArguments& arguments) {
  if (arguments.umat || arguments.udsm || arguments.mgis || arguments.incremental_driver) {
    return host_input_command(arguments);
  }
  if (!arguments.preset.empty() || !arguments.material_file.empty() ||
      !arguments.settings.empty()) {
    throw InputError(
        "", "--preset, --material and --set need --umat, --udsm, --mgis or --incremental-driver");
  }
  const Printer printer{arguments.markdown};
  if (arguments.name.empty()) {
    print_list(printer);
    return exit_done;
  }
  const ModelDescription& model = find_model(arguments.name);
  if (!printer.markdown) fmt::print("{}: {}\nSource: {}\n", model.name, model.title, model.source);
  print_parameters(model, printer);
  print_presets(model, printer);
  print_outputs(model, printer);
  return exit_done;
}

}  // namespace clayplane::cli
