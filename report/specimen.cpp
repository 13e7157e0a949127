#include "report/specimen.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace clayplane::report {
namespace {

Loading loading_of(std::span<const Stage> stages) {
  if (stages.empty()) return {};
  auto first = std::ranges::find(stages, TestKind::rotation, &Stage::test);
  if (first == stages.end()) first = std::ranges::find_if_not(stages, consolidates, &Stage::test);
  if (first == stages.end()) first = stages.begin();

  // The last stage that shears names the test, so that a rest or a reconsolidation does not.
  const Stage* main = &*first;
  bool cyclic = false;
  for (auto stage = first; stage != stages.end(); ++stage) {
    const bool replaces = consolidates(main->test) || !consolidates(stage->test);
    if (replaces && main->test != TestKind::rotation) main = &*stage;
    cyclic = cyclic || stage->cycle.has_value();
  }
  return {main->test, loaded_pair(*main), static_cast<std::size_t>(first - stages.begin()) + 1,
          cyclic};
}

/// Of the major principal stress in the 1-2 plane, degrees.
double direction_of(std::span<const double> row) {
  const double difference = row[column::sigma_11] - row[column::sigma_22];
  return std::atan2(2 * row[column::tau_12], difference) * 90 / std::numbers::pi;
}

/// The stresses give each step of the rotation but for half turns, which the plan then settles.
std::vector<double> rotation_angles(const Rows& curve, std::span<const Stage> stages) {
  std::vector<double> planned(stages.size() + 1);
  for (std::size_t i = 0; i < stages.size(); ++i) {
    if (stages[i].test != TestKind::rotation) continue;
    planned[i + 1] = stages[i].angle.value_or(0) / with_defaults(stages[i]).rows.value_or(1);
  }
  std::vector<double> angles(curve.size());
  for (std::size_t row = 1; row < angles.size(); ++row) {
    const double plan = planned.at(static_cast<std::size_t>(curve[row][column::stage]));
    angles[row] = angles[row - 1];
    if (plan == 0) continue;
    const double step = direction_of(curve[row]) - direction_of(curve[row - 1]);
    angles[row] += plan + std::remainder(step - plan, 180.0);
  }
  return angles;
}

/// Counts the strains from the end of the preparation, and sums their steps from there.
void count_strains(ReportedSpecimen& specimen) {
  ColumnValues& curve = specimen.curve;
  const auto first_loaded = std::ranges::lower_bound(
      curve[column::stage], static_cast<double>(specimen.loading.first_stage));
  specimen.start = std::max<std::ptrdiff_t>(first_loaded - curve[column::stage].begin() - 1, 0);
  for (std::size_t place = 0; place < column::common_count; ++place) {
    if (!is_strain(place)) continue;
    const double origin = curve[place][specimen.start];
    for (double& value : curve[place]) value -= origin;
  }

  const std::vector<double>& strain = curve[specimen.loading.pair.strain];
  std::vector<double>& travel = curve[derived::travel];
  travel.assign(strain.size(), 0);
  for (std::size_t row = specimen.start + 1; row < strain.size(); ++row) {
    travel[row] = travel[row - 1] + std::abs(strain[row] - strain[row - 1]);
  }
}

void keep_rows(ColumnValues& columns, const std::vector<std::size_t>& rows) {
  for (std::vector<double>& values : columns) {
    if (values.empty()) continue;
    std::vector<double> kept(rows.size());
    std::ranges::transform(rows, kept.begin(), [&](std::size_t row) { return values[row]; });
    values = std::move(kept);
  }
}

void thin_curve(ReportedSpecimen& specimen, std::size_t most) {
  const std::size_t count = specimen.rows();
  if (count <= most) return;
  const std::vector<double>& stress = specimen.curve[specimen.loading.pair.stress];
  const std::size_t bucket = 2 * count / most + 1;
  std::vector<std::size_t> rows = {0, specimen.start, count - 1};
  for (std::size_t from = 0; from < count; from += bucket) {
    const auto [low, high] =
        std::minmax_element(stress.begin() + from, stress.begin() + std::min(from + bucket, count));
    rows.push_back(low - stress.begin());
    rows.push_back(high - stress.begin());
  }
  std::ranges::sort(rows);
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  specimen.start = std::ranges::lower_bound(rows, specimen.start) - rows.begin();
  keep_rows(specimen.curve, rows);
  keep_rows(specimen.variables, rows);
}

/// Keeps the early cycles, where most changes, and ever fewer of the later ones.
void thin_cycles(ReportedSpecimen& specimen, std::size_t most) {
  if (specimen.cycle_count <= most) return;
  const double growth = std::pow(static_cast<double>(specimen.cycle_count), 1.0 / most);
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row + 1 < specimen.cycle_count;
       row = std::max(row + 1, static_cast<std::size_t>(row * growth))) {
    rows.push_back(row);
  }
  rows.push_back(specimen.cycle_count - 1);
  keep_rows(specimen.cycles, rows);
}

