// The curves of a few specimens, a line each.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/charts/report_figures.hpp"

namespace clayplane::report {
namespace {

using namespace figures;

bool is_stress(std::size_t place) { return place >= column::sigma_11 && place <= column::deviator; }

Axis axis_of(const ReportedSpecimen& specimen, std::size_t place, bool log) {
  Axis axis = quantity_in(specimen, place).axis();
  if (log) axis.scale = Scale::log;
  axis.padded = is_stress(place);
  if (!log && is_stress(place)) axis.include = {0};
  return axis;
}

/// A laboratory's q stands for the deviator, and the other way round.
const std::vector<double>* measured_column(const MeasuredCurve& measurement, std::size_t place) {
  if (place >= column::common_count) return nullptr;
  auto found = measurement.columns.find(common_columns()[place].name);
  if (found == measurement.columns.end() && (place == column::q || place == column::deviator)) {
    found = measurement.columns.find(place == column::q ? "deviator" : "q");
  }
  return found == measurement.columns.end() ? nullptr : &found->second;
}

/// Where a specimen's line stops short.
void mark_ending(Chart& chart, const CurveAxes& axes, const ReportedSpecimen& specimen) {
  const bool visible = axes.shows_preparation() || specimen.start + 1 < specimen.rows() ||
                       specimen.loading.first_stage == 1;
  if (specimen.ending.empty() || !visible) return;
  chart.series.push_back({"ended early",
                          {curve_quantity(axes.x).factor * specimen.curve[axes.x].back()},
                          {curve_quantity(axes.y).factor * specimen.curve[axes.y].back()},
                          {.line = Line::none, .marker = Marker::cross}});
}

std::string curves_caption(std::span<const ReportedSpecimen> specimens) {
  const std::size_t first = specimens.front().loading.first_stage;
  std::string caption = "Effective stresses; compression is positive.";
  if (first > 1) {
    caption += fmt::format(
        " Strains count from the start of stage {}; the stages before it are the thin lines.",
        first);
  }
  return caption;
}

ReportFigures curve_figures(std::span<const ReportedSpecimen> specimens, const RunSetup& setup) {
  ReportFigures figures(1);
  std::vector<Panel> panels;
  for (const CurveAxes& axes : usual_axes(specimens)) {
    Chart chart = empty_chart(axes, specimens.front());
    for (const ReportedSpecimen& specimen : specimens)
      add_curve(chart, axes, specimen, specimen.style);
    if (specimens.size() == 1 && specimens[0].label.empty() && !setup.measurements.empty()) {
      chart.series.back().label = "computed";
    }
    for (const ReportedSpecimen& specimen : specimens) mark_ending(chart, axes, specimen);
    add_measurements(chart, axes, setup.measurements);
    const Figure alone = {
        .title = setup.title, .panels = {chart}, .panel_width = 480, .panel_height = 340};
    figures.push_back({Topic::none, axes.name, to_svg(alone)});
    panels.emplace_back(std::move(chart));
  }
  figures[0] = {Topic::curves, "curves", to_svg(grid_of(setup.title, std::move(panels))),
                curves_caption(specimens)};
  return figures;
}

ReportFigure cycle_figure(std::span<const ReportedSpecimen> specimens) {
  std::vector<Panel> panels;
  for (const std::size_t place : drawn_cycle_columns(specimens)) {
    Chart chart = empty_cycle_chart(place, specimens);
    for (const ReportedSpecimen& specimen : specimens) {
      if (specimen.cycles.empty()) continue;
      Style style = specimen.style;
      if (specimen.cycle_count <= 25) style.marker = point_style(specimen.number).marker;
      chart.series.push_back({specimen.label, specimen.cycles[cycle_column::cycle],
                              cycle_quantity(place).scaled(specimen.cycles[place]), style});
    }
    panels.emplace_back(std::move(chart));
  }
  return {Topic::cycles, "cycles", to_svg(grid_of("Cycle by cycle", std::move(panels))),
          "Each completed cycle, as in cycles.csv. The strain is the one that the test loads."};
}

bool is_anisotropy_index(const VariableInfo& variable) {
  return variable.name.find("anisotropy") != std::string::npos;
}

/// Components of tensors are left to curves.csv.
bool is_component(const VariableInfo& variable) {
  const std::string_view name = variable.name;
  return name.size() > 3 && name[name.size() - 3] == '_' &&
         name.find_first_not_of("123", name.size() - 2) == name.npos;
}

/// A chart for each of the models' outputs that is, or is not, an index of anisotropy.
ReportFigures variable_figures(std::span<const ReportedSpecimen> specimens, bool indices) {
  const std::size_t x = progress_of(specimens.front());
  std::vector<std::string_view> names;
  std::vector<Panel> panels;
  std::string caption = indices
                            ? "How unevenly each quantity is spread over the orientations; 0 is "
                              "an isotropic spread. The columns anisotropy_* of curves.csv."
                            : "Columns of curves.csv.";
  for (const ReportedSpecimen& specimen : specimens) {
    for (std::size_t i = 0; i < specimen.variables.size(); ++i) {
      const VariableInfo& variable = specimen.model->outputs[i];
      if (is_anisotropy_index(variable) != indices || is_component(variable)) continue;
      const auto place =
          static_cast<std::size_t>(std::ranges::find(names, variable.name) - names.begin());
      if (place == names.size()) {
        names.emplace_back(variable.name);
        panels.emplace_back(
            Chart{.x = axis_of(specimens.front(), x, false), .y = model_quantity(variable).axis()});
        if (!indices) caption += fmt::format(" {}: {}.", variable.name, variable.meaning);
      }
      const std::vector<double>& values = specimen.variables[i];
      std::get<Chart>(panels[place])
          .series.push_back({specimen.label,
                             curve_quantity(x).scaled(specimen.loaded(x)),
                             {values.begin() + specimen.start, values.end()},
                             specimen.style});
    }
  }
  if (panels.empty()) return {};
  return {{indices ? Topic::anisotropy : Topic::variables, indices ? "anisotropy" : "variables",
           to_svg(grid_of(indices ? "Indices of anisotropy" : "The model's variables",
                          std::move(panels))),
           caption}};
}

}  // namespace

Figure grid_of(std::string title, std::vector<Panel> panels) {
  const bool wide = panels.size() == 3 || panels.size() > 4;
  return {.title = std::move(title),
          .panels = std::move(panels),
          .columns = wide ? 3U : 2U,
          .panel_width = wide ? 370.0 : 440.0,
          .panel_height = 300};
}

Chart empty_chart(const CurveAxes& axes, const ReportedSpecimen& specimen) {
  return {.x = axis_of(specimen, axes.x, axes.log_x), .y = axis_of(specimen, axes.y, false)};
}

void add_curve(Chart& chart, const CurveAxes& axes, const ReportedSpecimen& specimen, Style style) {
  const Quantity x = curve_quantity(axes.x);
  const Quantity y = curve_quantity(axes.y);
  if (specimen.loading.cyclic) style.width = specimen.cycle_count > 10 ? 0.6 : 1.1;
  if (axes.shows_preparation() && specimen.start > 0) {
    const auto before = [&](std::size_t place) {
      return std::span(specimen.curve[place]).first(specimen.start + 1);
    };
    chart.series.push_back({.x = x.scaled(before(axes.x)),
                            .y = y.scaled(before(axes.y)),
                            .style = {.colour = style.colour, .width = 0.5}});
  }
  chart.series.push_back({specimen.label, x.scaled(specimen.loaded(axes.x)),
                          y.scaled(specimen.loaded(axes.y)), style});
}

void add_measurements(Chart& chart, const CurveAxes& axes,
                      std::span<const MeasuredCurve> measurements) {
  constexpr std::size_t most_points = 80;
  for (std::size_t i = 0; i < measurements.size(); ++i) {
    const std::vector<double>* x = measured_column(measurements[i], axes.x);
    const std::vector<double>* y = measured_column(measurements[i], axes.y);
    if (x == nullptr || y == nullptr) continue;
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < std::min(x->size(), y->size()); ++row) {
      if (std::isfinite((*x)[row] + (*y)[row])) rows.push_back(row);
    }
    Series points = {.label = measurements[i].label, .style = point_style(i)};
    const std::size_t shown = std::min(rows.size(), most_points);
    for (std::size_t k = 0; k < shown; ++k) {
      const std::size_t row = rows[k * (rows.size() - 1) / std::max<std::size_t>(shown - 1, 1)];
      points.x.push_back(curve_quantity(axes.x).factor * (*x)[row]);
      points.y.push_back(curve_quantity(axes.y).factor * (*y)[row]);
    }
    chart.series.push_back(std::move(points));
  }
}

