// libFuzzer's entry for Batch::load; .ci/fuzz builds and runs it.
//
// Any file must give a batch or an InputError. A point of that batch must take a step to a finite
// stress or report a status, and the batch must survive being saved and loaded again.
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include "clayplane/batch.hpp"
#include "clayplane/error.hpp"
#include "io/binary/serialiser.hpp"
#include "tests/fuzz/scratch.hpp"

namespace {

using clayplane::Batch;

/// Changed bytes would never pass the checksum in the file's last word.
void mend_checksum(std::string& bytes) {
  using clayplane::word_bytes;
  if (bytes.size() < word_bytes) return;
  bytes.resize(bytes.size() - word_bytes);
  bytes += clayplane::serialise(clayplane::checksum(bytes));
}

void check_step(Batch& batch) {
  std::vector<double> strain(6 * batch.size());
  for (std::size_t point = 0; point < batch.size(); ++point) strain[6 * point] = 1e-6;
  batch.update(strain);
  const std::vector<double> stress = batch.stress();
  for (std::size_t i = 0; i < stress.size(); ++i) {
    if (batch.status()[i / 6] == clayplane::Status::ok && !std::isfinite(stress[i])) std::abort();
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const clayplane::fuzz::Scratch scratch;
  const std::filesystem::path file = scratch.path / "input.batch";
  std::string bytes(data, data + size);
  mend_checksum(bytes);
  clayplane::fuzz::write_bytes(file, bytes);
  std::optional<Batch> batch;
  try {
    batch = Batch::load(file, {.threads = 1});
  } catch (const clayplane::InputError&) {
    return 0;
  }
  batch->save(file);
  if (Batch::load(file, {.threads = 1}).size() != batch->size()) std::abort();
  check_step(*batch);
  return 0;
}
