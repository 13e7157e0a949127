// The laws of strength that a series of tests is summed up by.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/mohr_circle.hpp"
#include "report/charts/statistics.hpp"
#include "report/diagrams/diagrams.hpp"
#include "report/svg/text.hpp"

namespace clayplane::report {
namespace {

using namespace figures;

/// tau = cohesion + sigma tan(angle)
struct Envelope {
  double cohesion;
  double angle;  ///< radians; NaN if the circles have no such tangent
};

/// The tops of circles with a common tangent lie on radius = c cos(phi) + centre sin(phi).
Envelope envelope_of(const std::vector<double>& centres, const std::vector<double>& radii) {
  LineFit line = fit_line(centres, radii);
  // One circle cannot tell a cohesion, and clay has no negative one.
  if (!(line.intercept > 1e-4 * radii.front())) line = fit_proportion(centres, radii);
  const double angle = std::asin(line.slope);
  return {line.intercept / std::cos(angle), angle};
}

void add_half_circle(const MohrCircle& circle, Series& series) {
  constexpr int steps = 90;
  for (int i = 0; i <= steps; ++i) {
    series.x.push_back(circle.centre + circle.radius * std::cos(std::numbers::pi * i / steps));
    series.y.push_back(circle.radius * std::sin(std::numbers::pi * i / steps));
  }
  series.x.push_back(unset);
  series.y.push_back(unset);
}

}  // namespace

double ocr_of_undrained(const PlottedSpecimen& specimen) {
  return specimen.summary[shear_column::su_ratio] > 0
             ? specimen.summary[shear_column::ocr_before_shear]
             : unset;
}

ReportFigure shansep(std::span<const Sweep> sweeps, const RunSetup& /*setup*/) {
  Chart chart = {
      .title = "SHANSEP: s_{u}/σ′_{11} = S·OCR^{m}",
      .x = {.label = "Overconsolidation ratio, OCR", .scale = Scale::log},
      .y = {.label = summary_quantity(shear_column::su_ratio).label(), .scale = Scale::log}};
  TextTable table = {{"Specimens", "S", "m", "Largest departure (%)"}};
  for (const Sweep& sweep : sweeps) {
    const std::vector<double> ratios = sweep.values(summary_value(shear_column::su_ratio));
    const PowerFit law = fit_power(sweep.x, ratios);
    chart.series.push_back(sweep.points(sweep.x, ratios));
    if (std::isnan(law.exponent)) continue;
    table.push_back(table_row(
        sweep, {readable(law.factor), readable(law.exponent), fixed(100 * law.largest_error, 1)}));
    const std::vector<double> ends = {sweep.x.front(), sweep.x.back()};
    chart.series.push_back(
        {fmt::format("S = {}, m = {}", readable(law.factor, 3), readable(law.exponent, 3)),
         ends,
         {law(ends[0]), law(ends[1])},
         {sweep.style.colour, sweep.style.line}});
  }
  return {.figure = alone("Undrained strength against OCR", std::move(chart)),
          .caption =
              "Undrained strength over the axial stress before shear. The lines are SHANSEP's "
              "S·OCRᵐ, by least squares on the logarithms.",
          .table = std::move(table)};
}

double pressure_before_shear(const PlottedSpecimen& specimen) {
  return q_squared(specimen.shear.peak_stress) > 0 ? specimen.shear.start[column::p] : unset;
}

ReportFigure mohr_circles(std::span<const Sweep> sweeps, const RunSetup& /*setup*/) {
  std::vector<Panel> panels;
  TextTable table = {{"Specimens", "c′ (kPa)", "φ′ (°)"}};
  for (const Sweep& sweep : sweeps) {
    Series circles = {.label = "at the peak", .style = line_style(0)};
    std::vector<double> centres;
    std::vector<double> radii;
    for (const PlottedSpecimen& specimen : sweep.specimens) {
      const MohrCircle circle = mohr_circle(specimen.shear.peak_stress);
      add_half_circle(circle, circles);
      centres.push_back(circle.centre);
      radii.push_back(circle.radius);
    }
    const auto [cohesion, angle] = envelope_of(centres, radii);
    const double degrees = angle * 180 / std::numbers::pi;
    const double reach = 100 * std::ranges::max(centres);
    const Series tangent = {"envelope",
                            {0, reach},
                            {cohesion, cohesion + reach * std::tan(angle)},
                            {.colour = line_style(1).colour, .width = 1.3},
                            true};
    const std::string law =
        fmt::format("c′ = {} kPa, φ′ = {}°", readable(cohesion, 3), readable(degrees, 3));
    panels.emplace_back(
        Chart{.title = with_label(sweep, std::isnan(angle) ? "no common tangent" : law),
              .x = {.label = "Effective normal stress, σ′ (kPa)", .include = {0}},
              .y = {.label = "Shear stress, τ (kPa)", .include = {0}},
              .series = {circles, tangent},
              .equal_scales = true});
    table.push_back(table_row(sweep, {readable(cohesion), readable(degrees)}));
  }
  Figure figure = grid_of("Mohr circles", std::move(panels));
  figure.columns = 2;
  figure.panel_width = 460;
  return {.figure = std::move(figure),
          .caption =
              "Mohr circles of effective stress at the peak of each test. The envelope is "
              "their common tangent by least squares; it goes through the origin where c′ "
              "would be negative, or where there is one circle.",
          .table = std::move(table)};
}

}  // namespace clayplane::report
