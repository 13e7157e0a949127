#include <fmt/core.h>

#include <chrono>

#include "apps/cli/commands.hpp"
#include "apps/cli/console.hpp"
#include "clayplane/fit.hpp"

namespace clayplane::cli {

int fit_command(const CaseArguments& arguments) {
  const os::StopSignals signals;
  const RunOptions options = options_of(arguments, "-fit");
  const auto start = std::chrono::steady_clock::now();
  const FitResult result = fit(arguments.file, options);
  const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;

  if (!arguments.quiet) fmt::print("{}", result.summary);
  std::fflush(stdout);
  for (const std::string& warning : result.warnings) fmt::print(stderr, "warning: {}\n", warning);
  if (!arguments.quiet) {
    fmt::print("Fitted {} in {} ({}).\nMaterial: {}\nReport: {}\n",
               counted(result.parameters.rows, "value"), duration_text(took.count()),
               counted(options.threads, "thread"), (options.output / "material.toml").string(),
               (options.output / "report.html").string());
  }
  return result.failed == 0 ? exit_done : exit_specimen_failed;
}

}  // namespace clayplane::cli
