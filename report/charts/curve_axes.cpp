#include "report/charts/curve_axes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace clayplane::report {
namespace {

std::vector<CurveAxes> compression_axes(const Loading& loading, const CurveAxes& path) {
  const CurveAxes by_p = {"compression", column::p, column::e, true};
  if (loading.test == TestKind::oedometer) {
    return {{"compression_axial", column::sigma_11, column::e, true},
            {"stress_strain", column::eps_11, column::sigma_11},
            path,
            by_p};
  }
  std::vector<CurveAxes> all_axes = {by_p,
                                     {"stress_strain", column::eps_v, column::p},
                                     {"strain_path", column::eps_33, column::eps_11}};
  if (loading.test == TestKind::stress_ratio) all_axes.push_back(path);
  return all_axes;
}

/// Tests that differ in this cannot share their main chart.
auto kind_of(const PlottedSpecimen& specimen) {
  const TestKind test = specimen.loading.test;
  return std::tuple(consolidates(test), test == TestKind::oedometer, specimen.progress());
}

}  // namespace

bool CurveAxes::shows_preparation() const {
  const auto is_state = [](std::size_t place) {
    return !is_strain(place) && place < column::common_count;
  };
  return is_state(x) && is_state(y);
}

std::optional<CurveAxes> CurveAxes::in(const PlottedSpecimen& specimen) const {
  if (choice == nullptr) return *this;
  const auto own_x = specimen.place_of(choice->x.column);
  const auto own_y = specimen.place_of(choice->y.column);
  if (!own_x || !own_y) return std::nullopt;
  return CurveAxes{name, *own_x, *own_y, log_x, choice};
}

bool changes(const Specimens& specimens, std::size_t place, bool with_preparation) {
  return std::ranges::any_of(specimens, [&](const PlottedSpecimen& specimen) {
    return specimen.quantity(place).varies(with_preparation ? std::span(specimen.curve[place])
                                                            : specimen.loaded(place));
  });
}

std::size_t shear_stress_of(const Specimens& specimens) {
  for (const PlottedSpecimen& specimen : specimens) {
    const std::size_t loaded = specimen.loading.pair.stress;
    if (loaded == column::tau_12 || loaded == column::q) return column::q;
    for (std::size_t row = 0; row < specimen.rows(); ++row) {
      const double deviator = specimen.curve[column::deviator][row];
      if (deviator < -1e-3 * specimen.curve[column::p][row]) return column::deviator;
    }
  }
  return column::q;
}

std::vector<std::size_t> responses_of(const Specimens& specimens) {
  std::vector<std::size_t> responses;
  if (changes(specimens, column::u)) responses.push_back(column::u);
  if (responses.empty() || changes(specimens, column::eps_v)) {
    responses.push_back(column::eps_v);
  }
  return responses;
}

std::vector<CurveAxes> usual_axes(const Specimens& specimens) {
  const Loading& loading = specimens.front().get().loading;
  const CurveAxes path = {"stress_path", column::p, shear_stress_of(specimens)};
  if (consolidates(loading.test)) return compression_axes(loading, path);

  const std::size_t x = specimens.front().get().progress();
  const CurveAxes compression = {"compression", column::p, column::e, true};
  const bool shears =
      loading.pair.stress >= column::tau_12 && loading.pair.stress <= column::tau_23;
  std::vector<CurveAxes> all_axes;
  if (loading.test == TestKind::rotation) {
    all_axes = {{"shear_strain", x, column::gamma_12}, {"axial_strain", x, column::eps_11}};
  } else {
    all_axes = {{"stress_strain", x, shears ? loading.pair.stress : path.y}, path};
  }
  for (const std::size_t response : responses_of(specimens)) {
    all_axes.push_back({response == column::u ? "pore_pressure" : "volume_change", x, response});
  }
  const CurveAxes shear_path = {"shear_path", column::sigma_11, column::tau_12};
  if (loading.test == TestKind::rotation) {
    all_axes.insert(all_axes.end(), {{"shear_stress", x, column::tau_12}, shear_path, path});
    return all_axes;
  }
  if (loading.test == TestKind::simple_shear) {
    all_axes.insert(all_axes.end(), {{"q_strain", x, column::q}, shear_path});
  }
  all_axes.push_back(compression);
  return all_axes;
}

std::vector<Specimens> by_kind_of_test(const Specimens& specimens) {
  std::vector<Specimens> kinds;
  for (const PlottedSpecimen& specimen : specimens) {
    const auto same = std::ranges::find(kinds, kind_of(specimen),
                                        [](const Specimens& kind) { return kind_of(kind[0]); });
    (same == kinds.end() ? kinds.emplace_back() : *same).emplace_back(specimen);
  }
  return kinds;
}

std::vector<CurvePanel> chosen_panels(const Specimens& specimens, const FigureOptions& options,
                                      std::vector<std::string>& warnings) {
  std::vector<CurvePanel> panels;
  for (const ChartChoice& choice : options.charts) {
    CurvePanel panel = {{.name = fmt::format("{}_over_{}", choice.y.column, choice.x.column),
                         .log_x = choice.x.log,
                         .choice = &choice}};
    for (const PlottedSpecimen& specimen : specimens) {
      const std::optional<CurveAxes> own = panel.axes.in(specimen);
      if (own && panel.specimens.empty()) panel.axes = *own;
      if (own) panel.specimens.emplace_back(specimen);
    }
    if (panel.specimens.empty()) {
      warnings.push_back(
          fmt::format("The chart of {} over {} is left out: no specimen's model has both columns.",
                      choice.y.column, choice.x.column));
    } else {
      panels.push_back(std::move(panel));
    }
  }
  return panels;
}

void keep_only_bands(PlottedSpecimen& specimen, const FigureOptions& options) {
  std::vector<std::size_t> needed = {column::stage, column::p,     column::q,      column::deviator,
                                     column::u,     column::eps_v, derived::travel};
  for (const CurveAxes& axes : usual_axes({specimen}))
    needed.insert(needed.end(), {axes.x, axes.y});
  for (const ChartChoice& choice : options.charts) {
    for (const AxisChoice* axis : {&choice.x, &choice.y}) {
      if (const auto place = specimen.place_of(axis->column)) needed.push_back(*place);
    }
  }
  for (std::size_t place = 0; place < specimen.curve.size(); ++place) {
    if (std::ranges::count(needed, place) == 0) specimen.curve[place] = std::vector<double>();
  }
}

}  // namespace clayplane::report