bool changes(std::span<const ReportedSpecimen> specimens, std::size_t place, double by) {
  return std::ranges::any_of(specimens, [&](const ReportedSpecimen& specimen) {
    const std::span<const double> values = specimen.loaded(place);
    return std::ranges::any_of(values, [&](double v) { return std::abs(v - values[0]) > by; });
  });
}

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

}  // namespace

std::span<const double> ReportedSpecimen::loaded(std::size_t place) const {
  const std::span<const double> all = curve[place];
  return all.subspan(std::min(start, all.size()));
}

ReportedSpecimen reported_specimen(std::span<const Stage> stages, const SpecimenResult& result) {
  ReportedSpecimen specimen = {.model = result.model,
                               .status = std::string(status_name(result)),
                               .ending = result.ok() ? "" : describe_ending(result),
                               .peak_q = result.peak_q,
                               .end = result.end,
                               .cycle_count = result.cycles.size(),
                               .loading = loading_of(stages)};
  if (result.curve.size() == 0) return specimen;
  for (std::size_t place = 0; place < result.curve.width; ++place) {
    (place < column::common_count ? specimen.curve[place] : specimen.variables.emplace_back()) =
        result.curve.column(place);
  }
  count_strains(specimen);
  specimen.curve[derived::angle] = rotation_angles(result.curve, stages);
  if (specimen.cycle_count == 0) return specimen;
  for (std::size_t place = 0; place < cycle_column::count; ++place) {
    specimen.cycles.push_back(result.cycles.column(place));
  }
  for (std::size_t i = 0; i < specimen.cycle_count; ++i) {
    specimen.cycles[cycle_column::cycle][i] = static_cast<double>(i + 1);
  }
  return specimen;
}

void thin(ReportedSpecimen& specimen, std::size_t rows) {
  thin_curve(specimen, rows);
  thin_cycles(specimen, std::min<std::size_t>(rows / 2, 1000));
}

void keep_only_bands(ReportedSpecimen& specimen) {
  std::vector<std::size_t> needed = {column::stage, column::p,     column::q,      column::deviator,
                                     column::u,     column::eps_v, derived::travel};
  for (const CurveAxes& axes : usual_axes({&specimen, 1}))
    needed.insert(needed.end(), {axes.x, axes.y});
  for (std::size_t place = 0; place < derived::count; ++place) {
    if (std::ranges::count(needed, place) == 0) specimen.curve[place] = std::vector<double>();
  }
  specimen.variables = ColumnValues();
}

double value_in(const Snapshot& snapshot, std::size_t place, const ReportedSpecimen& specimen,
                const SpecimenResult& result) {
  if (place == derived::angle) {
    // A moment may lie short of its row.
    const double short_by =
        direction_of(result.curve[snapshot.row]) - direction_of(snapshot.values);
    return specimen.curve[place][snapshot.row] - std::remainder(short_by, 180.0);
  }
  return snapshot.values[place] - (is_strain(place) ? result.curve[specimen.start][place] : 0);
}

bool CurveAxes::shows_preparation() const {
  const auto is_state = [](std::size_t place) {
    return !is_strain(place) && place < column::common_count;
  };
  return is_state(x) && is_state(y);
}

std::size_t shear_stress_of(std::span<const ReportedSpecimen> specimens) {
  for (const ReportedSpecimen& specimen : specimens) {
    if (specimen.loading.pair.stress == column::tau_12) return column::q;
    for (std::size_t row = 0; row < specimen.rows(); ++row) {
      const double deviator = specimen.curve[column::deviator][row];
      if (deviator < -1e-3 * specimen.curve[column::p][row]) return column::deviator;
    }
  }
  return column::q;
}

std::vector<std::size_t> responses_of(std::span<const ReportedSpecimen> specimens) {
  std::vector<std::size_t> responses;
  if (changes(specimens, column::u, 1e-4)) responses.push_back(column::u);
  if (responses.empty() || changes(specimens, column::eps_v, 1e-7)) {
    responses.push_back(column::eps_v);
  }
  return responses;
}

std::size_t progress_of(const ReportedSpecimen& specimen) {
  return specimen.loading.test == TestKind::rotation ? derived::angle
                                                     : specimen.loading.pair.strain;
}

std::vector<CurveAxes> usual_axes(std::span<const ReportedSpecimen> specimens) {
  const Loading& loading = specimens.front().loading;
  const CurveAxes path = {"stress_path", column::p, shear_stress_of(specimens)};
  if (consolidates(loading.test)) return compression_axes(loading, path);

  const std::size_t x = progress_of(specimens.front());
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

Quantity quantity_in(const ReportedSpecimen& specimen, std::size_t place) {
  Quantity quantity = curve_quantity(place);
  if (is_strain(place) && specimen.loading.first_stage > 1) quantity.symbol.insert(0, "Δ");
  return quantity;
}

}  // namespace clayplane::report
