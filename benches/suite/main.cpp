// Usage: clayplane_bench FOLDER [Google Benchmark options]
#include <benchmark/benchmark.h>

#include <iostream>

#include "benches/suite/suite.hpp"

namespace clayplane::bench {
namespace {

/// Other work on a machine only ever adds time, so the fastest of many passes is the fairest.
Figures fastest(const Pass& pass) {
  Figures best = pass();
  for (double spent = 0; spent < 3e7;) {
    spent += nanoseconds([&] {
      const Figures figures = pass();
      if (figures.at("ns") < best.at("ns")) best = figures;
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
      Figures& best = results[run.run_name.function_name];
      if (!best.empty() && best.at("ns") <= run.counters.at("ns")) continue;
      for (const auto& [name, counter] : run.counters) best[name] = counter;
    }
  }

  Results results;
};

}  // namespace

void add(const std::string& name, const std::function<Pass()>& prepare) {
  const auto measure = [prepare](benchmark::State& state) {
    const Pass pass = prepare();
    while (state.KeepRunning()) {
      const Figures figures = fastest(pass);
      state.SetIterationTime(figures.at("ns") * 1e-9);
      for (const auto& [figure, value] : figures) state.counters[figure] = value;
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
  bench::summarise(collector.results, folder);
  return 0;
} catch (const std::exception& error) {
  std::cerr << "clayplane_bench: " << error.what() << '\n';
  return 1;
}
