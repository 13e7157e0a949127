#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <system_error>
#include <thread>

#include "apps/cli/commands.hpp"
#include "apps/cli/console.hpp"
#include "integration/kernels/dispatch.hpp"
#include "io/results/folder.hpp"
#include "study/run/execute.hpp"
#include "study/run/ranks.hpp"

namespace clayplane::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t failures_shown = 5;

/// Null for a process that is alone. Starting MPI takes a good part of a second, so it is left
/// alone unless a launcher may have started other ranks.
std::unique_ptr<Ranks> joined(JoinRanks join_ranks) {
  const char* rank = std::getenv("PMIX_RANK");
  const char* size = std::getenv("OMPI_COMM_WORLD_SIZE");
  if (size == nullptr) size = std::getenv("PMI_SIZE");
  if (size == nullptr && rank != nullptr) size = std::getenv("SLURM_STEP_NUM_TASKS");
  if (size != nullptr ? std::string_view(size) == "1" : rank == nullptr) return nullptr;
  if (join_ranks != nullptr) return join_ranks();
  // PMIx numbers a lone task too. If there are others, they refuse.
  if (size == nullptr && std::string_view(rank) == "0") return nullptr;
  throw InputError("",
                   "this clayplane was built without MPI; start it without mpirun, or build it "
                   "with -DCLAYPLANE_MPI=ON");
}

RunOptions run_options(const RunArguments& arguments, const Ranks* ranks) {
  RunOptions options = options_of(arguments, "-results");
  options.check_planes = arguments.check_planes;
  if (ranks == nullptr) return options;
  const auto part = static_cast<int>(std::thread::hardware_concurrency() / ranks->neighbours());
  const int wanted = arguments.machine.threads > 0 ? options.threads : std::max(part, 1);
  if (ranks->rank() == 0 && os::usable_cores() < wanted) {
    fmt::print(
        stderr,
        "warning: rank 0 could use {} but is bound to {}; give mpirun --bind-to none, or srun "
        "--cpus-per-task\n",
        counted(wanted, "thread"), counted(os::usable_cores(), "core"));
  }
  options.threads = std::min(wanted, options.threads);
  return options;
}

void print_troubles(const RunRecord& record) {
  for (const std::string& warning : record.warnings) fmt::print(stderr, "warning: {}\n", warning);
  for (std::size_t i = 0; i < std::min(record.first_failures.size(), failures_shown); ++i) {
    fmt::print(stderr, "{}\n", record.first_failures[i]);
  }
  for (const auto& [reason, count] : record.failures) {
    fmt::print(stderr, "{} of {} failed: {}\n", count, counted(record.specimens, "specimen"),
               reason);
  }
}

void print_outcome(const RunRecord& record, const fs::path& folder) {
  const std::string specimens = counted(record.specimens, "specimen");
  if (record.resumed == record.specimens) {
    fmt::print("Nothing was left to run of {}.\n", specimens);
  } else {
    fmt::print(
        "Ran {}{} in {} ({}, {}{}).\n",
        record.resumed > 0 ? fmt::format("the last {} of ", record.specimens - record.resumed) : "",
        specimens,
        duration_text(record.check_seconds + record.compute_seconds + record.output_seconds),
        name(record.options.isa), counted(record.options.threads, "thread"),
        record.ranks > 1 ? fmt::format(" on the first of {} ranks", record.ranks) : "");
  }
  for (const auto& [label, text] : in_words(record.plane_check))
    fmt::print("{}: {}.\n", label, text);
  fmt::print("Results: {}\n", folder.string());
  if (std::count(record.files.begin(), record.files.end(), report_name) > 0) {
    fmt::print("Report: {}\n", (folder / report_name).string());
  }
}

std::optional<RunRecord> run_with_progress(const CaseArguments& arguments, Request request) {
  ProgressLine progress;
  bool started = false;
  request.progress = [&](std::size_t done, std::size_t all) {
    started = true;
    if (!arguments.quiet) progress.show(done, all);
  };
  const std::string advice =
      fmt::format("; the finished specimens are kept in {}: add --resume to go on",
                  (request.options.output / unfinished_folder_name).string());
  try {
    return execute([&] { return read_case(arguments.file, arguments.overrides); }, request);
  } catch (const Cancelled& error) {
    throw Cancelled(error.what() + (started ? advice : ""));
  } catch (const std::system_error& error) {
    throw std::runtime_error(error.what() + (started ? advice : ""));
  }
}

}  // namespace

int run_command(const RunArguments& arguments, JoinRanks join_ranks) {
  const std::unique_ptr<Ranks> ranks = joined(join_ranks);
  const os::StopSignals signals;
  const Request request{.options = run_options(arguments, ranks.get()),
                        .resume = arguments.resume,
                        .ranks = ranks.get()};
  const std::optional<RunRecord> record = run_with_progress(arguments, request);
  if (!record) return exit_done;
  for (const std::string& text : {record->columns_taken, record->shear_table}) {
    if (!arguments.quiet && !text.empty()) fmt::print("{}\n", text);
  }
  std::fflush(stdout);
  print_troubles(*record);
  if (!arguments.quiet) print_outcome(*record, request.options.output);
  return record->failures.empty() ? exit_done : exit_specimen_failed;
}

}  // namespace clayplane::cli
