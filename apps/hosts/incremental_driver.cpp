#include "apps/hosts/incremental_driver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "apps/hosts/block.hpp"
#include "lab/stages/apparatus.hpp"

namespace clayplane::hosts {
namespace {

constexpr std::size_t most_driver_steps = 9'999;  // it reads no more, and ends without a word
constexpr int equilibrium_iterations = 8;
/// The driver meets a condition on the stress only at the ends of an increment.
constexpr double largest_driver_increment = 2.5e-4;

/// A straight stretch of the test, as its constraints see it.
struct DriverStep {
  Control control;
  Vector6 change{};
  std::size_t rows = 0;
  double largest_row_strain = 0;
};

/// By its own stress if every target of the stage is a stress that it can be steered to.
Control control_of(const Stage& stage) {
  const lab::Apparatus apparatus(stage);
  if (!follows_path(stage.test)) return apparatus.by_strain;
  std::vector<std::string> keys = stage.history ? stage.history->keys : std::vector<std::string>{};
  for (const Target& target : stage.until) keys.push_back(target.key);
  if (stage.cycle) keys.push_back(stage.cycle->key);
  const bool by_stress = std::ranges::all_of(keys, [&](const std::string& key) {
    const auto place = find_common_column(key);
    return place && apparatus.steering(*place).kind == lab::Steering::Kind::by_stress;
  });
  return by_stress ? apparatus.by_stress : apparatus.by_strain;
}

DriverStep step_between(const Control& control, std::span<const double> from,
                        std::span<const double> to) {
  DriverStep step{.control = control, .rows = 1};
  for (std::size_t i = 0; i < 6; ++i) {
    const auto stresses = std::span(control.stress).subspan(6 * i, 6);
    const bool holds_stress = std::ranges::any_of(stresses, [](double x) { return x != 0; });
    const double round_off = holds_stress ? 1e-9 * to[column::p] : 1e-13;
    const double change =
        lab::constrained_value(control, i, to) - lab::constrained_value(control, i, from);
    step.change[i] = std::abs(change) > round_off ? change : 0;
    step.largest_row_strain = std::max(step.largest_row_strain,
                                       std::abs(to[column::eps_11 + i] - from[column::eps_11 + i]));
  }
  return step;
}

bool goes_straight_on(const DriverStep& step, const DriverStep& next) {
  double factor = 0;
  for (std::size_t i = 0; i < 6; ++i) {
    if (step.change[i] == 0 && next.change[i] == 0) continue;
    if (step.change[i] * next.change[i] <= 0) return false;
    if (factor == 0) factor = next.change[i] / step.change[i];
    if (std::abs(next.change[i] / step.change[i] - factor) > 1e-6 * factor) return false;
  }
  return true;
}

std::vector<DriverStep> steps_of(const std::vector<Stage>& stages, const Rows& curve) {
  std::vector<DriverStep> steps;
  Control control;
  for (std::size_t row = 1; row < curve.size(); ++row) {
    const double stage = curve[row][column::stage];
    const bool begins_stage = stage != curve[row - 1][column::stage];
    if (begins_stage) control = control_of(stages.at(static_cast<std::size_t>(stage) - 1));
    const DriverStep next = step_between(control, curve[row - 1], curve[row]);
    if (begins_stage || !goes_straight_on(steps.back(), next)) {
      steps.push_back(next);
      continue;
    }
    DriverStep& step = steps.back();
    for (std::size_t i = 0; i < 6; ++i) step.change[i] += next.change[i];
    step.largest_row_strain = std::max(step.largest_row_strain, next.largest_row_strain);
    ++step.rows;
  }
  return steps;
}

/// Without an exponent, since the driver takes any minus for the sign of a term.
std::string plain_number(double x) {
  std::string text = fmt::format("{:.{}f}", x + 0.0, std::abs(x) < 1 ? 14 : 10);
  text.erase(text.find_last_not_of('0') + 1);
  return text.back() == '.' ? text + '0' : text;
}

/// Stresses and strains both change their sign, so only the right-hand side does.
std::string restriction(const DriverStep& step, std::size_t row) {
  std::string line;
  const auto add_terms = [&](const Matrix6& weights, const char* symbol) {
    for (std::size_t j = 0; j < 6; ++j) {
      const double weight = weights[6 * row + j];
      if (weight == 0) continue;
      line += weight < 0 ? (line.empty() ? "-" : " - ") : (line.empty() ? "" : " + ");
      if (std::abs(weight) != 1) line += plain_number(std::abs(weight)) + '*';
      line += fmt::format("{}{}", symbol, j + 1);
    }
  };
  add_terms(step.control.stress, "sd");
  add_terms(step.control.strain, "ed");
  return fmt::format("{} = {}\n", line, plain_number(-step.change[row]));
}

std::string test_text(const std::vector<DriverStep>& steps) {
  if (steps.size() > most_driver_steps) {
    throw InputError("stage", fmt::format("the test takes {} steps, but Incremental Driver reads "
                                          "at most {}",
                                          steps.size(), most_driver_steps));
  }
  std::string text = fmt::format("output.txt {}\n", driver_file_mark);
  for (const DriverStep& step : steps) {
    const double for_a_row = std::ceil(step.largest_row_strain / largest_driver_increment - 1e-9);
    const std::size_t increments = step.rows * static_cast<std::size_t>(std::max(for_a_row, 1.0));
    text += fmt::format("*ObeyRestrictions\n{} {} 1.0\n", increments, equilibrium_iterations);
    for (std::size_t row = 0; row < 6; ++row) text += restriction(step, row);
  }
  return text + "*End\n";
}

MaterialBlock block_of(const Specimen& specimen, double tolerance) {
  Settings settings = specimen.material.parameters();
  settings["tolerance"] = tolerance;
  if (specimen.initial.pc) settings["pc"] = *specimen.initial.pc;
  if (specimen.initial.ocr) settings["ocr"] = *specimen.initial.ocr;
  if (specimen.initial.void_ratio) settings["void_ratio"] = *specimen.initial.void_ratio;
  return material_block(specimen.material.model(), "", settings);
}

std::string parameters_text(const MaterialBlock& block) {
  std::string text =
      fmt::format("{} {}\n{}\n{} # version\n{} # model\n", block.model->name, driver_file_mark,
                  block.props.size(), block.props[prop::version], block.props[prop::model]);
  std::size_t place = prop::first_option;
  for (const PropsEntry& entry : props_entries(Interface::umat, *block.model)) {
    text += fmt::format("{} # {}\n", block.props[place++], entry.name);
  }
  return text;
}

std::string initial_conditions_text(const Vector6& stress, std::size_t state_variables) {
  std::string text = fmt::format("6 {}\n", driver_file_mark);
  for (const double component : stress) text += fmt::format("{}\n", 0.0 - component);
  text += fmt::format("{}\n", state_variables);
  for (std::size_t i = 0; i < state_variables; ++i) text += "0\n";
  return text;
}

}  // namespace

std::array<DriverFile, 3> incremental_driver_files(const Specimen& specimen,
                                                   const LabOptions& options) {
  const SpecimenResult result = Laboratory(options).run(specimen);
  if (result.refusal) throw InputError(*result.refusal);
  if (!result.ok()) {
    throw InputError("stage", "the test cannot be carried out: " + describe_ending(result));
  }
  const MaterialBlock block = block_of(specimen, options.solver.tolerance);
  Vector6 stress;
  std::ranges::copy(result.curve[0].subspan(column::sigma_11, 6), stress.begin());
  return {{{"parameters.inp", parameters_text(block)},
           {"initialconditions.inp", initial_conditions_text(stress, block.state_variables)},
           {"test.inp", test_text(steps_of(*specimen.stages, result.curve))}}};
}

}  // namespace clayplane::hosts
