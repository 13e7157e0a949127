// What the planes of one specimen went through: single planes in time, and all of them at a moment.
#include <algorithm>
#include <cmath>
#include <optional>

#include "io/figures/text.hpp"
#include "io/report/plates.hpp"

namespace clayplane::report {
namespace {

using namespace figures;

/// The histories start where the preparation ends.
class Histories {
 public:
  explicit Histories(const Closeup& closeup)
      : closeup_(closeup),
        first_(std::ranges::lower_bound(closeup.result.local_rows, closeup.record.start) -
               closeup.result.local_rows.begin()) {}

  /// `x_name` is a local quantity, or empty for the progress of the whole specimen.
  [[nodiscard]] Chart chart(std::string_view x_name, std::string_view y_name) const {
    const Record& record = closeup_.record;
    const LocalQuantity y = local_quantity(y_name);
    const std::optional<LocalQuantity> x =
        x_name.empty() ? std::nullopt : std::optional(local_quantity(x_name));
    Chart chart = {.x = x ? x->axis() : quantity_in(record, progress_of(record)).axis(),
                   .y = y.axis()};
    if (x) chart.x.include = {0};
    chart.y.include = {0};
    const std::vector<LocalHistory>& histories = closeup_.result.local_histories;
    for (std::size_t i = 0; i < histories.size(); ++i) {
      chart.series.push_back({"θ = " + readable(histories[i].angle) + "°",
                              x ? values(histories[i], *x) : progress(), values(histories[i], y),
                              line_style(i)});
    }
    return chart;
  }

 private:
  [[nodiscard]] std::vector<double> values(const LocalHistory& history,
                                           const LocalQuantity& quantity) const {
    std::vector<double> out;
    for (std::size_t i = first_; i < history.readings.size(); ++i) {
      out.push_back(quantity.factor * history.readings[i].values[quantity.place]);
    }
    return out;
  }

  [[nodiscard]] std::vector<double> progress() const {
    const std::size_t place = progress_of(closeup_.record);
    std::vector<double> out;
    for (const std::size_t row : std::span(closeup_.result.local_rows).subspan(first_)) {
      out.push_back(closeup_.record.curve[place][row]);
    }
    return curve_quantity(place).scaled(out);
  }

  const Closeup& closeup_;
  std::size_t first_;
};

Plate history_plate(const Closeup& closeup) {
  const Histories histories(closeup);
  return closeup.plate(
      Topic::planes, "planes",
      grid_of("Single planes",
              {histories.chart("normal_stress", "shear_stress"),
               histories.chart("shear_strain", "shear_stress"),
               histories.chart("normal_stress", "normal_strain"), histories.chart("", "cohesion"),
               histories.chart("", "bonding_ratio"), histories.chart("", "mobilisation")}),
      "Stress paths, stress-strain curves and the loss of bonds on single planes. θ is the angle "
      "of the plane's normal in the roses.");
}

/// Whether stress and strain have been symmetric about axis 1 all the way.
bool stays_axisymmetric(const Rows& curve) {
  for (std::size_t i = 0; i < curve.size(); ++i) {
    const std::span<const double> row = curve[i];
    const auto departure = [&](std::size_t first) {
      return std::abs(row[first + 1] - row[first + 2]) + std::abs(row[first + 3]) +
             std::abs(row[first + 4]) + std::abs(row[first + 5]);
    };
    if (departure(column::sigma_11) > 1e-6 * row[column::p] || departure(column::eps_11) > 1e-8) {
      return false;
    }
  }
  return true;
}

/// Up to four moments, the first and the last among them.
std::vector<const Snapshot*> pole_moments(const std::vector<Snapshot>& moments) {
  const std::size_t count = std::min<std::size_t>(moments.size(), 4);
  std::vector<const Snapshot*> chosen;
  chosen.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    chosen.push_back(&moments[i * (moments.size() - 1) / std::max<std::size_t>(count - 1, 1)]);
  }
  return chosen;
}

/// With axial symmetry a section through axis 1 gives the whole sphere, and finer than its planes.
PoleFigure pole_figure(const Snapshot& moment, const LocalQuantity& quantity, bool from_section) {
  const std::vector<PlaneReading>& planes = from_section ? moment.roses[0].planes : moment.planes;
  PoleFigure figure = {.title = quantity.label() + ": " + moment.name};
  figure.rings = from_section || std::ranges::all_of(planes, [](const PlaneReading& plane) {
                   return plane.normal[2] == 0;
                 });
  for (const auto& [normal, weight, values] : planes) {
    figure.poles.push_back(
        {normal[0], normal[1], normal[2], quantity.factor * values[quantity.place]});
  }
  return figure;
}

Plate pole_plate(const Closeup& closeup) {
  const std::vector<const Snapshot*> moments = pole_moments(closeup.result.moments);
  const bool from_section = !moments[0]->roses.empty() &&
                            closeup.study.sections[0].first[0] > 1 - 1e-9 &&
                            stays_axisymmetric(closeup.result.curve);
  Figure figure = {
      .title = "Pole figures", .columns = moments.size(), .panel_width = 280, .panel_height = 270};
  for (const std::string_view name : {"normal_stress", "shear_strain", "cohesion"}) {
    std::vector<PoleFigure> row;
    double largest = 0;
    for (const Snapshot* moment : moments) {
      row.push_back(pole_figure(*moment, local_quantity(name), from_section));
      for (const PoleFigure::Pole& pole : row.back().poles) largest = std::max(largest, pole.value);
    }
    if (name == "cohesion" && largest == 0) continue;
    for (PoleFigure& panel : row) {
      panel.include = {0, largest};
      figure.panels.emplace_back(std::move(panel));
    }
  }
  return closeup.plate(Topic::poles, "poles", figure,
                       "All planes at once, by their normals, in Lambert's equal-area projection. "
                       "Axis 1 is at the centre; the white circles are 30° and 60° from it. Each "
                       "row has one colour scale.");
}

}  // namespace

Plates plane_plates(const Closeup& closeup) {
  Plates plates;
  if (!closeup.result.local_histories.empty()) plates.push_back(history_plate(closeup));
  const std::vector<Snapshot>& moments = closeup.result.moments;
  if (!moments.empty() && !moments[0].planes.empty()) plates.push_back(pole_plate(closeup));
  return plates;
}

}  // namespace clayplane::report
