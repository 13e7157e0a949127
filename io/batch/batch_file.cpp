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
// Parameters go by name, so a release that adds one still reads older files.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <fstream>

#include "clayplane/error.hpp"
#include "integration/batch/batch_implementation.hpp"
#include "integration/kernels/registry.hpp"
#include "io/results/atomic_file.hpp"

namespace clayplane {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::string_view signature = "clayplane batch\n";
constexpr std::uint64_t format_version = 1;
constexpr std::size_t word = 8;

/// FNV-1a over words, with a shift so that the high bits of a word count too.
std::uint64_t checksum(std::string_view bytes) {
  std::uint64_t sum = 0xcbf29ce484222325;
  for (std::size_t at = 0; at + word <= bytes.size(); at += word) {
    std::uint64_t value = 0;
    std::memcpy(&value, bytes.data() + at, word);
    sum = (sum ^ value) * 0x100000001b3;
    sum ^= sum >> 32;
  }
  return sum;
}

struct Writer {
  void numbers(std::span<const double> values) {
    bytes.append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
  }
  void integer(std::uint64_t value) { bytes.append(reinterpret_cast<const char*>(&value), word); }
  void text(std::string_view value) {
    integer(value.size());
    bytes.append(value).resize(round_up(bytes.size(), word));
  }

  std::string bytes{signature};
};

struct Reader {
  std::string_view take(std::size_t size) {
    if (size > rest.size()) throw InputError("file", "the file is cut short");
    const std::string_view taken = rest.substr(0, size);
    rest.remove_prefix(size);
    return taken;
  }
  void numbers(std::span<double> values) {
    std::memcpy(values.data(), take(values.size_bytes()).data(), values.size_bytes());
  }
  std::uint64_t integer() {
    std::uint64_t value = 0;
    std::memcpy(&value, take(word).data(), word);
    return value;
  }
  /// A count of things that each take a word or more of what is left.
  std::size_t count() {
    const std::uint64_t value = integer();
    if (value > rest.size()) throw InputError("file", "the file is cut short");
    return value;
  }
  std::string_view text() {
    const std::size_t size = count();
    return take(round_up(size, word)).substr(0, size);
  }

  std::string_view rest;
};

std::string read_checked(const std::filesystem::path& file) {
  std::ifstream in(file, std::ios::binary);
  if (!in) throw InputError("file", std::generic_category().message(errno));
  std::string bytes(signature.size() + word, '\0');
  if (!in.read(bytes.data(), std::ssize(bytes)) || !bytes.starts_with(signature)) {
    throw InputError("file", "this is not a saved batch");
  }
  const std::uint64_t version = Reader{std::string_view(bytes).substr(signature.size())}.integer();
  if (version != format_version) {
    throw InputError("file", fmt::format("its format version is {}, and this release reads only {}",
                                         version, format_version));
  }
  bytes.resize(std::filesystem::file_size(file));
  in.seekg(0).read(bytes.data(), std::ssize(bytes));
  const std::uint64_t saved = Reader{std::string_view(bytes).substr(bytes.size() - word)}.integer();
  bytes.resize(bytes.size() - word);
  if (!in || saved != checksum(bytes)) throw InputError("file", "the file is damaged or cut short");
  return bytes;
}

std::vector<Material> read_materials(Reader& reader, const ModelDescription& model) {
  const std::size_t count = reader.count();
  ParameterTable saved(reader.count());
  for (ParameterInfo& info : saved) {
    const std::string_view name = reader.text();
    const ParameterInfo* known = find_parameter(model.parameters, name);
    if (known == nullptr || known->slots() != reader.integer()) {
      throw InputError("file", fmt::format("this release has no parameter '{}'", name));
    }
    info = *known;
  }
  std::vector<Material> materials;
  std::vector<double> values(slot_count(saved));
  while (materials.size() < count) {
    reader.numbers(values);
    check_ranges(saved, values);
    materials.emplace_back(model.name, "", to_settings(saved, values));
  }
  return materials;
}

std::unique_ptr<Batch::Implementation> read_batch(std::string_view bytes, Options options) {
  Reader reader{bytes.substr(std::min(bytes.size(), signature.size() + word))};
  const ModelDescription& model = find_model(reader.text());
  reader.numbers({&options.tolerance, 1});
  const std::size_t size = reader.count();
  auto batch =
      std::make_unique<Batch::Implementation>(read_materials(reader, model), size, options);

  Points& points = batch->points;
  std::vector<double> constants(model.constant_count);
  std::vector<double> state(points.engine.state_size());
  if (reader.integer() != state.size()) throw InputError("file", "its states have another size");
  for (std::size_t point = 0; point < size; ++point) {
    if (point < batch->materials.size()) {
      model.derive(parameters_of(batch->material(point)), constants);
      points.set_constants(point, constants);
    }
    reader.numbers(state);
    points.committed.write(point, state);
  }
  return batch;
}

}  // namespace

void Batch::save(const std::filesystem::path& file) const {
  const Points& points = implementation_->points;
  Writer writer;
  writer.integer(format_version);
  writer.text(model());
  writer.numbers({&points.engine.options().tolerance, 1});
  writer.integer(points.size);
  writer.integer(implementation_->materials.size());
  writer.integer(points.engine.model().parameters.size());
  for (const ParameterInfo& info : points.engine.model().parameters) {
    writer.text(info.name);
    writer.integer(info.slots());
  }
  for (const Material& material : implementation_->materials) writer.numbers(values_of(material));

  std::vector<double> state(points.engine.state_size());
  writer.integer(state.size());
  writer.bytes.reserve(writer.bytes.size() + word * (points.size * state.size() + 1));
  for (std::size_t point = 0; point < points.size; ++point) {
    points.committed.read(point, state);
    writer.numbers(state);
  }
  writer.integer(checksum(writer.bytes));
  write_file(file, writer.bytes);
}

Batch Batch::load(const std::filesystem::path& file, const Options& options) {
  try {
    return Batch(read_batch(read_checked(file), options));
  } catch (const InputError& error) {
    throw InputError(error.field(), fmt::format("{}: {}", file.string(), error.what()));
  }
}

}  // namespace clayplane
