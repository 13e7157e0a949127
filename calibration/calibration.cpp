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
  const TrialResiduals rough(problem, std::max(tolerance, rough_tolerance));
  const TrialResiduals fine(problem, tolerance);
  Search search{
      .rough = std::cref(rough),
      .fine = std::cref(fine),
      .rough_differences = differences_for(std::max(tolerance, rough_tolerance), false),
      .fine_differences = differences_for(tolerance, true),
      .grain = Engine(problem.material, problem.options.solver).layout().lanes,
      .effort = problem.effort,
      .start = starting_trial(problem.unknowns),
      .run_lengths = fine.run_lengths(),
  };
  const std::size_t values =
      std::accumulate(search.run_lengths.begin(), search.run_lengths.end(), std::size_t{0});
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

QuantityMisfit misfit_of(const PreparedTest& prepared, const ComparedQuantity& quantity,
                         const Rows& computed) {
  const std::vector<double> errors = relative_errors(prepared, quantity, computed);
  QuantityMisfit misfit{.relative = root_mean_square(errors)};
  std::size_t reached = 0;
  for (const std::size_t point : quantity.points) {
    misfit.computed.push_back(point < computed.size() ? computed[point][quantity.column] : unset);
    reached += point < computed.size() ? 1 : 0;
  }
  misfit.rms = quantity.scale * root_mean_square(std::span(errors).first(reached));
  return misfit;
}

/// Throws InputError if the values contradict each other, or if a fitted test cannot start.
Comparison compare_test(const Problem& problem, std::size_t test, std::span<const double> values) {
  const PreparedTest& prepared = problem.tests[test];
  std::vector<Specimen> specimens(2, specimen_for(problem, test, values));
  std::vector<Stage> drawn = *prepared.stages();
  const std::size_t rows_per_point = std::max<std::size_t>(drawn_rows / prepared.points(), 1);
  drawn.back().rows = rows_per_point;
  specimens[1].stages = std::make_shared<const std::vector<Stage>>(std::move(drawn));
  std::vector<SpecimenResult> results =
      run_specimens(problem, test, Laboratory(problem.options), specimens);
  if (const std::optional<InputError>& refusal = results[0].refusal;
      refusal && !prepared.test().validation) {
    throw InputError("initial." + refusal->field(), refusal->what());
  }

  const Rows computed = prepared.computed(results[0]);
  Comparison comparison{std::move(results[0]), prepared.computed(results[1], rows_per_point)};
  comparison.result.curve = {};
  std::vector<double> relative;
  for (const ComparedQuantity& quantity : prepared.quantities()) {
    comparison.quantities.push_back(misfit_of(prepared, quantity, computed));
    relative.push_back(comparison.quantities.back().relative);
  }
  comparison.misfit = root_mean_square(relative);
  return comparison;
}

/// A wrong unit or initial state shows in the first row, and no parameter can make up for it.
void warn_of_start(const PreparedTest& prepared, const Rows& curve,
                   std::vector<std::string>& sentences) {
  const std::string& control = prepared.test().control[0];
  for (const ComparedQuantity& quantity : prepared.quantities()) {
    if (curve.size() == 0 || is_strain(quantity.column)) continue;
    const double measured = prepared.measured(quantity.name)[0];
    const double computed = curve[0][quantity.column];
    const double usual = quantity.name == "e" ? 0.03 * computed : 0.2 * quantity.scale;
    if (std::abs(measured - computed) > usual) {
      const bool offset = !is_stress(control) && std::abs(prepared.measured(control)[0]) > 1e-3;
      sentences.push_back(fmt::format(
          "{} is {:.4g} in the file's first row but {:.4g} in the model; check its "
          "initial state and units{}",
          quantity.name, measured, computed,
          offset ? ", and add from_first_row = true if its strains do not start at zero" : ""));
    }
  }
}

void add_test_warnings(const PreparedTest& prepared, const Comparison& comparison,
                       std::vector<std::string>& warnings) {
  std::vector<std::string> sentences = comparison.result.warnings;
  warn_of_start(prepared, comparison.curve, sentences);
  if (!comparison.result.ok()) {
    sentences.push_back("the fitted material does not follow it to its end: " +
                        describe_ending(comparison.result));
  } else if (comparison.misfit > poor_misfit) {
    sentences.push_back(fmt::format(
        "the misfit is {:.0f} %; look at its figure, and check its stages, signs and units",
        100 * comparison.misfit));
  }
  for (const std::string& sentence : sentences) {
    warnings.push_back(fmt::format("test '{}': {}", prepared.test().name, sentence));
  }
}

std::string warning_about(const FittedValue& found) {
  switch (found.determinacy) {
    case Determinacy::determined: return "";
    case Determinacy::no_effect:
      return "has no effect on the misfit here, so its value says nothing";
    case Determinacy::undetermined:
      return found.partner.empty()
                 ? "is not fixed by the data; hold it, or add a test that depends on it"
                 : fmt::format(
                       "is not fixed by the data, because {} can make up for it; hold one of them, "
                       "or add a test that tells them apart",
                       found.partner);
    default:
      return fmt::format("sits on its {} bound, {:g}",
                         found.determinacy == Determinacy::lower_bound ? "lower" : "upper",
                         found.value);
  }
}

}  // namespace

std::vector<std::string> warnings_about(std::span<const FittedValue> fitted_values,
                                        std::span<const PreparedTest> tests) {
  std::vector<std::string> sentences;
  for (const FittedValue& found : fitted_values) {
    if (found.determinacy == Determinacy::determined) continue;
    const std::optional<std::size_t> test = found.unknown.test;
    sentences.push_back(fmt::format(
        "{}{} {}", found.unknown.name,
        test ? fmt::format(" of test '{}'", tests[*test].test().name) : "", warning_about(found)));
  }
  return sentences;
}

Calibration calibrate(const Problem& problem) {
  Calibration calibration{problem.material};
  std::vector<double> values;
  if (!problem.unknowns.empty()) {
    const std::vector<double> estimates = direct_estimates(problem);
    const Minimum minimum = find_minimum(problem, estimates);
    values = values_at(problem.unknowns, minimum.trial);
    calibration.fitted_values = fitted_values_at(problem.unknowns, minimum);
    for (std::size_t j = 0; j < values.size(); ++j)
      calibration.fitted_values[j].estimate = estimates[j];
    calibration.warnings = warnings_about(calibration.fitted_values, problem.tests);
    if (!minimum.converged)
      calibration.warnings.emplace_back("the search was still creeping when it ran out of steps");
  }

  double squares = 0;
  double weights = 0;
  for (std::size_t test = 0; test < problem.tests.size(); ++test) {
    const MeasuredTest& described = problem.tests[test].test();
    try {
      calibration.comparisons.push_back(compare_test(problem, test, values));
    } catch (const InputError& error) {
      throw InputError(fmt::format("test.{}.{}", test + 1, error.field()),
                       fmt::format("test '{}' cannot start: {}", described.name, error.what()));
    }
    const Comparison& comparison = calibration.comparisons.back();
    add_test_warnings(problem.tests[test], comparison, calibration.warnings);
    if (described.validation) continue;
    squares += described.weight * comparison.misfit * comparison.misfit;
    weights += described.weight;
  }
  if (weights > 0) calibration.misfit = std::sqrt(squares / weights);
  calibration.material = shared_material(problem, values);
  return calibration;
}

}  // namespace clayplane::calibration
