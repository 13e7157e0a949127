// A run from its case to its files: what the command line and clayplane::run() both do.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "clayplane/run.hpp"
#include "io/case/case.hpp"
#include "io/results/record.hpp"

namespace clayplane {

class Ranks;

struct Request {
  RunOptions options;
  bool resume = false;
  /// Receives the tables and what the figures are drawn from; may be null. Not with `resume`.
  Result* result = nullptr;
  /// Told of the specimens done and of all: first before any is run, then several times a second.
  std::function<void(std::size_t done, std::size_t all)> progress;
  Ranks* ranks = nullptr;
};

/// Returns what run.json holds, except on the ranks other than 0, which report through that one.
/// Throws InputError before anything is written, and else Cancelled or std::runtime_error.
std::optional<RunRecord> execute(const std::function<Case()>& read, const Request& request);

}  // namespace clayplane
