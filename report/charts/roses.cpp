// Roses of one specimen at its moments.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/charts/report_figures.hpp"

namespace clayplane::report {
namespace {

using namespace figures;

/// From 1; 0 for a direction that is not an axis.
std::size_t axis_along(const Vector3& direction) {
  for (std::size_t i = 0; i < 3; ++i) {
    if (direction[i] > 1 - 1e-9) return i + 1;
  }
  return 0;
}

std::string direction_name(const Vector3& direction, const char* letter) {
  const std::size_t axis = axis_along(direction);
  return axis > 0 ? fmt::format("x_{{{}}}", axis) : letter;
}

std::string describe(const Section& section) {
  const auto named = [](const Vector3& direction, const char* letter) {
    const std::size_t axis = axis_along(direction);
    return axis > 0 ? fmt::format("axis {}", axis)
                    : fmt::format("{} = {}", letter, value_text(direction));
  };
  return fmt::format("the section through {} and {}", named(section.first, "a"),
                     named(section.second, "b"));
}

RoseQuantity on_planes(std::string_view name) {
  const LocalQuantity local = local_quantity(name);
  return {local, nullptr, local.place};
}

RoseQuantity young_modulus() { return {modulus("Young's modulus", "E"), &Rose::young_modulus}; }

/// A round factor that makes a rose readable beside one of radius `largest`; 1 if it is already.
double magnification(double radius, double largest) {
  if (radius < 1e-4 * largest || radius >= 0.15 * largest) return 1;
  const double most = 0.7 * largest / radius;
  const double decade = std::pow(10, std::floor(std::log10(most)));
  return decade * (most >= 5 * decade ? 5 : most >= 2 * decade ? 2 : 1);
}

/// No series if the quantity is zero at every moment.
PolarChart moments_rose(const DetailedSpecimen& detailed, std::size_t section,
                        const RoseQuantity& quantity) {
  const std::vector<Snapshot>& moments = detailed.result.moments;
  double largest = 0;
  for (const Snapshot& moment : moments) {
    largest = std::max(largest, quantity.largest(moment.roses[section]));
  }
  PolarChart chart = quantity.empty_chart(detailed.setup.sections[section]);
  for (std::size_t i = 0; i < moments.size() && largest > 0; ++i) {
    const Rose& rose = moments[i].roses[section];
    Trace trace = quantity.trace(rose);
    if (const double factor = magnification(quantity.largest(rose), largest); factor > 1) {
      for (double& radius : trace.y) radius *= factor;
      chart.notes.push_back(
          {fmt::format("{} ×{}", moments[i].name, factor), moment_style(i).colour});
    }
    chart.series.push_back(
        {detailed.label(moments[i]), std::move(trace.x), std::move(trace.y), rose_style(i)});
  }
  return chart;
}

Figure rose_figure(const DetailedSpecimen& detailed, std::size_t section,
                   const std::vector<RoseQuantity>& quantities) {
  Figure figure = {.title = "Rose diagrams", .columns = 3, .panel_width = 300, .panel_height = 300};
  const Section& cut = detailed.setup.sections[section];
  if (axis_along(cut.first) == 0 || axis_along(cut.second) == 0) {
    figure.legend_title = "In " + describe(cut);
  }
  for (const RoseQuantity& quantity : quantities) {
    PolarChart chart = moments_rose(detailed, section, quantity);
    if (!chart.series.empty()) figure.panels.emplace_back(std::move(chart));
  }
  if (figure.panels.size() == 4) figure.columns = 2;
  return figure;
}

}  // namespace

std::string DetailedSpecimen::label(const Snapshot& moment) const {
  // A name such as "p=150" already says where it is.
  if (plotted_row(result, moment.row) <= specimen.start ||
      moment.name.find('=') != std::string::npos)
    return moment.name;
  const std::size_t x =
      consolidates(specimen.loading.test) ? usual_axes({specimen})[0].x : specimen.progress();
  return fmt::format("{} ({})", moment.name,
                     specimen.quantity(x).reading(value_in(moment, x, specimen, result)));
}

ReportFigure DetailedSpecimen::finish_figure(Topic topic, const std::string& name, Figure figure,
                                             std::string caption) const {
  figure.heading = specimen.label;
  return {topic, fmt::format("{}_{}", name, specimen.number), std::move(figure),
          std::move(caption)};
}

Style moment_style(std::size_t index) {
  if (index == 0) return {.colour = "#666666"};
  if (index == 1) return {.colour = "#d98c00"};
  if (index == 2) return {.colour = "#00508c"};
  // The rest of the palette, without its own blue and orange.
  constexpr std::array<std::size_t, 5> others = {2, 1, 3, 5, 6};
  return line_style(others[(index - 3) % others.size()] +
                    (index - 3) / others.size() * colour_count);
}

Style rose_style(std::size_t index) {
  if (index == 0) return {.colour = "#c9ced3", .width = 5};
  if (index == 1) return {.colour = "#eda82a", .width = 2.8};
  Style style = moment_style(index);
  style.width = 1.2;
  if (index > 2) style.line = std::array{Line::dashed, Line::dotted, Line::dash_dot}[index % 3];
  return style;
}

PolarChart RoseQuantity::empty_chart(const Section& section) const {
  return {.title = quantity.label(),
          .directions = {{0, direction_name(section.first, "a")},
                         {90, direction_name(section.second, "b")}}};
}

double RoseQuantity::largest(const Rose& rose) const {
  const auto [low, high] = std::ranges::minmax(trace(rose).y);
  const double size = std::max(-low, high);
  return size > quantity.resolution() ? size : 0;
}

Trace RoseQuantity::trace(const Rose& rose) const {
  constexpr std::size_t count = 2 * rose_directions + 1;
  Trace trace = {std::vector<double>(count), std::vector<double>(count)};
  for (std::size_t i = 0; i < count; ++i) {
    trace.x[i] = rose_angle(i);
    if (i >= rose_directions) {
      trace.y[i] = trace.y[i - rose_directions];
    } else {
      trace.y[i] =
          quantity.factor * (member != nullptr ? (rose.*member)[i] : rose.planes[i].values[place]);
    }
  }
  return trace;
}

std::vector<RoseQuantity> main_rose_quantities(const Rose& rose) {
  if (rose.planes.empty()) {
    return {young_modulus(), {modulus("Loading modulus", "E_{oed}"), &Rose::loading_modulus}};
  }
  return {on_planes("normal_stress"), on_planes("normal_stiffness"), on_planes("shear_stress"),
          on_planes("shear_strain"),  on_planes("cohesion"),         on_planes("bonding_ratio")};
}

ReportFigures rose_figures(const DetailedSpecimen& detailed) {
  if (detailed.result.moments.empty()) return {};
  const std::vector<Rose>& roses = detailed.result.moments.front().roses;
  ReportFigures figures;
  for (std::size_t i = 0; i < std::min(roses.size(), detailed.setup.sections.size()); ++i) {
    const std::string section = describe(detailed.setup.sections[i]);
    const auto add = [&](std::string name, const std::vector<RoseQuantity>& quantities,
                         std::string caption) {
      if (i > 0) name += fmt::format("_section{}", i + 1);
      figures.push_back(detailed.finish_figure(
          Topic::roses, name, rose_figure(detailed, i, quantities), std::move(caption)));
    };
    const std::string stiffness =
        "The elastic Young's modulus of the whole specimen along each direction of " + section;
    if (roses[i].planes.empty()) {
      add("stiffness_roses", main_rose_quantities(roses[i]),
          stiffness +
              ", and the tangent modulus for compressing it along that direction alone, "
              "yielding included.");
      continue;
    }
    add("roses", main_rose_quantities(roses[i]),
        fmt::format("The distance from the centre is the value on the plane whose normal points "
                    "that way, in {}. The scale under each rose gives the radius; a moment marked "
                    "×n is drawn n times too large.",
                    section));
    add("stiffness_roses", {young_modulus(), on_planes("mobilisation"), on_planes("slip")},
        stiffness + "; the share of its strength that each plane uses, and how far it has slid.");
  }
  return figures;
}

}  // namespace clayplane::report
