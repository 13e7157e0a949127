#include "study/run/notes.hpp"

#include <fmt/core.h>

#include <fstream>

#include "clayplane/version.hpp"
#include "integration/kernels/dispatch.hpp"
#include "integration/kernels/registry.hpp"
#include "io/results/packing.hpp"

namespace clayplane {
namespace {

enum class Note : std::uint8_t { specimen, tally };

// The structured bindings stop compiling when a member is added and not listed here.

template <class Archive, class SomeSnapshot>
void describe_snapshot(Archive& archive, SomeSnapshot& snapshot) {
  auto& [name, row, values, planes, roses, outlines] = snapshot;
  archive(name, row, values, planes);
  archive.each(roses, [&](auto& rose) {
    auto& [readings, young_modulus, loading_modulus] = rose;
    archive(readings, young_modulus, loading_modulus);
  });
  archive.each(outlines, [&](auto& outline) {
    auto& [label, p, deviator] = outline;
    archive(label, p, deviator);
  });
}

/// All but the model and the refusal, which go as texts.
template <class Archive, class SomeResult>
void describe_result(Archive& archive, SomeResult& result) {
  auto& [model, ending, status, refusal, peak_q, shear, stress_at_peak, end, curve, cycles,
         between_rows, next_rows, moments, frames, local_rows, local_histories, warnings] = result;
  archive(ending, status, peak_q, shear, stress_at_peak, end, between_rows.width,
          between_rows.values, next_rows, curve.width, curve.values, cycles.width, cycles.values,
          local_rows, warnings);
  archive.each(moments, [&](auto& moment) { describe_snapshot(archive, moment); });
  archive.each(frames, [&](auto& frame) { describe_snapshot(archive, frame); });
  archive.each(local_histories, [&](auto& history) { archive(history.angle, history.readings); });
}

Value value_of(const Node* node, bool numeric) {
  if (numeric) return node != nullptr ? node->value : unset;
  return node != nullptr ? label_of(*node) : "";
}

std::string list_models(const Plan& plan) {
  std::string names;
  for (const ModelDescription* model : plan.survey.models) {
    names += fmt::format("{}{}", names.empty() ? "" : ", ", model->name);
  }
  return names;
}

}  // namespace

void note_specimen(std::size_t specimen, const SpecimenResult& result, std::string& notes) {
  std::string note;
  Packer pack(note);
  pack(Note::specimen, specimen, result.model->name,
       std::string_view(result.refusal ? result.refusal->what() : ""));
  describe_result(pack, result);
  Packer{notes}(note);
}

void note_tally(const Tally& tally, std::string& notes) {
  if (tally.failures.empty() && tally.warnings.empty()) return;
  std::string note;
  Packer pack(note);
  pack(Note::tally, tally.first_failures, tally.warnings);
  for (const auto& [reason, count] : tally.failures) pack(reason, count);
  Packer{notes}(note);
}

Notebook::Notebook(const Plan& plan)
    : plan_(&plan), builder_(plan.study), collector_(plan.collector()) {
  for (const std::string& warning : plan.study.variation.warnings) tally_.warn(warning);
}

void Notebook::read(std::string_view notes) {
  for (Unpacker unpack(notes); !unpack.empty();) read_note(unpack.next<std::string_view>());
}

void Notebook::read_file(const std::filesystem::path& file, const Poll& poll) {
  std::ifstream in(file, std::ios::binary);
  const std::uintmax_t file_size = std::filesystem::file_size(file);
  std::string note;
  for (std::size_t size = 0; in.read(reinterpret_cast<char*>(&size), sizeof size);) {
    poll();
    note.resize(std::min<std::uintmax_t>(size, file_size));
    if (!in.read(note.data(), static_cast<std::streamsize>(note.size()))) {
      throw InputError("resume", file.string() + " is damaged; run the case without --resume");
    }
    read_note(note);
  }
}

void Notebook::read_note(std::string_view note) {
  Unpacker unpack(note);
  if (unpack.next<Note>() == Note::tally) {
    Tally later;
    unpack(later.first_failures, later.warnings);
    while (!unpack.empty()) unpack(later.failures[unpack.next<std::string>()]);
    return tally_.add(later);
  }
  const auto specimen = unpack.next<std::size_t>();
  SpecimenResult result{.model = &find_model(unpack.next<std::string_view>())};
  const auto refusal = unpack.next<std::string>();
  if (!refusal.empty()) result.refusal.emplace("", refusal);
  describe_result(unpack, result);
  for (std::vector<Snapshot>* snapshots : {&result.moments, &result.frames}) {
    for (Snapshot& snapshot : *snapshots) {
      for (Outline& outline : snapshot.outlines) outline.name = *names_.emplace(outline.name).first;
    }
  }
  collect(specimen, result);
}

void Notebook::collect(std::size_t specimen, const SpecimenResult& result) {
  const std::vector<VariedKey>& keys = plan_->study.variation.keys;
  std::vector<Value> values;
  std::string label;
  Node scratch;
  for (const VariedKey& varied : keys) {
    const Node* value = varied.value(specimen, scratch);
    if (varied.key.name != label_key) {
      values.push_back(value_of(value, varied.numeric));
    } else if (value != nullptr && varied.count == plan_->size) {
      label = label_of(*value);  // otherwise several specimens share it
    }
  }
  // Draws that were refused cannot be built, but their combination can.
  const bool refused = result.ending == Ending::refused;
  const Specimen built =
      builder_.build(specimen, refused ? std::optional(QuantileDraw{}) : std::nullopt);
  collector_.add(specimen, values, *built.stages, result, label);
}

std::vector<report::File> Notebook::draw() const {
  if (!plan_->study.output.report) return {};
  return collector_.files({.failures = tally_.failures,
                           .warnings = tally_.warnings,
                           .facts = {{"Model", list_models(*plan_)},
                                     {"Specimens", std::to_string(plan_->size)},
                                     {"Instruction set", std::string(name(plan_->options.isa))},
                                     {"Program", fmt::format("clayplane {}", version())}},
                           .case_text = plan_->study.text});
}

}  // namespace clayplane
