#include "study/run/chunk.hpp"

#include <fmt/core.h>

#include "study/run/notes.hpp"

namespace clayplane {
namespace {

bool same_solver(const LabOptions& a, const LabOptions& b) {
  return a.solver.tolerance == b.solver.tolerance && a.use_symmetry == b.use_symmetry;
}

bool goes_to_hdf5(const Plan& plan, std::size_t which) {
  return plan.destination.files && which == table::curves &&
         plan.study.output.curves == CurveFormat::hdf5;
}

}  // namespace

std::size_t ChunkOutput::bytes() const {
  std::size_t sum = sizeof(ChunkOutput) + notes.size();
  for (std::size_t t = 0; t < table::count; ++t) sum += csv[t].size() + packed[t].size();
  return sum;
}

bool wants_csv(const Plan& plan, std::size_t which) {
  return !plan.tables.columns(which).empty() && plan.destination.files &&
         !goes_to_hdf5(plan, which);
}

bool wants_packed(const Plan& plan, std::size_t which) {
  return !plan.tables.columns(which).empty() &&
         (plan.destination.memory || goes_to_hdf5(plan, which));
}

ChunkRunner::ChunkRunner(const Plan& plan, int plane_threads)
    : plan_(&plan),
      plane_threads_(plane_threads),
      builder_(plan.study),
      main_{plan.recording(plan.study.output.curves != CurveFormat::none)},
      again_{plan.recording(true)} {}

ChunkOutput ChunkRunner::make(Share share) {
  block_ = {share};
  tally_ = {};
  rows_.clear();
  for (std::size_t t = 0; t < table::count; ++t) {
    rows_.emplace_back(wants_csv(*plan_, t) ? &block_.csv[t] : nullptr,
                       wants_packed(*plan_, t) ? &block_.packed[t] : nullptr);
  }
  for (std::size_t i = 0; i < share.count; ++i) add(share.first + i);
  flush();
  note_tally(tally_, block_.notes);
  return std::move(block_);
}

void ChunkRunner::LabBatch::add(std::size_t number, Specimen specimen, bool detailed) {
  specimen.detail = detailed ? Detail::full : Detail::none;
  numbers.push_back(number);
  specimens.push_back(std::move(specimen));
}

void ChunkRunner::add(std::size_t number) {
  std::optional<Specimen> specimen;
  try {
    specimen = builder_.build(number);
  } catch (const InputError& error) {
    // Only a draw can be at fault here: the plan has checked all else.
    flush();
    const ModelDescription* model = plan_->survey.models.front();
    const SpecimenResult refused{.model = model,
                                 .ending = Ending::refused,
                                 .refusal = error,
                                 .end = std::vector<double>(curve_width(*model), unset)};
    write(number, refused);
    return write_closer_look(number, refused);
  }
  if (!same_solver(solver_, builder_.solver())) flush();
  solver_ = builder_.solver();
  const bool detailed = plan_->is_detailed(number);
  const bool with_curve = main_.recording.curve;
  if (!with_curve && (detailed || plan_->is_sampled(number)))
    again_.add(number, *specimen, detailed);
  main_.add(number, std::move(*specimen), detailed && with_curve);
}

std::span<const SpecimenResult> ChunkRunner::run(LabBatch& group) {
  const std::size_t count = group.specimens.size();
  if (count == 0) return {};
  if (group.results.size() < count) group.results.resize(count);
  const std::span results(group.results.data(), count);
  plan_->laboratories.with(solver_).run(group.specimens, group.recording, results, plane_threads_);
  return plan_->laboratories.stopped() ? results.first(0) : results;
}

void ChunkRunner::flush() {
  const std::span<const SpecimenResult> results = run(main_);
  const std::span<const SpecimenResult> closer = run(again_);
  for (std::size_t i = 0, j = 0; i < results.size(); ++i) {
    const std::size_t number = main_.numbers[i];
    write(number, results[i]);
    if (main_.recording.curve) {
      write_closer_look(number, results[i]);
    } else if (j < closer.size() && again_.numbers[j] == number) {
      write_closer_look(number, closer[j++]);
    }
  }
  for (LabBatch* group : {&main_, &again_}) {
    // Details take megabytes, and would otherwise stay in every slot that they once passed.
    for (std::size_t i = 0; i < group->specimens.size(); ++i) {
      if (group->specimens[i].detail != Detail::none) group->results[i] = {};
    }
    group->numbers.clear();
    group->specimens.clear();
  }
}

void ChunkRunner::write(std::size_t number, const SpecimenResult& result) {
  plan_->tables.write(number, result, Tables::Writers(rows_));
  for (const std::string& warning : result.warnings) tally_.warn(warning);
  if (result.ok()) return;
  ++tally_.failures[std::string(status_name(result))];
  if (tally_.first_failures.size() < Tally::most_remarks) {
    tally_.first_failures.push_back(
        fmt::format("specimen {}: {}", number, describe_ending(result)));
  }
}

void ChunkRunner::write_closer_look(std::size_t number, const SpecimenResult& result) {
  if (number < plan_->study.output.details) {
    plan_->tables.write_details(number, result, Tables::Writers(rows_));
    for (const std::string& warning : result.warnings) tally_.warn(warning);
  }
  if (plan_->is_sampled(number)) note_specimen(number, result, block_.notes);
}

}  // namespace clayplane
