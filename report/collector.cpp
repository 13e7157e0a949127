#include "report/collector.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <ranges>

#include "core/lists.hpp"
#include "report/diagrams/diagrams.hpp"

namespace clayplane::report {
namespace {

constexpr std::size_t most_sampled = 2000;
/// Rows kept of each specimen for bands, and of all specimens together for lines.
constexpr std::size_t band_rows = 200;
constexpr std::size_t line_rows = 40'000;
constexpr std::size_t most_diagram_lines = 100;

/// The specimen that stands for one of equal runs of specimens. Its place in the run advances by
/// the golden ratio, so that it never falls in step with a grid of combinations.
std::size_t sampled_in(std::size_t run, std::size_t count) {
  if (count <= most_sampled) return run;
  const std::size_t from = run * count / most_sampled;
  const std::size_t to = (run + 1) * count / most_sampled;
  const double share = std::fmod(run * std::numbers::phi, 1.0);
  return from + static_cast<std::size_t>(share * (to - from));
}

void render_all(ReportFigures figures, const FigureOptions& options, RenderedFigures& rendered) {
  for (auto& [topic, name, figure, caption, table] : figures) {
    if (options.panel_size) {
      figure.panel_width = (*options.panel_size)[0];
      figure.panel_height = (*options.panel_size)[1];
    }
    rendered.push_back({topic, "figures/" + name + ".svg", figures::render(figure),
                        std::move(caption), std::move(table)});
  }
}

SpecimenFigures draw_details(const DetailedSpecimen& detailed) {
  SpecimenFigures detail = {
      detailed.specimen.number, detailed.specimen.label, animate(detailed), {}};
  for (const auto draw : {rose_figures, surface_figures, plane_figures}) {
    render_all(draw(detailed), detailed.setup.figures, detail.figures);
  }
  return detail;
}

/// The specimens of a diagram differ by design, so their percentiles would mean nothing.
bool draws_lines(const RunSetup& setup) {
  return setup.specimen_count <= (setup.figures.diagrams.empty() ? most_lines : most_diagram_lines);
}

bool is_drawn(const MeasuredCurve& measurement, const ReportFigure& figure) {
  const auto is_it = [&](const figures::Series& series) {
    return series.style.line == figures::Line::none && series.label == measurement.label &&
           !series.x.empty();
  };
  return std::ranges::any_of(figure.figure.panels, [&](const figures::Panel& panel) {
    const auto* chart = std::get_if<figures::Chart>(&panel);
    return chart != nullptr && std::ranges::any_of(chart->series, is_it);
  });
}

std::string why_not_drawn(const MeasuredCurve& measurement) {
  if (!measurement.lack.empty()) return measurement.lack;
  return fmt::format("The measurements {} are not drawn: no chart has two of their columns ({}).",
                     measurement.label, joined(std::views::keys(measurement.columns), ", "));
}

ReportFigures run_figures(const Specimens& started, const RunSetup& setup,
                          std::vector<std::string>& warnings) {
  if (started.empty()) return {};
  ReportFigures all = diagram_figures(started, setup, warnings);
  extend(all, summary_figures(started, setup));
  if (draws_lines(setup)) {
    extend(all, line_figures(started, setup, warnings));
  } else {
    extend(all, band_figures(started, setup, warnings));
    extend(all, spread_figures(started, setup));
  }
  for (const MeasuredCurve& measurement : setup.measurements) {
    const auto has_it = [&](const ReportFigure& figure) { return is_drawn(measurement, figure); };
    if (std::ranges::none_of(all, has_it)) warnings.push_back(why_not_drawn(measurement));
  }
  return all;
}

/// Those that have a curve.
Specimens started_of(const std::map<std::size_t, PlottedSpecimen>& specimens) {
  Specimens started;
  for (const auto& [number, specimen] : specimens) {
    if (specimen.rows() > 0) started.emplace_back(specimen);
  }
  return started;
}

}  // namespace

bool Collector::is_sampled(std::size_t index) const {
  const std::size_t count = setup_.specimen_count;
  if (index >= count) return false;
  if (count <= most_sampled) return true;
  return index == sampled_in(((index + 1) * most_sampled - 1) / count, count);
}

bool Collector::is_detailed(std::size_t index) const {
  const std::size_t count = setup_.specimen_count;
  if (count <= most_lines) return index < count;
  const std::size_t runs = std::min(count, most_sampled);
  return index == sampled_in(0, count) || index == sampled_in(runs / 2, count) ||
         index == sampled_in(runs - 1, count);
}

void Collector::add(std::size_t index, const std::vector<Value>& varied,
                    std::span<const Stage> stages, const SpecimenResult& result,
                    std::string_view name) {
  if (!is_sampled(index)) return;
  PlottedSpecimen specimen = plotted_specimen(stages, result);
  specimen.number = index;
  specimen.varied = varied;
  specimen.varied.resize(setup_.varied.size(), std::string());
  // A list of specimens gives NaN for a number that it leaves as the case has it.
  for (Value& value : specimen.varied) {
    const auto* number = std::get_if<double>(&value);
    if (number != nullptr && std::isnan(*number)) value = std::string();
  }
  if (is_detailed(index)) {
    specimen.label =
        name.empty() ? varied_label(specimen.varied, setup_.varied, result.model) : name;
    if (specimen.label.empty() && setup_.specimen_count > 1) {
      specimen.label = fmt::format("specimen {}", index);
    }
    const bool has_snapshots = !result.moments.empty() || !result.frames.empty();
    if (specimen.rows() > 0 && has_snapshots) {
      std::erase_if(details_, [&](const SpecimenFigures& old) { return old.number == index; });
      details_.insert(std::ranges::lower_bound(details_, index, {}, &SpecimenFigures::number),
                      draw_details({specimen, result, setup_}));
    }
  }
  if (draws_lines(setup_)) {
    // A legend of more lines than that would be larger than the figure.
    if (setup_.specimen_count > most_lines) specimen.label.clear();
    thin(specimen, line_rows / setup_.specimen_count);
  } else {
    thin(specimen, band_rows);
    keep_only_bands(specimen, setup_.figures);
  }
  specimens_[index] = std::move(specimen);
}

std::vector<std::string> Collector::warnings() const {
  const FigureOptions& options = setup_.figures;
  std::vector<std::string> found;
  if (options.diagrams.empty() && options.charts.empty() && setup_.measurements.empty())
    return found;
  run_figures(started_of(specimens_), setup_, found);
  return found;
}

std::vector<File> Collector::files(const RunOutcome& outcome) const {
  const Specimens started = started_of(specimens_);
  std::vector<std::string> given_by_warnings;
  RenderedFigures figures;
  render_all(run_figures(started, setup_, given_by_warnings), setup_.figures, figures);

  std::vector<File> files;
  const auto add_files = [&](const RenderedFigures& rendered) {
    for (const RenderedFigure& figure : rendered) files.push_back({figure.path, figure.image.svg});
  };
  add_files(figures);
  for (const SpecimenFigures& detail : details_) add_files(detail.figures);
  files.push_back(
      {"report.html", report_page({setup_, outcome, specimens_, started, figures, details_})});
  return files;
}

}  // namespace clayplane::report
