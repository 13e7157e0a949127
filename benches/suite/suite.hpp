// What the parts of the benchmark suite share.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "integration/batch/batch_implementation.hpp"
#include "tests/support/samples.hpp"

namespace clayplane::bench {

using testing::Sample;

/// Named figures of one pass. "ns" is its time for one item.
using Figures = std::map<std::string, double>;
using Pass = std::function<Figures()>;
/// By "benchmark/variant", the figures of the fastest pass.
using Results = std::map<std::string, Figures>;

struct Variant {
  std::string name;
  std::function<Pass()> prepare;  ///< not timed
};

/// Registers variants whose passes take turns, so that a ratio's two sides meet the same noise.
void add(const std::string& name, const std::vector<Variant>& variants);

/// A variant for each of `choices`, named by name_of(choice) and prepared by prepare(choice).
template <class Choices, class Name, class Prepare>
void add(const std::string& name, const Choices& choices, const Name& name_of,
         const Prepare& prepare) {
  std::vector<Variant> variants;
  variants.reserve(std::size(choices));
  for (const auto choice : choices) {
    variants.push_back({std::string(name_of(choice)), [=] { return prepare(choice); }});
  }
  add(name, variants);
}

inline std::string number(int value) { return std::to_string(value); }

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
inline constexpr int tolerance_digits[] = {3, 4, 5, 6, 7};
/// 1, 2, 4 ... and the number of cores.
std::vector<int> thread_counts();

void add_machine_benchmarks();
void add_workloads();

/// Floating-point operations of one continuum update on the uniform path; else unset.
double operations(const Sample& sample);

/// Prints the tables, and writes the plots and summary.json.
void summarise(const Results& results, const std::filesystem::path& folder);

}  // namespace clayplane::bench
