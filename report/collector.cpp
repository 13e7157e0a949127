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
std::string label_of(const std::vector<Value>& varied, const RunSetup& setup,
                     const ModelDescription* model) {
  std::string label;
  for (std::size_t k = 0; k < setup.varied.size(); ++k) {
    const std::string& key = setup.varied[k];
    std::string part = value_text(varied[k]);
    if (part.empty()) continue;
    const bool is_name = std::holds_alternative<std::string>(varied[k]) &&
                         std::isalpha(static_cast<unsigned char>(part[0])) != 0;
    if (!is_name) {
      const std::string_view unit = unit_of_key(key, model);
      part = fmt::format("{} = {}{}{}", short_key(key, setup.varied), part, unit.empty() ? "" : " ",
                         unit);
    }
    label += (label.empty() ? "" : ", ") + part;
  }
  return label;
}

/// Numbers the different values of a key, or of all the other keys, in the order of their coming.
std::vector<std::size_t> levels(const std::vector<ReportedSpecimen>& specimens, std::size_t key,
                                bool others) {
  std::map<std::string, std::size_t> seen;
  std::vector<std::size_t> numbers;
  for (const ReportedSpecimen& specimen : specimens) {
    std::string values;
    for (std::size_t k = 0; k < specimen.varied.size(); ++k) {
      if ((k != key) == others) values += value_text(specimen.varied[k]) + '\n';
    }
    numbers.push_back(seen.emplace(values, seen.size()).first->second);
  }
  return numbers;
}

/// Where there are more lines than colours, dashes tell one key's values and colours the rest.
void choose_styles(std::vector<ReportedSpecimen>& specimens) {
  for (ReportedSpecimen& specimen : specimens)
    specimen.style = figures::line_style(specimen.number);
  if (specimens.size() <= figures::colour_count) return;
  for (std::size_t key = specimens[0].varied.size(); key-- > 0;) {
    const std::vector<std::size_t> dashes = levels(specimens, key, false);
    const std::vector<std::size_t> colours = levels(specimens, key, true);
    const std::size_t dash_count = std::ranges::max(dashes) + 1;
    const std::size_t colour_count = std::ranges::max(colours) + 1;
    const bool is_grid = dash_count * colour_count == specimens.size();
    if (!is_grid || dash_count > 3 || colour_count > figures::colour_count) continue;
    for (std::size_t i = 0; i < specimens.size(); ++i) {
      specimens[i].style = figures::line_style(dashes[i] * figures::colour_count + colours[i]);
    }
    return;
  }
}

SpecimenFigures draw_details(const DetailedSpecimen& detailed) {
  SpecimenFigures detail = {
      detailed.specimen.number, detailed.specimen.label, animate(detailed), {}};
  for (const auto draw : {rose_figures, surface_figures, plane_figures}) {
    for (ReportFigure& figure : draw(detailed)) detail.figures.push_back(std::move(figure));
  }
  return detail;
}

}  // namespace

struct Collector::Data {
  RunSetup setup;
  std::map<std::size_t, ReportedSpecimen> specimens;
  /// Drawn as they come, because the drawings are far smaller than the frames behind them.
  std::map<std::size_t, SpecimenFigures> details;
};

Collector::Collector(RunSetup setup) : data_(std::make_unique<Data>(Data{std::move(setup)})) {}
Collector::Collector(Collector&&) noexcept = default;
Collector::~Collector() = default;

bool Collector::is_sampled(std::size_t index) const {
  const std::size_t count = data_->setup.specimen_count;
  if (index >= count) return false;
  if (count <= most_sampled) return true;
  return index == sampled_in(((index + 1) * most_sampled - 1) / count, count);
}

bool Collector::is_detailed(std::size_t index) const {
  const std::size_t count = data_->setup.specimen_count;
  if (count <= most_lines) return index < count;
  const std::size_t runs = std::min(count, most_sampled);
  return index == sampled_in(0, count) || index == sampled_in(runs / 2, count) ||
         index == sampled_in(runs - 1, count);
}

void Collector::add(std::size_t index, const std::vector<Value>& varied,
                    std::span<const Stage> stages, const SpecimenResult& result,
                    std::string_view name) {
  if (!is_sampled(index)) return;
  const RunSetup& setup = data_->setup;
  ReportedSpecimen specimen = reported_specimen(stages, result);
  specimen.number = index;
  specimen.varied = varied;
  specimen.varied.resize(setup.varied.size(), std::string());
  if (is_detailed(index)) {
    specimen.label = name.empty() ? label_of(specimen.varied, setup, result.model) : name;
    if (specimen.label.empty() && setup.specimen_count > 1) {
      specimen.label = fmt::format("specimen {}", index);
    }
    const bool has_snapshots = !result.moments.empty() || !result.frames.empty();
    if (specimen.rows() > 0 && has_snapshots) {
      data_->details[index] = draw_details({specimen, result, setup});
    }
  }
  if (setup.specimen_count <= most_lines) {
    thin(specimen, line_rows / setup.specimen_count);
  } else {
    thin(specimen, band_rows);
    keep_only_bands(specimen);
  }
  data_->specimens[index] = std::move(specimen);
}

std::vector<File> Collector::files(const RunOutcome& outcome) const {
  const RunSetup& setup = data_->setup;
  std::vector<ReportedSpecimen> started;
  for (const auto& [number, specimen] : data_->specimens) {
    if (specimen.rows() > 0) started.push_back(specimen);
  }
  std::vector<SpecimenFigures> details;
  for (const auto& [number, detail] : data_->details) details.push_back(detail);

  ReportFigures figures;
  if (!started.empty() && setup.specimen_count <= most_lines) {
    choose_styles(started);
    figures = line_figures(started, setup);
  } else if (!started.empty()) {
    figures = band_figures(started, setup);
    for (ReportFigure& figure : spread_figures(started, setup))
      figures.push_back(std::move(figure));
  }

  std::vector<File> files;
  for (const ReportFigure& figure : figures) files.push_back({figure.path(), figure.svg});
  for (const SpecimenFigures& detail : details) {
    for (const ReportFigure& figure : detail.figures) files.push_back({figure.path(), figure.svg});
  }
  files.push_back(
      {"report.html", report_page({setup, outcome, data_->specimens, started, figures, details})});
  return files;
}

}  // namespace clayplane::report
