// What the parts of the benchmark suite share.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "integration/batch_implementation.hpp"
#include "planes/sweep.hpp"
#include "tests/support/samples.hpp"

namespace clayplane::bench {

using testing::Sample;

/// Named figures of one pass. "ns" is its time for one item.
using Figures = std::map<std::string, double>;
using Pass = std::function<Figures()>;
/// The figures of each benchmark's fastest pass.
using Results = std::map<std::string, Figures>;

/// Registers a benchmark. `prepare` is not timed; its pass is repeated, and the fastest one counts.
void add(const std::string& name, const std::function<Pass()>& prepare);

template <class Work>
double nanoseconds(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count();
}

/// One material of each model, and cemented clay.
std::vector<Sample> samples();

inline constexpr int plane_counts[] = {64, 256, 1024, 4096};
inline constexpr int point_counts[] = {100, 1000, 10'000, 100'000, 1'000'000};
inline constexpr int tolerance_digits[] = {3, 4, 5, 6, 7, 8};
/// 1, 2, 4 ... and the number of cores.
std::vector<int> thread_counts();

/// The next sweep of a point at 2 % of undrained strain.
class SweepAtWork {
 public:
  explicit SweepAtWork(const Material& material);
  SweepAtWork(const SweepAtWork&) = delete;

  Batch batch;
  ContactLaw law;
  PlaneLoad load;
  Matrix3 frame;
  Buffer result;
  Sweep sweep;
};

void add_machine_benchmarks();
void add_workloads();

/// Floating-point operations of one plane in a sweep, or of one update on the uniform path.
double operations(const Sample& sample);

/// Prints the tables, and writes the plots and summary.json.
void summarise(const Results& results, const std::filesystem::path& folder);

}  // namespace clayplane::bench
