#include "study/run/sinks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <utility>

#include "clayplane/version.hpp"
#include "core/features.hpp"
#include "core/lists.hpp"
#include "integration/kernels/dispatch.hpp"
#include "io/binary/serialiser.hpp"
#include "io/results/hdf5.hpp"

namespace clayplane {
namespace {

constexpr std::string_view checkpoint_name = "checkpoint.bin";
constexpr std::string_view curve_values_name = "curves.bin";

/// Stands before each chunk in the checkpoint.
struct ChunkHeader {
  std::uint64_t size = 0;
  std::uint64_t checksum = 0;
};

bool has_hdf5(const Plan& plan) { return plan.study.output.curves == CurveFormat::hdf5; }

std::vector<Journal::Stream> streams_of(const Plan& plan) {
  std::vector<Journal::Stream> streams = {{std::string(checkpoint_name)}};
  if (has_hdf5(plan)) streams.push_back({std::string(curve_values_name)});
  const RowsByTable rows = plan.empty_rows();
  for (std::size_t t = 0; t < table::count; ++t) {
    if (rows[t].as_csv) streams.push_back({csv_names()[t], csv_header(plan.tables.columns(t))});
  }
  return streams;
}

Value value_of(const Node* node, bool numeric) {
  if (numeric) return node != nullptr ? node->value : unset;
  return node != nullptr ? label_of(*node) : "";
}

}  // namespace

ReportSink::ReportSink(const Plan& plan)
    : plan_(&plan), builder_(plan.study), collector_(plan.report_setup()) {}

std::vector<std::string> ReportSink::warnings() const {
  std::vector<std::string> all = plan_->study.variation.warnings;
  for (const auto& more :
       {plan_->study.files->warnings(), collector_.warnings(), overview_.warning_sentences()}) {
    all.insert(all.end(), more.begin(), more.end());
  }
  if (plan_->outputs.plane_check && !plan_->requirements.planes) {
    all.emplace_back("no planes were checked, as no specimen is of the multi-plane model");
  }
  return all;
}

void ReportSink::add(const Chunk& chunk) {
  overview_.merge(chunk.overview);
  for (const ReportedSpecimen& specimen : chunk.reported) collect(specimen);
}

void ReportSink::collect(const ReportedSpecimen& specimen) {
  std::vector<Value> values;
  std::string label;
  Node scratch;
  for (const VariedKey& varied : plan_->study.variation.keys) {
    const Node* value = varied.value(specimen.number, scratch);
    if (varied.key.name != label_key) {
      values.push_back(value_of(value, varied.numeric));
    } else if (value != nullptr && varied.count == plan_->size) {
      label = label_of(*value);  // otherwise several specimens share it
    }
  }
  // Draws that were refused cannot be built, but their combination can.
  const bool refused = specimen.result.ending == Ending::refused;
  const auto draw = refused ? std::optional(QuantileDraw{}) : std::nullopt;
  const auto stages =
      specimen.stages ? specimen.stages : builder_.build(specimen.number, draw).stages;
  collector_.add(specimen.number, values, *stages, specimen.result, label);
}

void ReportSink::fill(RunRecord& record) const {
  record.failures = overview_.failures;
  record.first_failures = overview_.first_failures;
  record.warnings = warnings();
  record.plane_check = overview_.plane_check;
  record.columns_taken = plan_->study.files->columns_taken();
  record.shear_table = overview_.shear_table(plan_->study.variation);
}

std::vector<report::File> ReportSink::draw() const {
  if (!plan_->study.output.report) return {};
  std::vector<std::string_view> models(plan_->requirements.models.size());
  std::ranges::transform(plan_->requirements.models, models.begin(), &ModelDescription::name);
  auto facts = in_words(overview_.plane_check);
  facts.insert(facts.end(), {{"Model", joined(models, ", ")},
                             {"Specimens", std::to_string(plan_->size)},
                             {"Instruction set", std::string(name(plan_->options.isa))},
                             {"Program", fmt::format("clayplane {}", version())}});
  return collector_.files({.failures = overview_.failures,
                           .warnings = warnings(),
                           .facts = std::move(facts),
                           .case_text = plan_->study.text});
}

FileSink::FileSink(const Plan& plan, const RunRecord& run, ResultFolder& folder, bool resume)
    : plan_(&plan), folder_(&folder), journal_(folder, run, streams_of(plan), resume) {}

std::size_t FileSink::restore(ReportSink& report, const Poll& poll) const {
  const std::filesystem::path file = folder_->staged(checkpoint_name);
  std::ifstream in(file, std::ios::binary);
  for (std::size_t done = 0; done < journal_.done();) {
    poll();
    ChunkHeader header;
    in.read(reinterpret_cast<char*>(&header), sizeof header);
    std::string bytes(std::min<std::uintmax_t>(header.size, file_size(file)), '\0');
    const bool whole =
        in.read(bytes.data(), std::ssize(bytes)) && checksum(bytes) == header.checksum;
    const Chunk chunk = whole ? chunk_from_bytes(std::move(bytes)) : Chunk{};
    if (!whole || chunk.range.first != done) {
      throw InputError("resume", file.string() + " is damaged; run the case without --resume");
    }
    report.add(chunk);
    done += chunk.range.count;
  }
  return journal_.done();
}

void FileSink::add(Chunk chunk) {
  const RowsByTable rows = std::exchange(chunk.rows, {});
  std::string checkpoint = to_bytes(chunk);
  checkpoint.insert(0, serialise(ChunkHeader{checkpoint.size(), checksum(checkpoint)}));
  std::vector<std::string_view> bytes = {checkpoint};
  if (has_hdf5(*plan_)) bytes.push_back(bytes_of<double>(rows[table::curves].numbers));
  for (const TableRows& table : rows) {
    if (table.as_csv) bytes.emplace_back(table.csv);
  }
  journal_.append(chunk.range.count, bytes);
}

void FileSink::complete(const ReportSink& report, const Poll& poll) {
  journal_.close();
  if constexpr (features::hdf5) {
    if (has_hdf5(*plan_)) {
      write_hdf5(folder_->staged(curve_values_name), plan_->tables.columns(table::curves),
                 folder_->add("curves.h5"), poll);
    }
  }
  for (const Journal::Stream& stream : streams_of(*plan_)) {
    if (stream.name.ends_with(".csv")) folder_->add(stream.name);
  }
  for (const report::File& file : report.draw()) folder_->write(file.path, file.text);
}

std::vector<std::string> csv_names() {
  std::vector<std::string> names(table::names.begin(), table::names.end());
  for (std::string& name : names) name += ".csv";
  return names;
}

}  // namespace clayplane
