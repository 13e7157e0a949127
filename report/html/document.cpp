#include "report/html/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "report/charts/statistics.hpp"
#include "report/html/page.hpp"
#include "report/svg/text.hpp"

namespace clayplane::report {
namespace {

using figures::escaped;
using figures::readable;

std::string_view heading_of(Topic topic) {
  switch (topic) {
    case Topic::diagrams: return "Diagrams";
    case Topic::curves: return "Curves";
    case Topic::cycles: return "Cycle by cycle";
    case Topic::spread: return "Spread";
    case Topic::influence: return "Which inputs matter most";
    case Topic::roses: return "Roses";
    case Topic::surfaces: return "Surfaces";
    case Topic::planes: return "Single planes";
    case Topic::poles: return "Pole figures";
    case Topic::anisotropy: return "Anisotropy";
    case Topic::variables: return "The model's variables";
    default: return "";
  }
}

bool has(const RenderedFigures& figures, Topic topic) {
  return std::ranges::count(figures, topic, &RenderedFigure::topic) > 0;
}

void show(Page& page, const RenderedFigures& figures, Topic topic) {
  for (const RenderedFigure& figure : figures) {
    if (figure.topic != topic) continue;
    page.figure(figure.image, figure.caption, figure.path);
    if (figure.table.size() > 1) page.table(figure.table);
  }
}

void show_sections(Page& page, const RenderedFigures& figures,
                   std::initializer_list<Topic> topics) {
  for (const Topic topic : topics) {
    if (!has(figures, topic)) continue;
    page.section(heading_of(topic));
    show(page, figures, topic);
  }
}

std::string subtitle(const PageContents& contents) {
  std::set<std::string_view> models;
  for (const PlottedSpecimen& specimen : contents.started) models.insert(specimen.model->title);
  std::string text = models.size() > 1    ? fmt::format("{} models · ", models.size())
                     : models.size() == 1 ? fmt::format("{} · ", *models.begin())
                                          : "";
  const std::size_t count = contents.setup.specimen_count;
  text += fmt::format("{} specimen{}", count, count == 1 ? "" : "s");
  std::size_t failures = 0;
  for (const auto& [reason, ended] : contents.outcome.failures) failures += ended;
  if (failures > 0) return fmt::format("{}, {} ended early", text, failures);
  return count == 1 ? text : text + ", all finished";
}

void show_warnings(Page& page, const PageContents& contents) {
  std::vector<std::string> warnings;
  if (contents.setup.specimen_count <= most_lines) {
    for (const auto& [number, specimen] : contents.specimens) {
      if (specimen.ending.empty()) continue;
      const std::string label = specimen.label.empty() ? "" : " (" + specimen.label + ")";
      warnings.push_back(fmt::format("Specimen {}{}: {}", number, label, specimen.ending));
    }
  } else {
    for (const auto& [reason, count] : contents.outcome.failures) {
      warnings.push_back(fmt::format("{} of the specimens ended early: {}.", count, reason));
    }
  }
  extend(warnings, contents.outcome.warnings);
  // More than a few would push the curves off the first screen.
  constexpr std::size_t shown = 3;
  std::string rest;
  for (std::size_t i = 0; i < warnings.size(); ++i) {
    if (i < shown) page.warning(warnings[i]);
    if (i >= shown) rest += warnings[i] + "\n";
  }
  if (!rest.empty()) page.listing(fmt::format("{} more", warnings.size() - shown), rest);
}

std::string name_of(const SpecimenFigures& detail) {
  return detail.label.empty() ? fmt::format("specimen {}", detail.number) : detail.label;
}

/// Buttons while they fit in a row, else a menu.
std::string chooser(std::span<const SpecimenFigures> details, const SpecimenFigures& chosen) {
  if (details.size() < 2) return "";
  double width = 0;
  for (const SpecimenFigures& detail : details)
    width += figures::text_width(name_of(detail), 14) + 34;
  std::string choices;
  for (const SpecimenFigures& detail : details) {
    const bool is_chosen = &detail == &chosen;
    const std::string name = escaped(name_of(detail));
    choices += width < 1100 ? fmt::format("<button value=\"{}\" aria-pressed=\"{}\">{}</button>\n",
                                          detail.number, is_chosen, name)
                            : fmt::format("<option value=\"{}\"{}>{}</option>\n", detail.number,
                                          is_chosen ? " selected" : "", name);
  }
  if (width >= 1100) {
    choices = "<select aria-label=\"Specimen\" autocomplete=\"off\">\n" + choices + "</select>\n";
  }
  return "<div class=\"chooser\"><span>Specimen</span>\n" + choices + "</div>\n";
}

/// The script splits the readings at each bar.
std::string barred(const std::vector<std::string>& readings) {
  std::string text;
  for (std::string reading : readings) {
    std::replace(reading.begin(), reading.end(), '|', '/');
    text += (text.empty() ? "" : "|") + reading;
  }
  return text;
}

void show_details(Page& page, std::span<const SpecimenFigures> details) {
  if (details.empty()) return;
  // The middle of a series is more typical than either end.
  const SpecimenFigures& chosen = details[(details.size() - 1) / 2];
  const auto open_block = [&](const SpecimenFigures& detail, const std::string& attributes) {
    page.raw(fmt::format("<div data-specimen=\"{}\"{}{}>\n", detail.number, attributes,
                         &detail == &chosen ? "" : " hidden"));
  };

  page.section("Along the test");
  const std::size_t last = chosen.animation.readings.size() - 1;
  page.raw(fmt::format(
      "<section>\n{}<div class=\"slider\"><button id=\"play\">Play</button>\n"
      "<input id=\"slider\" type=\"range\" min=\"0\" max=\"{}\" value=\"{}\" "
      "aria-label=\"Position along the test\">\n<output id=\"readout\"></output></div>\n",
      chooser(details, chosen), last, last / 3));
  for (const SpecimenFigures& detail : details) {
    open_block(detail, fmt::format(R"( class="stage" data-frames="{}")",
                                   escaped(barred(detail.animation.readings))));
    page.figure(detail.animation.image,
                "Drag the slider: the marker runs along the curves, and the roses show the "
                "specimen at that point.");
    page.raw("</div>\n");
  }
  for (const Topic topic : {Topic::roses, Topic::surfaces, Topic::planes, Topic::poles}) {
    const auto has_topic = [&](const SpecimenFigures& detail) {
      return has(detail.figures, topic);
    };
    if (std::ranges::none_of(details, has_topic)) continue;
    page.section(heading_of(topic));
    for (const SpecimenFigures& detail : details) {
      open_block(detail, "");
      if (!has_topic(detail)) page.paragraph("This specimen's model has none.");
      show(page, detail.figures, topic);
      page.raw("</div>\n");
    }
  }
  page.raw("</section>\n");
}

std::string name_and_number(const PlottedSpecimen& specimen) {
  return std::to_string(specimen.number) + (specimen.label.empty() ? "" : ": ") + specimen.label;
}

std::string cell_of(const Quantity& quantity, double value) {
  const double scaled = quantity.factor * value;
  return readable(std::abs(scaled) < quantity.resolution() ? 0 : scaled);
}

void show_summary(Page& page, const PageContents& contents) {
  const std::vector<std::size_t> places = shown_summary_columns(contents.started);
  const bool listed = contents.setup.specimen_count <= most_lines;
  if (places.empty() || (!listed && !has(contents.figures, Topic::summary))) return;
  page.section("Strength and stiffness");
  TextTable rows = {{"Specimen", "Stage"}};
  for (const std::size_t place : places) rows[0].push_back(summary_quantity(place).plain_label());
  for (const PlottedSpecimen& specimen : contents.started) {
    rows.push_back(
        {name_and_number(specimen), readable(specimen.summary[shear_column::shear_stage])});
    for (const std::size_t place : places) {
      rows.back().push_back(cell_of(summary_quantity(place), specimen.summary[place]));
    }
  }
  if (listed) page.table(rows);
  show(page, contents.figures, Topic::summary);
}

void show_specimens(Page& page, const PageContents& contents) {
  std::vector<std::size_t> places;
  for (const PlottedSpecimen& specimen : contents.started) {
    const std::size_t strain = specimen.loading.pair.strain;
    if (std::ranges::count(places, strain) == 0) places.push_back(strain);
  }
  places.insert(places.end(), {column::q, column::p, column::e});
  for (const std::size_t place : responses_of(contents.started)) {
    if (std::ranges::count(places, place) == 0) places.push_back(place);
  }
  TextTable rows = {{"Specimen", "Status", "Peak q (kPa)"}};
  for (const std::size_t place : places) rows[0].push_back(final_quantity(place).plain_label());
  for (const auto& [number, specimen] : contents.specimens) {
    rows.push_back({name_and_number(specimen), specimen.status,
                    cell_of(curve_quantity(column::q), specimen.peak_q)});
    for (const std::size_t place : places) {
      rows.back().push_back(
          cell_of(curve_quantity(place), specimen.rows() == 0 ? unset : specimen.end[place]));
    }
  }
  page.section("Specimens");
  page.table(rows);
}

void show_percentiles(Page& page, const Specimens& specimens) {
  TextTable rows = {{"Result", "Specimens", "Mean", "Least", "5th", "25th", "Median", "75th",
                     "95th", "Greatest"}};
  for (const LabelledValues& output : outputs_of(specimens)) {
    std::vector<double> values = output.known();
    std::ranges::sort(values);
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / values.size();
    rows.push_back({output.label, std::to_string(values.size()), readable(mean)});
    for (const double share : {0.0, 0.05, 0.25, 0.5, 0.75, 0.95, 1.0}) {
      rows.back().push_back(readable(percentile(values, share)));
    }
  }
  if (rows.size() == 1) return;
  page.section("Percentiles");
  page.table(rows);
}

void show_facts(Page& page, const RunOutcome& outcome) {
  if (outcome.facts.empty() && outcome.case_text.empty()) return;
  page.section("About this run");
  TextTable rows(1);
  for (const auto& [label, value] : outcome.facts) rows.push_back({label, value});
  page.table(rows);
  if (!outcome.case_text.empty()) page.listing("The case", outcome.case_text);
}

}  // namespace

std::string report_page(const PageContents& contents) {
  const std::size_t count = contents.setup.specimen_count;
  Page page(contents.setup.title, subtitle(contents));
  show_warnings(page, contents);
  if (contents.specimens.size() < count) {
    page.paragraph(fmt::format(
        "The figures and percentiles are drawn from a sample of {} of the {} specimens. "
        "summary.csv has them all.",
        contents.specimens.size(), count));
  }
  show_sections(page, contents.figures, {Topic::diagrams, Topic::curves});
  show_summary(page, contents);
  show_sections(page, contents.figures, {Topic::cycles, Topic::spread, Topic::influence});
  if (has(contents.figures, Topic::spread)) show_percentiles(page, contents.started);
  show_details(page, contents.details);
  show_sections(page, contents.figures, {Topic::anisotropy, Topic::variables});
  if (count <= most_lines) show_specimens(page, contents);
  show_facts(page, contents.outcome);
  return page.html();
}

}  // namespace clayplane::report
