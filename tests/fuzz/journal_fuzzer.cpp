// libFuzzer's entry for what --resume reads; .ci/fuzz builds and runs it.
//
// An input's first byte picks a file of a real unfinished run, and the rest takes its place. The
// run must then be refused, or end with the summary of one that was never interrupted.
#include <array>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <string>

#include "clayplane/error.hpp"
#include "io/text/text.hpp"
#include "study/run/execute.hpp"
#include "study/run/sinks.hpp"
#include "tests/fuzz/scratch.hpp"

namespace clayplane::fuzz {
namespace {

constexpr std::array damaged_files{"journal", "checkpoint.bin"};

Case small_case() {
  return parse_case(R"(
    material = { model = "cam_clay", lambda = 0.2, kappa = 0.04, M = 1, e0 = 1 }
    initial = { p = 200 }
    stage = [{ test = "triaxial", drainage = "undrained", until = { eps_11 = 0.01 }, rows = 2 }]
    vary = { "initial.ocr" = [1, 2, 4] }
    output = { details = 0 })");
}

std::string contents(const std::filesystem::path& file) { return read_bytes(file, mebibyte); }

class UnfinishedRun {
 public:
  UnfinishedRun() {
    {
      const Plan plan(small_case(), {.threads = 1}, {.files = true}, [] {});
      ResultFolder folder(scratch_.path, Command::run, {}, {});
      FileSink sink(plan, {.fingerprint = plan.fingerprint, .specimens = plan.size}, folder, false);
      ChunkRunner runner(plan, 1);
      for (const std::size_t specimen : {0, 1}) sink.add(runner.run({specimen, 1}));
      chunk_ = to_bytes(runner.run({2, 1}));
    }
    for (const auto& entry : std::filesystem::directory_iterator(unfinished_)) {
      files_[entry.path().filename().string()] = contents(entry);
    }
    summary_ = finish(false);
  }

  void write_seeds(const std::filesystem::path& folder) const {
    char choice = 0;
    for (const char* name : damaged_files) write_bytes(folder / name, choice++ + files_.at(name));
    write_bytes(folder / "chunk", choice + chunk_);
  }

  void resume_with(const char* damaged, std::string_view content) const {
    std::filesystem::remove_all(scratch_.path);
    std::filesystem::create_directories(unfinished_);
    for (const auto& [name, whole] : files_) {
      write_bytes(unfinished_ / name, name == damaged ? content : whole);
    }
    if (finish(true) != summary_) std::abort();
  }

 private:
  [[nodiscard]] std::string finish(bool resume) const {
    execute(small_case, {.options = {.output = scratch_.path, .threads = 1}, .resume = resume});
    return contents(scratch_.path / "summary.csv");
  }

  Scratch scratch_;
  std::filesystem::path unfinished_ = scratch_.path / unfinished_folder_name;
  std::map<std::string, std::string> files_;
  std::string chunk_;
  std::string summary_;
};

const UnfinishedRun& unfinished_run() {
  static const UnfinishedRun run;
  return run;
}

}  // namespace

/// The files hold the version and the instruction set, so the seeds cannot be kept with the source.
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  if (const char* folder = std::getenv("CLAYPLANE_SEEDS")) unfinished_run().write_seeds(folder);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  const UnfinishedRun& run = unfinished_run();
  const std::size_t choice = data[0] % (damaged_files.size() + 1);
  const std::string content(data + 1, data + size);
  try {
    if (choice < damaged_files.size()) {
      run.resume_with(damaged_files[choice], content);
    } else {
      chunk_from_bytes(content);  // in a checkpoint, a changed chunk would not pass its checksum
    }
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}

}  // namespace clayplane::fuzz
