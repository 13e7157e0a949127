#include "apps/cli/console.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstdio>

#include "integration/batch/scheduler.hpp"
#include "integration/kernels/dispatch.hpp"

namespace clayplane::cli {

using namespace std::chrono_literals;

ProgressLine::ProgressLine() : terminal_(os::stderr_is_terminal()) {}

ProgressLine::~ProgressLine() {
  if (terminal_ && shown_) std::fputs("\r\033[K", stderr);
}

void ProgressLine::show(std::size_t done, std::size_t all) {
  const Clock::time_point now = Clock::now();
  if (!done_before_) {
    done_before_ = done;
    start_ = last_ = now;
  }
  if (now - last_ < (terminal_ ? 250ms : 60'000ms)) return;
  last_ = now;
  shown_ = true;
  std::string line =
      fmt::format("{} of {} ({} %)", done, counted(all, "specimen"), 100 * done / all);
  if (done == all) {
    line += ", writing";
  } else if (done > *done_before_) {
    const double each = std::chrono::duration<double>(now - start_).count() /
                        static_cast<double>(done - *done_before_);
    line +=
        fmt::format(", {} left", duration_text(std::ceil(each * static_cast<double>(all - done))));
  }
  std::fputs((terminal_ ? "\r" + line + "\033[K" : line + "\n").c_str(), stderr);
}

std::string duration_text(double seconds) {
  if (seconds < 10) return fmt::format("{:.2g} s", seconds);
  const long whole = std::lround(seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

Options options_of(const MachineArguments& arguments) {
  return {.threads = resolve_threads(arguments.threads),
          .isa = arguments.isa == "auto" ? Isa::automatic : parse_isa(arguments.isa),
          .backend = parse_backend(arguments.backend)};
}

RunOptions options_of(const CaseArguments& arguments, const char* suffix) {
  const Options machine = options_of(arguments.machine);
  const std::string stem = std::filesystem::path(arguments.file).stem().string();
  return {.overrides = arguments.overrides,
          .output = arguments.output.empty() ? stem + suffix : arguments.output,
          .threads = machine.threads,
          .isa = machine.isa,
          .backend = machine.backend,
          .cancel = os::StopSignals::stop_asked};
}

}  // namespace clayplane::cli
