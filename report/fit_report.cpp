#include "report/fit_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "calibration/abscissa.hpp"
#include "clayplane/version.hpp"
#include "core/lists.hpp"
#include "report/charts/quantities.hpp"
#include "report/svg/chart.hpp"

namespace clayplane::report {
namespace {

using namespace figures;
using calibration::PreparedTest;
using calibration::Strength;

constexpr std::size_t tests_in_a_figure = 6;

/// The names along x and y.
using FitAxes = std::pair<std::string, std::string>;

/// Each compared quantity against the control, with stress upwards as usual, then the stress path.
std::vector<FitAxes> axes_of(const PreparedTest& prepared) {
  const calibration::MeasuredTest& test = prepared.test();
  const bool compression = consolidates(test.stages.back().test);
  std::vector<FitAxes> axes;
  for (const calibration::ComparedQuantity& quantity : prepared.quantities()) {
    const bool stress_driven = !is_strain(calibration::column_of(test.control[0]));
    const bool swap = stress_driven != compression && is_strain(quantity.column) == stress_driven;
    axes.push_back(swap ? FitAxes{quantity.name, test.control[0]}
                        : FitAxes{test.control[0], quantity.name});
  }
  for (const auto& [normal, shear] :
       {std::pair{"p", "deviator"}, {"p", "q"}, {"sigma_11", "tau_12"}}) {
    if (find_item(test.compare, normal) && find_item(test.compare, shear))
      axes.emplace_back(normal, shear);
  }
  return axes;
}

/// Tests of one kind that share their axes.
struct SharedAxes {
  std::string kind;
  std::vector<FitAxes> axes;
  std::vector<std::size_t> tests;
};

std::vector<SharedAxes> groups_of(std::span<const PreparedTest> tests) {
  std::vector<SharedAxes> groups;
  for (std::size_t i = 0; i < tests.size(); ++i) {
    if (tests[i].test().strength) continue;
    const Stage& stage = tests[i].stages()->back();
    SharedAxes own{std::string(name(stage.test)), axes_of(tests[i]), {i}};
    if (stage.drainage) own.kind = fmt::format("{}_{}", name(*stage.drainage), own.kind);
    const auto group = std::find_if(groups.begin(), groups.end(), [&](const SharedAxes& other) {
      return other.kind == own.kind && other.axes == own.axes &&
             other.tests.size() < tests_in_a_figure;
    });
    if (group == groups.end()) {
      groups.push_back(std::move(own));
    } else {
      group->tests.push_back(i);
    }
  }
  return groups;
}

Chart chart_of(const FitContents& fit, const SharedAxes& group, const FitAxes& axes) {
  const std::size_t x_column = calibration::column_of(axes.first);
  const std::size_t y_column = calibration::column_of(axes.second);
  const Quantity x = curve_quantity(x_column);
  const Quantity y = curve_quantity(y_column);
  Chart chart{.x = x.axis(), .y = y.axis()};
  const std::span<const PreparedTest> tests = fit.problem.tests;
  const bool compression = consolidates(tests[group.tests[0]].stages()->back().test);
  if (compression && !is_strain(x_column)) {
    chart.x.scale = Scale::log;
  } else {
    chart.x.include = {0};
    if (y_column != column::e) chart.y.include = {0};
  }
  for (std::size_t k = 0; k < group.tests.size(); ++k) {
    const PreparedTest& prepared = tests[group.tests[k]];
    const Rows& curve = fit.comparisons[group.tests[k]].curve;
    Style line = line_style(k);
    line.line = prepared.test().validation ? Line::dashed : Line::solid;
    chart.series.push_back(
        {prepared.test().name + (prepared.test().validation ? " (validation)" : ""),
         x.scaled(prepared.measured(axes.first)), y.scaled(prepared.measured(axes.second)),
         point_style(k)});
    chart.series.push_back(
        {"", x.scaled(curve.column(x_column)), y.scaled(curve.column(y_column)), line});
  }
  return chart;
}

Chart chart_of(const calibration::LawFit& fit, const ParameterTable& table) {
  const ParameterInfo& info = *find_parameter(table, fit.law->name);
  Chart chart{.x = {.label = "Cement content (%)", .include = {0}},
              .y = {info.unit.empty() ? std::string(info.name)
                                      : fmt::format("{} ({})", info.name, info.unit)}};
  chart.y.least_span = 0.05 * fit.values[0];
  Series law{.style = line_style(0)};
  constexpr int steps = 60;
  for (int i = 0; i <= steps; ++i) {
    law.x.push_back(*std::max_element(fit.cement.begin(), fit.cement.end()) * i / steps);
    law.y.push_back(fit.computed(law.x.back()));
  }
  chart.series = {{"", fit.cement, fit.values, point_style(0)}, law};
  return chart;
}

/// The strengths against what sets their specimens apart, then the computed against the measured.
std::vector<Panel> strength_panels(const FitContents& fit, Strength::Kind kind) {
  const std::vector<PreparedTest>& tests = fit.problem.tests;
  const calibration::Abscissa abscissa = abscissa_of_strengths(fit.problem);
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < tests.size(); ++i) {
    const std::optional<Strength>& strength = tests[i].test().strength;
    if (strength && strength->kind == kind) order.push_back(i);
  }
  if (order.empty()) return {};
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return abscissa.values[i]; });

  const std::string symbol = kind == Strength::Kind::qu ? "q_{u} (kPa)" : "s_{u} (kPa)";
  const std::string unit = abscissa.unit.empty() ? "" : fmt::format(" ({})", abscissa.unit);
  Chart against{.x = {.label = std::string(abscissa.name) + unit, .padded = true},
                .y = {.label = "Strength, " + symbol, .include = {0}}};
  Chart parity{.x = {.label = "Measured " + symbol, .include = {0}, .padded = true},
               .y = {.label = "Computed " + symbol, .include = {0}}};
  Series computed{.label = "Computed", .style = {.marker = Marker::cross}};
  double largest = 0;
  for (const std::size_t i : order) {
    computed.x.push_back(abscissa.values[i]);
    computed.y.push_back(fit.comparisons[i].peak.computed);
    largest = std::fmax(std::fmax(largest, computed.y.back()), fit.comparisons[i].peak.measured);
  }
  against.series.push_back(std::move(computed));
  parity.series.push_back(
      {"", {0, largest}, {0, largest}, {.colour = "#888888", .line = Line::dotted}});
  for (const bool validation : {false, true}) {
    Series measured{.label = validation ? "Measured (validation)" : "Measured",
                    .style = point_style(validation ? 1 : 0)};
    Series pairs = measured;
    for (const std::size_t i : order) {
      if (tests[i].test().validation != validation) continue;
      measured.x.push_back(abscissa.values[i]);
      measured.y.push_back(fit.comparisons[i].peak.measured);
      pairs.y.push_back(fit.comparisons[i].peak.computed);
    }
    if (measured.x.empty()) continue;
    pairs.x = measured.y;
    against.series.push_back(std::move(measured));
    parity.series.push_back(std::move(pairs));
  }
  return {against, parity};
}

