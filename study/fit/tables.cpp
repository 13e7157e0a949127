// A calibration as tables and text.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <variant>

#include "calibration/abscissa.hpp"
#include "clayplane/version.hpp"
#include "io/case/sections.hpp"
#include "io/results/rows.hpp"
#include "study/fit/presentation.hpp"

namespace clayplane {
namespace {

using calibration::ComparedQuantity;
using calibration::Comparison;
using calibration::Determinacy;
using calibration::FittedValue;
using calibration::PreparedTest;

ResultTable table_with(std::initializer_list<const char*> names) {
  ResultTable table;
  for (const char* name : names) table.columns.push_back({name});
  return table;
}

void add_row(ResultTable& table,
             std::initializer_list<std::variant<double, std::string_view>> cells) {
  auto column = table.columns.begin();
  for (const auto& cell : cells) {
    if (const double* number = std::get_if<double>(&cell)) {
      column->numbers.push_back(*number);
    } else {
      column->texts.emplace_back(std::get<std::string_view>(cell));
    }
    ++column;
  }
  ++table.rows;
}

std::string_view test_of(const FittedValue& found, const Fitted& fitted) {
  if (!found.unknown.test) return "";
  return fitted.study.problem.tests[*found.unknown.test].test().name;
}

std::string_view role_of(const PreparedTest& prepared) {
  return prepared.test().validation ? "validation" : "fitted";
}

std::string number_text(double value, int digits) {
  return std::isnan(value) ? "-" : fmt::format("{:.{}g}", value, digits);
}

std::string percent_text(double fraction) { return fmt::format("{:.2f} %", 100 * fraction); }

std::string error_text(const ComparedQuantity& quantity, double rms) {
  if (std::isnan(rms)) return quantity.name + " -";
  if (is_strain(quantity.column)) return fmt::format("{} {:.3g} %", quantity.name, 100 * rms);
  return fmt::format("{} {:.3g}{}", quantity.name, rms, quantity.column == column::e ? "" : " kPa");
}

std::string signed_percent_text(double fraction) {
  return std::isnan(fraction) ? "-" : fmt::format("{:+.1f} %", 100 * fraction);
}

std::string errors_text(const PreparedTest& prepared, const Comparison& comparison) {
  if (prepared.test().strength) {
    return fmt::format("{} {} for {} kPa", comparison.peak.quantity,
                       number_text(comparison.peak.computed, 5),
                       number_text(comparison.peak.measured, 5));
  }
  std::string errors;
  for (std::size_t s = 0; s < prepared.quantities().size(); ++s) {
    errors +=
        (s == 0 ? "" : ", ") + error_text(prepared.quantities()[s], comparison.quantities[s].rms);
  }
  return errors;
}

std::string value_text(const Value& value) {
  if (const double* number = std::get_if<double>(&value)) return fmt::format("{}", *number);
  if (const Vector3* v = std::get_if<Vector3>(&value))
    return fmt::format("[{}, {}, {}]", (*v)[0], (*v)[1], (*v)[2]);
  return fmt::format("\"{}\"", std::get<std::string>(value));
}

std::string remark_on(const FittedValue& found) {
  std::string remark = "fitted";
  if (!std::isnan(found.standard_error))
    remark += ", standard error " + number_text(found.standard_error, 2);
  if (found.determinacy != Determinacy::determined)
    remark += fmt::format(" ({})", name(found.determinacy));
  return remark;
}

std::string table_text(const TextTable& rows) {
  return rows.size() > 1 ? aligned_text(rows) + "\n" : "";
}

}  // namespace

ResultTable parameter_table(const Fitted& fitted) {
  ResultTable table = table_with({"name", "test", "value", "standard_error", "status", "start",
                                  "direct_estimate", "lower_bound", "upper_bound"});
  for (const FittedValue& found : fitted.fitted_values) {
    const calibration::Unknown& unknown = found.unknown;
    add_row(table,
            {unknown.name, test_of(found, fitted), found.value, found.standard_error,
             name(found.determinacy), unknown.start, found.estimate, unknown.low, unknown.high});
  }
  return table;
}

ResultTable misfit_table(const Fitted& fitted) {
  ResultTable table = table_with({"test", "role", "misfit", "weight", "status", "peak_of",
                                  "measured_peak", "computed_peak", "peak_error", "poor"});
  for (std::size_t i = 0; i < fitted.calibration.comparisons.size(); ++i) {
    const PreparedTest& prepared = fitted.study.problem.tests[i];
    const Comparison& comparison = fitted.calibration.comparisons[i];
    add_row(table,
            {prepared.test().name, role_of(prepared), comparison.misfit, prepared.test().weight,
             status_name(comparison.result), comparison.peak.quantity, comparison.peak.measured,
             comparison.peak.computed, comparison.peak.error(), comparison.is_poor() ? 1.0 : 0.0});
  }
  return table;
}

ResultTable comparison_table(const Fitted& fitted) {
  ResultTable table = table_with({"test", "control", "at", "quantity", "measured", "computed"});
  const calibration::Abscissa abscissa = abscissa_of_strengths(fitted.study.problem);
  for (std::size_t i = 0; i < fitted.calibration.comparisons.size(); ++i) {
    const PreparedTest& prepared = fitted.study.problem.tests[i];
    if (prepared.test().strength) {
      const calibration::Peak& peak = fitted.calibration.comparisons[i].peak;
      add_row(table, {prepared.test().name, abscissa.name, abscissa.values[i], peak.quantity,
                      peak.measured, peak.computed});
      continue;
    }
    const std::string& control = prepared.test().control[0];
    for (std::size_t s = 0; s < prepared.quantities().size(); ++s) {
      const ComparedQuantity& quantity = prepared.quantities()[s];
      for (std::size_t k = 0; k < quantity.points.size(); ++k) {
        add_row(table,
                {prepared.test().name, control, prepared.measured(control)[quantity.points[k]],
                 quantity.name, prepared.measured(quantity.name)[quantity.points[k]],
                 fitted.calibration.comparisons[i].quantities[s].computed[k]});
      }
    }
  }
  return table;
}

std::string material_file(const Fitted& fitted) {
  const Material& material = fitted.calibration.material;
  std::string text = fmt::format(
      "# Written by clayplane fit {}. To use it, put file = \"material.toml\" under [material].\n"
      "format_version = {}\n\n[material]\nmodel = \"{}\"\n",
      version(), case_format_version, material.model());
  const Settings values = material.parameters();
  for (const ParameterInfo& info : description_of(material).parameters) {
    const auto value = values.find(info.name);
    if (value == values.end()) continue;
    const auto found = std::find_if(
        fitted.fitted_values.rbegin(), fitted.fitted_values.rend(),
        [&](const FittedValue& one) { return !one.unknown.test && one.unknown.name == info.name; });
    text += fmt::format("{} = {}", info.name, value_text(value->second));
    text +=
        found == fitted.fitted_values.rend() ? "\n" : fmt::format("  # {}\n", remark_on(*found));
  }
  return text;
}

TextTable readable_parameters(const Fitted& fitted) {
  TextTable rows{{"Parameter", "Value", "Standard error", "Start", "Direct estimate", "Status"}};
  for (const FittedValue& found : fitted.fitted_values) {
    const std::string_view test = test_of(found, fitted);
    rows.push_back({test.empty() ? found.unknown.name
                                 : fmt::format("{} ({})", found.unknown.name, excerpt(test)),
                    number_text(found.value, 5), number_text(found.standard_error, 2),
                    number_text(found.unknown.start, 4), number_text(found.estimate, 4),
                    std::string(name(found.determinacy))});
  }
  return rows;
}

TextTable readable_misfits(const Fitted& fitted) {
  TextTable rows{{"Test", "Role", "Misfit", "Peak error", "Root mean square error", "Status"}};
  for (const calibration::LawFit& fit : fitted.study.laws) {
    rows.push_back({fmt::format("{} by cement", fit.law->name), "fitted", percent_text(fit.misfit),
                    signed_percent_text(fit.error(fit.worst())), "",
                    fit.is_poor() ? "poor fit" : "ok"});
  }
  for (std::size_t i = 0; i < fitted.calibration.comparisons.size(); ++i) {
    const PreparedTest& prepared = fitted.study.problem.tests[i];
    const Comparison& comparison = fitted.calibration.comparisons[i];
    const bool poor = comparison.result.ok() && comparison.is_poor();
    rows.push_back({excerpt(prepared.test().name), std::string(role_of(prepared)),
                    percent_text(comparison.misfit), signed_percent_text(comparison.peak.error()),
                    errors_text(prepared, comparison),
                    std::string(poor ? "poor fit" : status_name(comparison.result))});
  }
  if (!std::isnan(fitted.calibration.misfit)) {
    rows.push_back({"All fitted tests", "", percent_text(fitted.calibration.misfit), "", "", ""});
  }
  return rows;
}

std::string summary_text(const Fitted& fitted) {
  std::string text;
  for (const std::string& line : fitted.study.origins) text += line + "\n";
  if (!text.empty()) text += '\n';
  return text + table_text(readable_parameters(fitted)) + table_text(readable_misfits(fitted));
}

}  // namespace clayplane
