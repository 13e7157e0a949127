// A case that has been checked, with all that follows from it before any specimen is run.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "io/case/case.hpp"
#include "io/results/tables.hpp"
#include "lab/laboratory.hpp"
#include "report/collector.hpp"

namespace clayplane {

/// Of the curves of all specimens together.
inline constexpr double most_rows_on_disk = 1e10;
inline constexpr double most_rows_in_memory = 1e8;

/// Called often on the thread that started the run. It ends the run by throwing.
using Poll = std::function<void()>;

/// A laboratory for each [solver] that the specimens have. Threads may share it.
class Laboratories {
 public:
  explicit Laboratories(const Options& options) : options_(options) {}

  const Laboratory& with(const LabOptions& solver);
  /// Interrupts the specimens under way, and all later ones.
  void stop() { stop_ = true; }
  [[nodiscard]] bool stopped() const { return stop_; }

 private:
  Options options_;
  std::atomic<bool> stop_ = false;
  std::mutex mutex_;
  std::map<std::pair<double, bool>, Laboratory> laboratories_;
};

/// What the specimens of a case ask for at the most.
struct Survey {
  /// The largest share of a block that a specimen takes: with what the tables need of it, with its
  /// curve, and with every detail.
  struct Weights {
    double plain = 0;
    double sampled = 0;
    double detailed = 0;
  };

  std::vector<const ModelDescription*> models;  ///< in the order of the registry
  bool cyclic = false;
  double rows = 0;
  Weights weights;
};

struct Destination {
  bool files = false;
  bool memory = false;
};

/// Consecutive specimens.
struct Share {
  std::size_t first = 0;
  std::size_t count = 0;
};

class Plan {
 public:
  /// Builds and starts every specimen that is not drawn at random. Throws InputError.
  Plan(Case read, const Options& requested, Destination wanted, const Poll& poll);
  Plan(const Plan&) = delete;

  /// What the laboratory is to keep, with or without the curve.
  [[nodiscard]] Recording recording(bool curve) const;
  [[nodiscard]] bool is_sampled(std::size_t specimen) const;
  [[nodiscard]] bool is_detailed(std::size_t specimen) const;
  /// The block that starts at a specimen, when so many threads share the run.
  [[nodiscard]] Share share(std::size_t first, std::size_t threads) const;
  /// An empty collector for the report.
  [[nodiscard]] report::Collector collector() const;

  const Case study;
  const Options options;  ///< with `isa` and `threads` resolved
  const Destination destination;
  const std::size_t size;  ///< the number of specimens
  mutable Laboratories laboratories;
  const Survey survey;
  const Tables tables;
  /// Of the case, its input files, the version and the instruction set.
  const std::string fingerprint;

 private:
  const report::Collector sampler_;  ///< never fed, so threads may ask it
};

}  // namespace clayplane
