// What a long command needs of the process: its options, and a line of progress.
#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>

#include "apps/cli/commands.hpp"
#include "clayplane/run.hpp"
#include "core/system.hpp"

namespace clayplane::cli {

/// On a terminal one line that is rewritten, elsewhere a new line each minute.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(std::size_t done, std::size_t all);

 private:
  using Clock = std::chrono::steady_clock;

  bool terminal_;
  bool shown_ = false;
  std::optional<std::size_t> done_before_;
  Clock::time_point start_;
  Clock::time_point last_;
};

/// Such as "0.42 s", "3 min 20 s" or "2 h 5 min".
std::string duration_text(double seconds);

/// Such as "1 thread" or "2 threads".
std::string counted(std::size_t count, std::string_view noun);

/// With the threads resolved. Throws InputError.
Options options_of(const MachineArguments& arguments);

/// The default folder is the case's name with `suffix`. Signals cancel the work.
RunOptions options_of(const CaseArguments& arguments, const char* suffix);

}  // namespace clayplane::cli
