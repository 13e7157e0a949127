// Roses of one specimen at its moments.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/report/plates.hpp"

namespace clayplane::report {
namespace {

using namespace figures;

/// The number of an axis, or a letter for any other direction.
std::string direction_name(const Vector3& direction, const char* otherwise) {
  for (std::size_t i = 0; i < 3; ++i) {
    if (direction[i] > 1 - 1e-9) return std::to_string(i + 1);
    if (direction[i] < -1 + 1e-9) return "−" + std::to_string(i + 1);
  }
  return otherwise;
}

std::string describe(const Section& section) {
  const auto axis = [](const Vector3& direction, const char* letter) {
    const std::string name = direction_name(direction, letter);
    return name == letter ? name + " = " + value_text(direction) : "axis " + name;
  };
  return fmt::format("the section through {} and {}", axis(section.first, "a"),
                     axis(section.second, "b"));
}

RoseQuantity on_planes(std::string_view name) {
  const LocalQuantity local = local_quantity(name);
  return {local, nullptr, local.place};
}

RoseQuantity young_modulus() { return {modulus("Young's modulus", "E"), &Rose::young_modulus}; }

Figure rose_figure(const Closeup& closeup, std::size_t section,
                   const std::vector<RoseQuantity>& quantities) {
  Figure figure = {.title = "Rose diagrams", .columns = 3, .panel_width = 300, .panel_height = 300};
  const std::vector<Snapshot>& moments = closeup.result.moments;
  for (const RoseQuantity& quantity : quantities) {
    PolarChart chart = quantity.empty_chart(closeup.study.sections[section]);
    for (std::size_t i = 0; i < moments.size(); ++i) {
      Trace trace = quantity.trace(moments[i].roses[section]);
      chart.series.push_back(
          {closeup.label(moments[i]), std::move(trace.x), std::move(trace.y), moment_style(i)});
    }
    figure.panels.emplace_back(std::move(chart));
  }
  return figure;
}

}  // namespace

std::string Closeup::label(const Snapshot& moment) const {
  if (moment.row <= record.start) return moment.name;
  const std::size_t x =
      consolidates(record.loading.test) ? views_of({&record, 1})[0].x : progress_of(record);
  return fmt::format("{} ({})", moment.name,
                     quantity_in(record, x).reading(value_in(moment, x, record, result)));
}

Plate Closeup::plate(Topic topic, const std::string& name, Figure figure,
                     std::string caption) const {
  figure.heading = record.label;
  return {topic, fmt::format("{}_{}", name, record.number), to_svg(figure), std::move(caption)};
}

Style moment_style(std::size_t index) {
  if (index == 0) return {.colour = "#555555", .line = Line::dashed, .width = 1.2};
  // The second is wide so that it still shows when the third lies on it, as the end may on the
  // peak.
  Style style = line_style(index - 1);
  style.width = index == 1 ? 2.4 : 1.3;
  return style;
}

PolarChart RoseQuantity::empty_chart(const Section& section) const {
  return {.title = quantity.label(),
          .up = direction_name(section.first, "a"),
          .right = direction_name(section.second, "b")};
}

Trace RoseQuantity::trace(const Rose& rose) const {
  Trace trace;
  if (member != nullptr ? (rose.*member).empty() : rose.planes.empty()) return trace;
  for (std::size_t i = 0; i <= 2 * rose_directions; ++i) {
    const std::size_t k = i % rose_directions;
    const double value = member != nullptr ? (rose.*member)[k] : rose.planes[k].values[place];
    trace.x.push_back(rose_angle(i));
    trace.y.push_back(quantity.factor * value);
  }
  return trace;
}

std::vector<RoseQuantity> main_rose_quantities(const Rose& rose) {
  if (rose.planes.empty()) {
    return {young_modulus(), {modulus("Loading modulus", "M"), &Rose::loading_modulus}};
  }
  return {on_planes("normal_stress"), on_planes("normal_stiffness"), on_planes("shear_stress"),
          on_planes("shear_strain"),  on_planes("cohesion"),         on_planes("bonding_ratio")};
}

Plates rose_plates(const Closeup& closeup) {
  if (closeup.result.moments.empty()) return {};
  const std::vector<Rose>& roses = closeup.result.moments.front().roses;
  Plates plates;
  for (std::size_t i = 0; i < std::min(roses.size(), closeup.study.sections.size()); ++i) {
    const std::string section = describe(closeup.study.sections[i]);
    const auto add = [&](std::string name, const std::vector<RoseQuantity>& quantities,
                         std::string caption) {
      if (i > 0) name += fmt::format("_section{}", i + 1);
      plates.push_back(closeup.plate(Topic::roses, name, rose_figure(closeup, i, quantities),
                                     std::move(caption)));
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
  return plates;
}

}  // namespace clayplane::report