std::vector<std::size_t> drawn_cycle_columns(std::span<const ReportedSpecimen> specimens) {
  if (std::ranges::all_of(specimens, [](const ReportedSpecimen& r) { return r.cycles.empty(); }))
    return {};
  const std::vector<std::size_t> responses = responses_of(specimens);
  return {responses.front() == column::u ? cycle_column::u : cycle_column::eps_v,
          responses.size() == 2 ? cycle_column::eps_v : cycle_column::p,
          cycle_column::strain_mean,
          cycle_column::strain_amplitude,
          cycle_column::secant_modulus,
          cycle_column::damping};
}

Chart empty_cycle_chart(std::size_t place, std::span<const ReportedSpecimen> specimens) {
  const auto is_long = [](const ReportedSpecimen& specimen) { return specimen.cycle_count > 200; };
  const Scale scale = std::ranges::any_of(specimens, is_long) ? Scale::log : Scale::linear;
  return {.x = {.label = "Cycle, N", .scale = scale, .include = {0}, .integer = true},
          .y = cycle_quantity(place).axis()};
}

ReportFigures line_figures(std::span<const ReportedSpecimen> specimens, const RunSetup& setup) {
  ReportFigures figures = curve_figures(specimens, setup);
  if (!drawn_cycle_columns(specimens).empty()) figures.push_back(cycle_figure(specimens));
  // Different models have few variables in common, and mean different things by those.
  const bool one_model = std::ranges::count(specimens, specimens[0].model,
                                            &ReportedSpecimen::model) == std::ssize(specimens);
  for (const bool indices : {true, false}) {
    if (!indices && !one_model) continue;
    for (ReportFigure& figure : variable_figures(specimens, indices))
      figures.push_back(std::move(figure));
  }
  return figures;
}

}  // namespace clayplane::report
