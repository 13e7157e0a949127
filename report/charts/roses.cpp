// Roses of one specimen at its moments.
#include <fmt/core.h>

#include <algorithm>
#include <array>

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

Figure rose_figure(const DetailedSpecimen& detailed, std::size_t section,
                   const std::vector<RoseQuantity>& quantities) {
  Figure figure = {.title = "Rose diagrams", .columns = 3, .panel_width = 300, .panel_height = 300};
  const Section& cut = detailed.setup.sections[section];
  if (axis_along(cut.first) == 0 || axis_along(cut.second) == 0) {
    figure.legend_title = "In " + describe(cut);
  }
  const std::vector<Snapshot>& moments = detailed.result.moments;
  for (const RoseQuantity& quantity : quantities) {
    PolarChart chart = quantity.empty_chart(cut);
    for (std::size_t i = 0; i < moments.size(); ++i) {
      Trace trace = quantity.trace(moments[i].roses[section]);
      chart.series.push_back(
          {detailed.label(moments[i]), std::move(trace.x), std::move(trace.y), moment_style(i)});
    }
    figure.panels.emplace_back(std::move(chart));
  }
  return figure;
}

}  // namespace

std::string DetailedSpecimen::label(const Snapshot& moment) const {
  // A name such as "p=150" already says where it is.
  if (moment.row <= specimen.start || moment.name.find('=') != std::string::npos)
    return moment.name;
  const std::size_t x =
      consolidates(specimen.loading.test) ? usual_axes({&specimen, 1})[0].x : progress_of(specimen);
  return fmt::format("{} ({})", moment.name,
                     quantity_in(specimen, x).reading(value_in(moment, x, specimen, result)));
}

ReportFigure DetailedSpecimen::finish_figure(Topic topic, const std::string& name, Figure figure,
                                             std::string caption) const {
  figure.heading = specimen.label;
  return {topic, fmt::format("{}_{}", name, specimen.number), to_svg(figure), std::move(caption)};
}

Style moment_style(std::size_t index) {
  if (index == 0) return {.colour = "#555555", .line = Line::dashed, .width = 1.2};
  // Wide and light under thin and dark: both show where the end lies on the peak.
  if (index == 1) return {.colour = "#eda82a", .width = 3};
  if (index == 2) return {.colour = "#00508c", .width = 1.3};
  // The rest of the palette, without its own blue and orange.
  constexpr std::array<std::size_t, 5> others = {2, 1, 3, 5, 6};
  return line_style(others[(index - 3) % others.size()] +
                    (index - 3) / others.size() * colour_count);
}

PolarChart RoseQuantity::empty_chart(const Section& section) const {
  return {.title = quantity.label(),
          .up = direction_name(section.first, "a"),
          .right = direction_name(section.second, "b")};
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
                    "that way, in {}. The scale under each rose gives the radius.",
                    section));
    add("stiffness_roses", {young_modulus(), on_planes("mobilisation"), on_planes("slip")},
        stiffness + "; the share of its strength that each plane uses, and how far it has slid.");
  }
  return figures;
}

}  // namespace clayplane::report
