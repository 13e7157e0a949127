#include "report/record.hpp"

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
void count_strains(Record& record) {
  ColumnValues& curve = record.curve;
  const auto first_loaded = std::ranges::lower_bound(
      curve[column::stage], static_cast<double>(record.loading.first_stage));
  record.start = std::max<std::ptrdiff_t>(first_loaded - curve[column::stage].begin() - 1, 0);
  for (std::size_t place = 0; place < column::common_count; ++place) {
    if (!is_strain(place)) continue;
    const double origin = curve[place][record.start];
    for (double& value : curve[place]) value -= origin;
  }

  const std::vector<double>& strain = curve[record.loading.pair.strain];
  std::vector<double>& travel = curve[derived::travel];
  travel.assign(strain.size(), 0);
  for (std::size_t row = record.start + 1; row < strain.size(); ++row) {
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

void thin_curve(Record& record, std::size_t most) {
  const std::size_t count = record.rows();
  if (count <= most) return;
  const std::vector<double>& stress = record.curve[record.loading.pair.stress];
  const std::size_t bucket = 2 * count / most + 1;
  std::vector<std::size_t> rows = {0, record.start, count - 1};
  for (std::size_t from = 0; from < count; from += bucket) {
    const auto [low, high] =
        std::minmax_element(stress.begin() + from, stress.begin() + std::min(from + bucket, count));
    rows.push_back(low - stress.begin());
    rows.push_back(high - stress.begin());
  }
  std::ranges::sort(rows);
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  record.start = std::ranges::lower_bound(rows, record.start) - rows.begin();
  keep_rows(record.curve, rows);
  keep_rows(record.variables, rows);
}

/// Keeps the early cycles, where most changes, and ever fewer of the later ones.
void thin_cycles(Record& record, std::size_t most) {
  if (record.cycle_count <= most) return;
  const double growth = std::pow(static_cast<double>(record.cycle_count), 1.0 / most);
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row + 1 < record.cycle_count;
       row = std::max(row + 1, static_cast<std::size_t>(row * growth))) {
    rows.push_back(row);
  }
  rows.push_back(record.cycle_count - 1);
  keep_rows(record.cycles, rows);
}

bool changes(std::span<const Record> records, std::size_t place, double by) {
  return std::ranges::any_of(records, [&](const Record& record) {
    const std::span<const double> values = record.loaded(place);
    return std::ranges::any_of(values, [&](double v) { return std::abs(v - values[0]) > by; });
  });
}

std::vector<View> compression_views(const Loading& loading, const View& path) {
  const View by_p = {"compression", column::p, column::e, true};
  if (loading.test == TestKind::oedometer) {
    return {{"compression_axial", column::sigma_11, column::e, true},
            {"stress_strain", column::eps_11, column::sigma_11},
            path,
            by_p};
  }
  std::vector<View> views = {by_p,
                             {"stress_strain", column::eps_v, column::p},
                             {"strain_path", column::eps_33, column::eps_11}};
  if (loading.test == TestKind::stress_ratio) views.push_back(path);
  return views;
}

}  // namespace

std::span<const double> Record::loaded(std::size_t place) const {
  const std::span<const double> all = curve[place];
  return all.subspan(std::min(start, all.size()));
}

Record make_record(std::span<const Stage> stages, const SpecimenResult& result) {
  Record record = {.model = result.model,
                   .status = std::string(status_name(result)),
                   .ending = result.ok() ? "" : describe_ending(result),
                   .peak_q = result.peak_q,
                   .end = result.end,
                   .cycle_count = result.cycles.size(),
                   .loading = loading_of(stages)};
  if (result.curve.size() == 0) return record;
  for (std::size_t place = 0; place < result.curve.width; ++place) {
    (place < column::common_count ? record.curve[place] : record.variables.emplace_back()) =
        result.curve.column(place);
  }
  count_strains(record);
  record.curve[derived::angle] = rotation_angles(result.curve, stages);
  if (record.cycle_count == 0) return record;
  for (std::size_t place = 0; place < cycle_column::count; ++place) {
    record.cycles.push_back(result.cycles.column(place));
  }
  for (std::size_t i = 0; i < record.cycle_count; ++i) {
    record.cycles[cycle_column::cycle][i] = static_cast<double>(i + 1);
  }
  return record;
}