void add_table(Page& page, const char* heading, const TextTable& rows) {
  if (rows.size() < 2) return;
  page.section(heading);
  page.table(rows);
}

}  // namespace

FitReport fit_report(const FitContents& fit) {
  const ModelDescription& model = description_of(fit.problem.material);
  FitReport report;
  Page page(fit.title, fmt::format("Calibration: {}. clayplane {}", model.title, version()));
  for (const std::string& warning : fit.warnings) page.warning(warning);
  add_table(page, "Parameters", fit.parameters);
  add_table(page, "Misfit", fit.misfits);

  page.section("Measured and computed");
  const auto add_figure = [&](const std::string& kind, std::vector<Panel> panels) {
    if (panels.empty()) return;
    std::string name = kind;
    for (int copy = 2; report.figures.contains(name); ++copy)
      name = fmt::format("{}_{}", kind, copy);
    std::string title = kind;
    std::replace(title.begin(), title.end(), '_', ' ');
    title[0] = static_cast<char>(title[0] - 'a' + 'A');
    const std::size_t columns = std::min<std::size_t>(panels.size(), 3);
    const Image image = render({.title = title,
                                .panels = std::move(panels),
                                .columns = columns,
                                .heading = "Points are measured, lines computed"});
    report.figures[name] = image.svg;
    page.figure(image, title, fmt::format("figures/{}.svg", name));
  };
  for (const SharedAxes& group : groups_of(fit.problem.tests)) {
    add_figure(group.kind, mapped(group.axes, [&](const FitAxes& axes) {
                 return Panel(chart_of(fit, group, axes));
               }));
  }
  add_figure("unconfined_strengths", strength_panels(fit, Strength::Kind::qu));
  add_figure("undrained_strengths", strength_panels(fit, Strength::Kind::su));
  add_figure("cement_laws", mapped(fit.laws, [&](const auto& law) {
               return Panel(chart_of(law, model.parameters));
             }));

  page.section("Inputs and the material");
  if (!fit.origins.empty()) page.listing("The columns taken", joined(fit.origins, "\n"));
  page.listing("material.toml", fit.material_file);
  page.listing("The case", fit.case_text);
  report.page = page.html();
  return report;
}

}  // namespace clayplane::report
