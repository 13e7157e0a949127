// What a series of cyclic tests is summed up by.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/charts/statistics.hpp"
#include "report/diagrams/diagrams.hpp"
#include "report/svg/text.hpp"

namespace clayplane::report {
namespace {

using namespace figures;

Measure in_last_cycle(std::size_t place) {
  return [place](const PlottedSpecimen& specimen) {
    return specimen.shear.last_cycle.empty() ? unset : specimen.shear.last_cycle[place];
  };
}

/// How long a specimen lasted that did not fail.
double cycles_survived(const PlottedSpecimen& specimen) {
  const bool failed = !std::isnan(specimen.summary[shear_column::cycles_to_failure]);
  return failed ? unset : in_last_cycle(cycle_column::cycle)(specimen);
}

}  // namespace

double cyclic_stress_ratio(const PlottedSpecimen& specimen) {
  if (!specimen.shear.cycle) return unset;
  const auto& [key, values] = *specimen.shear.cycle;
  const double amplitude = std::abs(values[0] - values[1]) / 2;
  const double consolidation = specimen.shear.start[column::sigma_11];
  if (key.starts_with("tau_")) return amplitude / consolidation;
  return key == "deviator" || key == "q" ? amplitude / 2 / consolidation : unset;
}

ReportFigure cyclic_strength(std::span<const Sweep> sweeps, const RunSetup& /*setup*/) {
  Chart chart = {.title = "CSR = a·N^{−b}",
                 .x = {.label = "Cycles to failure, N", .scale = Scale::log, .include = {1, 10}},
                 .y = {.label = "Cyclic stress ratio, CSR", .include = {0}}};
  TextTable table = {{"Specimens", "a", "b", "Largest departure (%)"}};
  Series survivors = {.label = "did not fail",
                      .style = {.line = Line::none, .marker = Marker::arrow}};
  for (const Sweep& sweep : sweeps) {
    const std::vector<double> cycles = sweep.values(summary_value(shear_column::cycles_to_failure));
    chart.series.push_back(sweep.points(cycles, sweep.x));
    const std::vector<double> survived = sweep.values(cycles_survived);
    chart.series.push_back(
        {"", survived, sweep.x, {sweep.style.colour, Line::none, Marker::arrow}});
    if (distinct_count(survived) > 0) survivors.x = survivors.y = {unset};
    for (const double n : survived) chart.x.include.push_back(1.3 * n);  // room for the arrow

    // A failure in the first cycle only says that the stress is beyond the static strength.
    std::vector<double> later = cycles;
    std::ranges::replace(later, 1.0, unset);
    const PowerFit law = fit_power(later, sweep.x);
    if (std::isnan(law.exponent)) continue;
    table.push_back(table_row(
        sweep, {readable(law.factor), readable(-law.exponent), fixed(100 * law.largest_error, 1)}));
    std::erase_if(later, [](double n) { return std::isnan(n); });
    const auto [fewest, most] = std::ranges::minmax(later);
    Series line = {
        .label = fmt::format("a = {}, b = {}", readable(law.factor, 3), readable(-law.exponent, 3)),
        .style = {sweep.style.colour, sweep.style.line}};
    for (int i = 0; i <= 40; ++i) {
      line.x.push_back(fewest * std::pow(most / fewest, i / 40.0));
      line.y.push_back(law(line.x.back()));
    }
    chart.series.push_back(std::move(line));
  }
  if (!survivors.x.empty()) chart.series.push_back(std::move(survivors));
  return {.figure = alone("Cyclic strength", std::move(chart)),
          .caption =
              "CSR is the amplitude of the shear stress, or of half the deviator, over σ′₁₁ "
              "before the cycles. Failure is the stage's until, or a stress that cannot be "
              "carried. The lines are CSR = a·N⁻ᵇ through the tests that failed after their "
              "first cycle, by least squares on the logarithms.",
          .table = std::move(table)};
}

double strain_amplitude(const PlottedSpecimen& specimen) {
  const double amplitude = in_last_cycle(cycle_column::strain_amplitude)(specimen);
  return amplitude > 0 ? amplitude : unset;
}

ReportFigure modulus_reduction(std::span<const Sweep> sweeps, const RunSetup& /*setup*/) {
  const bool shears = sweeps[0].specimens[0].get().loading.pair.strain >= column::gamma_12;
  const std::string symbol = shears ? "G" : "E";
  const Axis strain = {
      .label = shears ? "Shear strain amplitude, γ (%)" : "Axial strain amplitude, ε (%)",
      .scale = Scale::log};
  Chart reduction = {
      .x = strain,
      .y = {.label = fmt::format("Secant modulus, {0}/{0}_{{0}}", symbol), .include = {0, 1}}};
  Chart damping = {.x = strain, .y = cycle_quantity(cycle_column::damping).axis()};
  damping.y.include = {0, 1};
  TextTable table = {{"Specimens", symbol + "₀ (MPa)", "At the amplitude (%)"}};
  for (const Sweep& sweep : sweeps) {
    const Measure secant = in_last_cycle(cycle_column::secant_modulus);
    const double first = secant(sweep.specimens.front());
    const std::vector<double> percent = sweep.values(strain_amplitude, 100);
    reduction.series.push_back(
        {sweep.label, percent, sweep.values(secant, 1 / first), sweep.style});
    damping.series.push_back({sweep.label, percent,
                              sweep.values(in_last_cycle(cycle_column::damping), 100),
                              sweep.style});
    table.push_back(table_row(sweep, {readable(first / 1000), readable(percent.front())}));
  }
  return {
      .figure = grid_of("Modulus reduction and damping", {reduction, damping}),
      .caption = fmt::format("The last cycle of each specimen. {}₀ is the secant modulus at the "
                             "smallest amplitude that was run.",
                             symbol),
      .table = std::move(table)};
}

}  // namespace clayplane::report