void thin(Record& record, std::size_t rows) {
  thin_curve(record, rows);
  thin_cycles(record, std::min<std::size_t>(rows / 2, 1000));
}

void keep_only_bands(Record& record) {
  std::vector<std::size_t> needed = {column::stage, column::p,     column::q,      column::deviator,
                                     column::u,     column::eps_v, derived::travel};
  for (const View& view : views_of({&record, 1})) needed.insert(needed.end(), {view.x, view.y});
  for (std::size_t place = 0; place < derived::count; ++place) {
    if (std::ranges::count(needed, place) == 0) record.curve[place] = std::vector<double>();
  }
  record.variables = ColumnValues();
}

double value_in(const Snapshot& snapshot, std::size_t place, const Record& record,
                const SpecimenResult& result) {
  if (place == derived::angle) {
    // A moment may lie short of its row.
    const double short_by =
        direction_of(result.curve[snapshot.row]) - direction_of(snapshot.values);
    return record.curve[place][snapshot.row] - std::remainder(short_by, 180.0);
  }
  return snapshot.values[place] - (is_strain(place) ? result.curve[record.start][place] : 0);
}

bool View::shows_preparation() const {
  const auto is_state = [](std::size_t place) {
    return !is_strain(place) && place < column::common_count;
  };
  return is_state(x) && is_state(y);
}

std::size_t shear_stress_of(std::span<const Record> records) {
  for (const Record& record : records) {
    if (record.loading.pair.stress == column::tau_12) return column::q;
    for (std::size_t row = 0; row < record.rows(); ++row) {
      const double deviator = record.curve[column::deviator][row];
      if (deviator < -1e-3 * record.curve[column::p][row]) return column::deviator;
    }
  }
  return column::q;
}

std::vector<std::size_t> responses_of(std::span<const Record> records) {
  std::vector<std::size_t> responses;
  if (changes(records, column::u, 1e-4)) responses.push_back(column::u);
  if (responses.empty() || changes(records, column::eps_v, 1e-7)) {
    responses.push_back(column::eps_v);
  }
  return responses;
}

std::size_t progress_of(const Record& record) {
  return record.loading.test == TestKind::rotation ? derived::angle : record.loading.pair.strain;
}

std::vector<View> views_of(std::span<const Record> records) {
  const Loading& loading = records.front().loading;
  const View path = {"stress_path", column::p, shear_stress_of(records)};
  if (consolidates(loading.test)) return compression_views(loading, path);

  const std::size_t x = progress_of(records.front());
  const View compression = {"compression", column::p, column::e, true};
  const bool shears =
      loading.pair.stress >= column::tau_12 && loading.pair.stress <= column::tau_23;
  std::vector<View> views;
  if (loading.test == TestKind::rotation) {
    views = {{"shear_strain", x, column::gamma_12}, {"axial_strain", x, column::eps_11}};
  } else {
    views = {{"stress_strain", x, shears ? loading.pair.stress : path.y}, path};
  }
  for (const std::size_t response : responses_of(records)) {
    views.push_back({response == column::u ? "pore_pressure" : "volume_change", x, response});
  }
  const View shear_path = {"shear_path", column::sigma_11, column::tau_12};
  if (loading.test == TestKind::rotation) {
    views.insert(views.end(), {{"shear_stress", x, column::tau_12}, shear_path, path});
    return views;
  }
  if (loading.test == TestKind::simple_shear) {
    views.insert(views.end(), {{"q_strain", x, column::q}, shear_path});
  }
  views.push_back(compression);
  return views;
}

Quantity quantity_in(const Record& record, std::size_t place) {
  Quantity quantity = curve_quantity(place);
  if (is_strain(place) && record.loading.first_stage > 1) quantity.symbol.insert(0, "Δ");
  return quantity;
}

}  // namespace clayplane::report
