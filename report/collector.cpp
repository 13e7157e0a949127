#include "report/collector.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numbers>

#include "report/html/document.hpp"

namespace clayplane::report {
namespace {

constexpr std::size_t most_sampled = 2000;
/// Rows kept of each specimen for bands, and of all specimens together for lines.
constexpr std::size_t band_rows = 200;
constexpr std::size_t line_rows = 40'000;

/// The specimen that stands for one of equal runs of specimens. Its place in the run advances by
/// the golden ratio, so that it never falls in step with a grid of combinations.
std::size_t sampled_in(std::size_t run, std::size_t count) {
  if (count <= most_sampled) return run;
  const std::size_t from = run * count / most_sampled;
  const std::size_t to = (run + 1) * count / most_sampled;
  const double share = std::fmod(run * std::numbers::phi, 1.0);
  return from + static_cast<std::size_t>(share * (to - from));
}

/// Such as "cement = 9 %, p = 200 kPa". A name speaks for itself.
std::string label_of(const std::vector<Value>& varied, const Study& study,
                     const ModelDescription* model) {
  std::string label;
  for (std::size_t k = 0; k < study.varied.size(); ++k) {
    const std::string& key = study.varied[k];
    std::string part = value_text(varied[k]);
    if (part.empty()) continue;
    const bool is_name = std::holds_alternative<std::string>(varied[k]) &&
                         std::isalpha(static_cast<unsigned char>(part[0])) != 0;
    if (!is_name) {
      const std::string_view unit = unit_of_key(key, model);
      part = fmt::format("{} = {}{}{}", short_key(key, study.varied), part, unit.empty() ? "" : " ",
                         unit);
    }
    label += (label.empty() ? "" : ", ") + part;
  }
  return label;
}

/// Numbers the different values of a key, or of all the other keys, in the order of their coming.
std::vector<std::size_t> levels(const std::vector<Record>& records, std::size_t key, bool others) {
  std::map<std::string, std::size_t> seen;
  std::vector<std::size_t> numbers;
  for (const Record& record : records) {
    std::string values;
    for (std::size_t k = 0; k < record.varied.size(); ++k) {
      if ((k != key) == others) values += value_text(record.varied[k]) + '\n';
    }
    numbers.push_back(seen.emplace(values, seen.size()).first->second);
  }
  return numbers;
}

/// Where there are more lines than colours, dashes tell one key's values and colours the rest.
void choose_styles(std::vector<Record>& records) {
  for (Record& record : records) record.style = figures::line_style(record.number);
  if (records.size() <= figures::colour_count) return;
  for (std::size_t key = records[0].varied.size(); key-- > 0;) {
    const std::vector<std::size_t> dashes = levels(records, key, false);
    const std::vector<std::size_t> colours = levels(records, key, true);
    const std::size_t dash_count = std::ranges::max(dashes) + 1;
    const std::size_t colour_count = std::ranges::max(colours) + 1;
    const bool is_grid = dash_count * colour_count == records.size();
    if (!is_grid || dash_count > 3 || colour_count > figures::colour_count) continue;
    for (std::size_t i = 0; i < records.size(); ++i) {
      records[i].style = figures::line_style(dashes[i] * figures::colour_count + colours[i]);
    }
    return;
  }
}

Inside look_inside(const Closeup& closeup) {
  Inside inside = {closeup.record.number, closeup.record.label, animate(closeup), {}};
  for (const auto draw : {rose_figures, surface_figures, plane_figures}) {
    for (ReportFigure& entry : draw(closeup)) inside.drawn.push_back(std::move(entry));
  }
  return inside;
}

}  // namespace

struct Collector::Data {
  Study study;
  std::map<std::size_t, Record> records;
  /// Drawn as they come, because the drawings are far smaller than the frames behind them.
  std::map<std::size_t, Inside> insides;
};

Collector::Collector(Study study) : data_(std::make_unique<Data>(Data{std::move(study)})) {}
Collector::Collector(Collector&&) noexcept = default;
Collector::~Collector() = default;

bool Collector::is_sampled(std::size_t specimen) const {
  const std::size_t count = data_->study.specimen_count;
  if (specimen >= count) return false;
  if (count <= most_sampled) return true;
  return specimen == sampled_in(((specimen + 1) * most_sampled - 1) / count, count);
}

bool Collector::is_detailed(std::size_t specimen) const {
  const std::size_t count = data_->study.specimen_count;
  if (count <= most_lines) return specimen < count;
  const std::size_t runs = std::min(count, most_sampled);
  return specimen == sampled_in(0, count) || specimen == sampled_in(runs / 2, count) ||
         specimen == sampled_in(runs - 1, count);
}

void Collector::add(std::size_t specimen, const std::vector<Value>& varied,
                    std::span<const Stage> stages, const SpecimenResult& result,
                    std::string_view name) {
  if (!is_sampled(specimen)) return;
  const Study& study = data_->study;
  Record record = make_record(stages, result);
  record.number = specimen;
  record.varied = varied;
  record.varied.resize(study.varied.size(), std::string());
  if (is_detailed(specimen)) {
    record.label = name.empty() ? label_of(record.varied, study, result.model) : name;
    if (record.label.empty() && study.specimen_count > 1) {
      record.label = fmt::format("specimen {}", specimen);
    }
    const bool has_snapshots = !result.moments.empty() || !result.frames.empty();
    if (record.rows() > 0 && has_snapshots) {
      data_->insides[specimen] = look_inside({record, result, study});
    }
  }
  if (study.specimen_count <= most_lines) {
    thin(record, line_rows / study.specimen_count);
  } else {
    thin(record, band_rows);
    keep_only_bands(record);
  }
  data_->records[specimen] = std::move(record);
}

std::vector<File> Collector::files(const Outcome& outcome) const {
  const Study& study = data_->study;
  std::vector<Record> started;
  for (const auto& [number, record] : data_->records) {
    if (record.rows() > 0) started.push_back(record);
  }
  std::vector<Inside> insides;
  for (const auto& [number, inside] : data_->insides) insides.push_back(inside);

  ReportFigures drawn;
  if (!started.empty() && study.specimen_count <= most_lines) {
    choose_styles(started);
    drawn = line_figures(started, study);
  } else if (!started.empty()) {
    drawn = band_figures(started, study);
    for (ReportFigure& entry : spread_figures(started, study)) drawn.push_back(std::move(entry));
  }

  std::vector<File> files;
  for (const ReportFigure& entry : drawn) files.push_back({entry.path(), entry.svg});
  for (const Inside& inside : insides) {
    for (const ReportFigure& entry : inside.drawn) files.push_back({entry.path(), entry.svg});
  }
  files.push_back(
      {"report.html", report_page({study, outcome, data_->records, started, drawn, insides})});
  return files;
}

}  // namespace clayplane::report
