// Batch::save and Batch::load.
//
// A batch file is a sequence of little-endian 8-byte words, integers or doubles. A text is its
// length and then its bytes, padded with zeros to whole words.
//
//   "clayplane batch\n", format version, model, tolerance, points, materials (1 or one a point)
//   number of parameters; for each its name and its number of values
//   the values of each material
//   slots of a state; the state of each point
//   a checksum of all the words before it
//
// Parameters go by name, so a release that adds one still reads older files. Version 1 had
// the same layout, but other multi-plane states, and no law of damage but the local one.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <fstream>

#include "clayplane/error.hpp"
#include "integration/batch/batch_implementation.hpp"
#include "integration/kernels/registry.hpp"
#include "io/binary/serialiser.hpp"
#include "io/results/atomic_file.hpp"

namespace clayplane {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::string_view signature = "clayplane batch\n";
constexpr std::uint64_t format_version = 2;

/// A count of things that each take a word or more of what is left.
std::size_t read_count(Deserialiser& reader) {
  const auto count = reader.next<std::uint64_t>();
  if (count > reader.bytes_left()) throw InputError("file", "the file is cut short");
  return count;
}

std::uint64_t version_of(std::string_view bytes) {
  return Deserialiser{bytes.substr(signature.size())}.next<std::uint64_t>();
}

std::string read_checked(const std::filesystem::path& file) {
  std::ifstream in(file, std::ios::binary);
  if (!in) throw InputError("file", std::generic_category().message(errno));
  std::string bytes(signature.size() + word_bytes, '\0');
  if (!in.read(bytes.data(), std::ssize(bytes)) || !bytes.starts_with(signature)) {
    throw InputError("file", "this is not a saved batch");
  }
  const std::uint64_t version = version_of(bytes);
  if (version < 1 || version > format_version) {
    throw InputError("file",
                     fmt::format("its format version is {}, and this release reads only 1 to {}",
                                 version, format_version));
  }
  bytes.resize(std::filesystem::file_size(file));
  in.seekg(0).read(bytes.data(), std::ssize(bytes));
  const std::uint64_t saved =
      Deserialiser{std::string_view(bytes).substr(bytes.size() - word_bytes)}.next<std::uint64_t>();
  bytes.resize(bytes.size() - word_bytes);
  if (!in || saved != checksum(bytes)) throw InputError("file", "the file is damaged or cut short");
  return bytes;
}

std::vector<Material> read_materials(Deserialiser& reader, const ModelDescription& model,
                                     bool is_version_1) {
  const std::size_t count = read_count(reader);
  ParameterTable saved(read_count(reader));
  for (ParameterInfo& info : saved) {
    const std::string_view name = reader.next<std::string_view>();
    const ParameterInfo* known = find_parameter(model.parameters, name);
    if (known == nullptr || known->slots() != reader.next<std::uint64_t>()) {
      throw InputError("file", fmt::format("this release has no parameter '{}'", name));
    }
    info = *known;
  }
  std::vector<Material> materials;
  std::vector<double> values(slot_count(saved));
  while (materials.size() < count) {
    for (double& value : values) reader(value);
    check_ranges(saved, values);
    Settings settings = to_settings(saved, values);
    if (is_version_1 && find_parameter(model.parameters, "damage") != nullptr)
      settings["damage"] = "local";
    materials.emplace_back(model.name, "", settings);
  }
  return materials;
}

std::unique_ptr<Batch::Implementation> read_batch(std::string_view bytes, Options options) {
  Deserialiser reader{bytes.substr(std::min(bytes.size(), signature.size() + word_bytes))};
  const ModelDescription& model = find_model(reader.next<std::string_view>());
  const bool is_version_1 = version_of(bytes) == 1;
  reader(options.tolerance);
  const std::size_t size = read_count(reader);
  auto batch = std::make_unique<Batch::Implementation>(read_materials(reader, model, is_version_1),
                                                       size, options);

  Points& points = batch->points;
  std::vector<double> constants(model.constant_count);
  std::vector<double> state(points.engine.state_size());
  if (reader.next<std::uint64_t>() != state.size())
    throw InputError("file", "its states have another size");
  for (std::size_t point = 0; point < size; ++point) {
    if (point < batch->materials.size()) {
      model.derive(parameters_of(batch->material(point)), constants);
      points.set_constants(point, constants);
    }
    for (double& value : state) reader(value);
    if (is_version_1 && model.upgrade_state != nullptr) model.upgrade_state(state);
    points.committed.write(point, state);
  }
  return batch;
}

}  // namespace

void Batch::save(const std::filesystem::path& file) const {
  const Points& points = implementation_->points;
  std::string bytes(signature);
  Serialiser writer(&bytes);
  writer(format_version, model(), points.engine.options().tolerance, points.size,
         implementation_->materials.size(), points.engine.model().parameters.size());
  for (const ParameterInfo& info : points.engine.model().parameters) {
    writer(info.name, std::uint64_t{info.slots()});
  }
  for (const Material& material : implementation_->materials)
    writer.raw(bytes_of(values_of(material)));

  std::vector<double> state(points.engine.state_size());
  writer(state.size());
  bytes.reserve(bytes.size() + word_bytes * (points.size * state.size() + 1));
  for (std::size_t point = 0; point < points.size; ++point) {
    points.committed.read(point, state);
    writer.raw(bytes_of<double>(state));
  }
  writer(checksum(bytes));
  write_file(file, bytes);
}

Batch Batch::load(const std::filesystem::path& file, const Options& options) {
  try {
    return Batch(read_batch(read_checked(file), options));
  } catch (const InputError& error) {
    throw InputError(error.field(), fmt::format("{}: {}", file.string(), error.what()));
  }
}

}  // namespace clayplane
