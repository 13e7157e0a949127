#include "calibration/calibration.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "calibration/estimates.hpp"
#include "integration/engine.hpp"

namespace clayplane::calibration {
namespace {

/// The search needs the curves to about a tenth of a percent, and is much faster so.
constexpr double rough_tolerance = 1e-3;
constexpr std::size_t drawn_rows = 200;
constexpr double poor_misfit = 0.25;

/// A forward difference is best at the square root of the noise, a central one at its cube root.
/// The integrator's error shifts by about a hundredth of its tolerance between neighbouring trials.
Differences differences_for(double tolerance, bool central) {
  const double noise = tolerance / 100;
  return {std::max(central ? std::cbrt(noise) / 2 : std::sqrt(noise), 1e-4), central};
}

Minimum find_minimum(const Problem& problem, std::span<const double> estimates) {
  const double tolerance = problem.options.solver.tolerance;
  const Trials rough(problem, std::max(tolerance, rough_tolerance));
  const Trials fine(problem, tolerance);
  Search search{
      .rough = std::cref(rough),
      .fine = std::cref(fine),
      .rough_differences = differences_for(std::max(tolerance, rough_tolerance), false),
      .fine_differences = differences_for(tolerance, true),
      .grain = Engine(problem.material, problem.options.solver).layout().lanes,
      .effort = problem.effort,
      .start = starting_point(problem.unknowns),
      .series = fine.series_lengths(),
  };
  const std::size_t values =
      std::accumulate(search.series.begin(), search.series.end(), std::size_t{0});
  if (values < problem.unknowns.size()) {
    throw InputError("fit.free",
                     fmt::format("{} values are free, but the fitted tests give only {} to compare",
                                 problem.unknowns.size(), values));
  }
  for (std::size_t j = 0; j < estimates.size(); ++j) {
    search.estimate.push_back(problem.unknowns[j].coordinate_of(estimates[j]));
  }
  return minimise(search, Scheduler(problem.options.solver));
}

double root_mean_square(std::span<const double> values) {
  const double squares = std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
  return values.empty() ? unset : std::sqrt(squares / static_cast<double>(values.size()));
}

SeriesMisfit misfit_of(const Replay& replay, const Series& series, const Rows& computed) {
  const std::vector<double> errors = relative_errors(replay, series, computed);
  SeriesMisfit misfit{.relative = root_mean_square(errors)};
  std::size_t reached = 0;
  for (const std::size_t point : series.points) {
    misfit.computed.push_back(point < computed.size() ? computed[point][series.column] : unset);
    reached += point < computed.size() ? 1 : 0;
  }
  misfit.rms = series.scale * root_mean_square(std::span(errors).first(reached));
  return misfit;
}

/// Throws InputError if the values contradict each other, or if a fitted test cannot start.
Judgement judge(const Problem& problem, std::size_t test, std::span<const double> values) {
  const Replay& replay = problem.tests[test];
  std::vector<Specimen> specimens(2, specimen_for(problem, test, values));
  std::vector<Stage> drawn = *replay.stages();
  const std::size_t rows_per_point = std::max<std::size_t>(drawn_rows / replay.points(), 1);
  drawn.back().rows = rows_per_point;
  specimens[1].stages = std::make_shared<const std::vector<Stage>>(std::move(drawn));
  std::vector<SpecimenResult> results =
      run_specimens(problem, test, Laboratory(problem.options), specimens);
  if (const std::optional<InputError>& refusal = results[0].refusal;
      refusal && !replay.test().validation) {
    throw InputError("initial." + refusal->field(), refusal->what());
  }

  const Rows computed = replay.computed(results[0]);
  Judgement judgement{std::move(results[0]), replay.computed(results[1], rows_per_point)};
  judgement.result.curve = {};
  std::vector<double> relative;
  for (const Series& series : replay.series()) {
    judgement.series.push_back(misfit_of(replay, series, computed));
    relative.push_back(judgement.series.back().relative);
  }
  judgement.misfit = root_mean_square(relative);
  return judgement;
}

/// A wrong unit or initial state shows in the first row, and no parameter can make up for it.
void doubt_start(const Replay& replay, const Rows& curve, std::vector<std::string>& doubts) {
  const std::string& control = replay.test().control[0];
  for (const Series& series : replay.series()) {
    if (curve.size() == 0 || is_strain(series.column)) continue;
    const double measured = replay.measured(series.name)[0];
    const double computed = curve[0][series.column];
    const double usual = series.name == "e" ? 0.03 * computed : 0.2 * series.scale;
    if (std::abs(measured - computed) > usual) {
      const bool offset = !is_stress(control) && std::abs(replay.measured(control)[0]) > 1e-3;
      doubts.push_back(fmt::format(
          "{} is {:.4g} in the file's first row but {:.4g} in the model; check its "
          "initial state and units{}",
          series.name, measured, computed,
          offset ? ", and add from_first_row = true if its strains do not start at zero" : ""));
    }
  }
}

void add_doubts(const Replay& replay, const Judgement& judgement,
                std::vector<std::string>& warnings) {
  std::vector<std::string> doubts = judgement.result.warnings;
  doubt_start(replay, judgement.curve, doubts);
  if (!judgement.result.ok()) {
    doubts.push_back("the fitted material does not follow it to its end: " +
                     describe_ending(judgement.result));
  } else if (judgement.misfit > poor_misfit) {
    doubts.push_back(fmt::format(
        "the misfit is {:.0f} %; look at its figure, and check its stages, signs and units",
        100 * judgement.misfit));
  }
  for (const std::string& doubt : doubts) {
    warnings.push_back(fmt::format("test '{}': {}", replay.test().name, doubt));
  }
}

std::string doubt_about(const Finding& finding) {
  switch (finding.determinacy) {
    case Determinacy::determined: return "";
    case Determinacy::no_effect:
      return "has no effect on the misfit here, so its value says nothing";
    case Determinacy::undetermined:
      return finding.partner.empty()
                 ? "is not fixed by the data; hold it, or add a test that depends on it"
                 : fmt::format(
                       "is not fixed by the data, because {} can make up for it; hold one of them, "
                       "or add a test that tells them apart",
                       finding.partner);
    default:
      return fmt::format("sits on its {} bound, {:g}",
                         finding.determinacy == Determinacy::lower_bound ? "lower" : "upper",
                         finding.value);
  }
}

}  // namespace

std::vector<std::string> doubts_about(std::span<const Finding> findings,
                                      std::span<const Replay> tests) {
  std::vector<std::string> doubts;
  for (const Finding& finding : findings) {
    if (finding.determinacy == Determinacy::determined) continue;
    const std::optional<std::size_t> test = finding.unknown.test;
    doubts.push_back(fmt::format("{}{} {}", finding.unknown.name,
                                 test ? fmt::format(" of test '{}'", tests[*test].test().name) : "",
                                 doubt_about(finding)));
  }
  return doubts;
}

Calibration calibrate(const Problem& problem) {
  Calibration calibration{problem.material};
  std::vector<double> values;
  if (!problem.unknowns.empty()) {
    const std::vector<double> estimates = direct_estimates(problem);
    const Minimum minimum = find_minimum(problem, estimates);
    values = values_at(problem.unknowns, minimum.point);
    calibration.findings = findings_at(problem.unknowns, minimum);
    for (std::size_t j = 0; j < values.size(); ++j) calibration.findings[j].estimate = estimates[j];
    calibration.warnings = doubts_about(calibration.findings, problem.tests);
    if (!minimum.converged)
      calibration.warnings.emplace_back("the search was still creeping when it ran out of steps");
  }

  double squares = 0;
  double weights = 0;
  for (std::size_t test = 0; test < problem.tests.size(); ++test) {
    const MeasuredTest& described = problem.tests[test].test();
    try {
      calibration.judgements.push_back(judge(problem, test, values));
    } catch (const InputError& error) {
      throw InputError(fmt::format("test.{}.{}", test + 1, error.field()),
                       fmt::format("test '{}' cannot start: {}", described.name, error.what()));
    }
    const Judgement& judgement = calibration.judgements.back();
    add_doubts(problem.tests[test], judgement, calibration.warnings);
    if (described.validation) continue;
    squares += described.weight * judgement.misfit * judgement.misfit;
    weights += described.weight;
  }
  if (weights > 0) calibration.misfit = std::sqrt(squares / weights);
  calibration.material = shared_material(problem, values);
  return calibration;
}

}  // namespace clayplane::calibration
