// Usage: clayplane_bench FOLDER [Google Benchmark options]
#include <benchmark/benchmark.h>

#include <algorithm>
#include <iostream>

#include "benches/suite/suite.hpp"

namespace clayplane::bench {
namespace {

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

/// Other work on a machine only ever adds time, so a time is the least of many.
std::vector<Figures> take_turns(const std::vector<Pass>& passes) {
  std::vector<Figures> best(passes.size());
  for (double spent = 0; spent < 6e7 * passes.size();) {
    spent += nanoseconds([&] {
      for (std::size_t i = 0; i < passes.size(); ++i) {
        const Figures figures = passes[i]();
        if (best[i].empty() || figures.at("ns") < best[i].at("ns")) best[i] = figures;
      }
    });
  }
  return best;
}

class Collector : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& context) override {
    PrintBasicContext(&std::cerr, context);
    std::cerr << "Measuring takes a few minutes.\n";
    return true;
  }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      for (const auto& [key, counter] : run.counters) {
        const std::size_t colon = key.find(':');
        const std::string variant = run.run_name.function_name + "/" + key.substr(0, colon);
        repeats_[variant][key.substr(colon + 1)].push_back(counter);
      }
    }
  }

  [[nodiscard]] Results results() const {
    Results all;
    for (const auto& [variant, figures] : repeats_) {
      for (const auto& [name, values] : figures) {
        all[variant][name] = name == "ns" ? std::ranges::min(values) : median(values);
      }
    }
    return all;
  }

 private:
  std::map<std::string, std::map<std::string, std::vector<double>>> repeats_;
};

}  // namespace

void add(const std::string& name, const std::vector<Variant>& variants) {
  const auto measure = [variants](benchmark::State& state) {
    std::vector<Pass> passes;
    passes.reserve(variants.size());
    for (const Variant& variant : variants) passes.push_back(variant.prepare());
    while (state.KeepRunning()) {
      const std::vector<Figures> best = take_turns(passes);
      state.SetIterationTime(best.back().at("ns") * 1e-9);
      for (std::size_t i = 0; i < best.size(); ++i) {
        for (const auto& [figure, value] : best[i])
          state.counters[variants[i].name + ":" + figure] = value;
      }
    }
  };
  benchmark::RegisterBenchmark(name.c_str(), measure)->Iterations(1)->UseManualTime();
}

}  // namespace clayplane::bench

int main(int argc, char** argv) try {
  namespace bench = clayplane::bench;
  if (argc < 2 || argv[1][0] == '-') {
    std::cerr << "Usage: clayplane_bench FOLDER [Google Benchmark options]\n";
    return 2;
  }
  const std::filesystem::path folder = argv[1];
  std::filesystem::create_directories(folder);
  std::string out = "--benchmark_out=" + (folder / "runs.json").string();
  std::string repeat = "--benchmark_repetitions=5";
  std::string shuffle = "--benchmark_enable_random_interleaving=true";
  std::vector<char*> arguments{argv[0], out.data(), repeat.data(), shuffle.data()};
  arguments.insert(arguments.end(), argv + 2, argv + argc);
  int count = static_cast<int>(arguments.size());
  benchmark::Initialize(&count, arguments.data());
  if (benchmark::ReportUnrecognizedArguments(count, arguments.data())) return 2;

  bench::add_machine_benchmarks();
  bench::add_workloads();
  bench::Collector collector;
  benchmark::RunSpecifiedBenchmarks(&collector);
  bench::summarise(collector.results(), folder);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "clayplane_bench: " << error.what() << '\n';
  return 1;
}
