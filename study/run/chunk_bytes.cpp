// A change here needs a new version of the journal.
#include "integration/kernels/registry.hpp"
#include "io/binary/serialiser.hpp"
#include "study/run/chunk.hpp"

namespace clayplane {

CLAYPLANE_SERIALISE(Rows, width, values)
CLAYPLANE_SERIALISE(Rose, planes, young_modulus, loading_modulus)
CLAYPLANE_SERIALISE(Outline, name, p, deviator)
CLAYPLANE_SERIALISE(Snapshot, name, row, values, planes, roses, outlines)
CLAYPLANE_SERIALISE(LocalHistory, angle, readings, between)
CLAYPLANE_SERIALISE(SpecimenResult, model, ending, status, refusal, peak_q, shear, stress_at_peak,
                    end, curve, cycles, between_rows, next_rows, moments, frames, local_rows,
                    local_histories, warnings)
CLAYPLANE_SERIALISE(TableRows, as_csv, as_values, csv, numbers, texts)
CLAYPLANE_SERIALISE(Overview::Warning, text, first_specimen, last_specimen, specimens)
CLAYPLANE_SERIALISE(Overview, failures, first_failures, warnings, first_shear, shear, plane_check)

void transfer(auto& archive, ReportedSpecimen& specimen) {
  archive(specimen.number, specimen.result);
}

void transfer(auto& archive, Chunk& chunk) {
  archive(chunk.range, chunk.overview, chunk.reported);
  for (TableRows& rows : chunk.rows) archive(rows);
}

static void transfer(Serialiser& out, const ModelDescription*& model) { out(model->name); }
static void transfer(Deserialiser& in, const ModelDescription*& model) {
  model = &find_model(in.next<std::string_view>());
}

static void transfer(Serialiser& out, std::optional<InputError>& refusal) {
  out(refusal ? refusal->what() : "");
}
static void transfer(Deserialiser& in, std::optional<InputError>& refusal) {
  if (const auto cause = in.next<std::string>(); !cause.empty()) refusal.emplace("", cause);
}

static void transfer(Serialiser& out, std::map<std::string, std::size_t>& counts) {
  out(counts.size());
  for (const auto& [name, count] : counts) out(name, count);
}
static void transfer(Deserialiser& in, std::map<std::string, std::size_t>& counts) {
  for (auto left = in.next<std::size_t>(); left > 0; --left) in(counts[in.next<std::string>()]);
}

std::string to_bytes(const Chunk& chunk) { return serialise(chunk); }

Chunk chunk_from_bytes(std::string bytes) {
  Chunk chunk{.source = std::make_shared<const std::string>(std::move(bytes))};
  Deserialiser{*chunk.source}(chunk);
  return chunk;
}

std::size_t size_in_bytes(const Chunk& chunk) {
  Serialiser counter(nullptr);
  counter(chunk);
  return sizeof chunk + counter.size();
}

}  // namespace clayplane
