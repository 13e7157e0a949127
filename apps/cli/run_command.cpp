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

/// Starting MPI takes a good part of a second, so it is left alone unless a launcher is at work.
bool has_other_ranks() {
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* size = std::getenv(variable)) return std::string_view(size) != "1";
  }
  return std::getenv("PMIX_RANK") != nullptr;
}

std::unique_ptr<Ranks> joined(JoinRanks join_ranks) {
  if (!has_other_ranks()) return nullptr;
  if (join_ranks == nullptr) {
    throw InputError("",
                     "this clayplane was built without MPI; start it without mpirun, or build "
                     "it with -DCLAYPLANE_MPI=ON");
  }
  return join_ranks();
}

RunOptions run_options(const CaseArguments& arguments, const Ranks* ranks) {
  RunOptions options = options_of(arguments, "-results");
  if (ranks != nullptr && arguments.machine.threads == 0) {
    const auto share = static_cast<int>(std::thread::hardware_concurrency() / ranks->neighbours());
    options.threads = std::clamp(share, 1, options.threads);
  }
  return options;
}

void print_troubles(const RunRecord& record) {
  const Diagnostics& diagnostics = record.diagnostics;
  for (const std::string& warning : diagnostics.warnings)
    fmt::print(stderr, "warning: {}\n", warning);
  for (std::size_t i = 0; i < std::min(diagnostics.first_failures.size(), failures_shown); ++i) {
    fmt::print(stderr, "{}\n", diagnostics.first_failures[i]);
  }
  for (const auto& [reason, count] : diagnostics.failures) {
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

int run_command(const CaseArguments& arguments, bool resume, JoinRanks join_ranks) {
  const std::unique_ptr<Ranks> ranks = joined(join_ranks);
  const os::StopSignals signals;
  const Request request{
      .options = run_options(arguments, ranks.get()), .resume = resume, .ranks = ranks.get()};
  const std::optional<RunRecord> record = run_with_progress(arguments, request);
  if (!record) return exit_done;
  print_troubles(*record);
  if (!arguments.quiet) print_outcome(*record, request.options.output);
  return record->diagnostics.failures.empty() ? exit_done : exit_specimen_failed;
}

}  // namespace clayplane::cli
