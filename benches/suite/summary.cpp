// The tables and plots of a run. A figure whose benchmark was filtered out is left blank.
#include <fmt/core.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "benches/suite/suite.hpp"
#include "clayplane/version.hpp"
#include "io/results/atomic_file.hpp"
#include "report/svg/chart.hpp"

namespace clayplane::bench {
namespace {

using Json = nlohmann::ordered_json;

std::string cpu_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return line.substr(line.find(':') + 2);
  }
  return "unknown";
}

class Summary {
 public:
  explicit Summary(const Results& results) : results_(results) {
    json_["format_version"] = 1;
    json_["program_version"] = version();
    json_["hardware"] = {{"cpu", cpu_name()},
                         {"cores", cores_},
                         {"isa", widest_},
                         {"compiler", __VERSION__},
                         {"fma_peak_gflops", 1 / ns("machine/fma/1")},
                         {"memory_gb_per_s", 1 / ns("machine/memory")},
                         {"fma_speed_up_on_all_cores", speed_up("machine/fma/")}};
    fmt::print(
        "{}, {} cores, {}. One core: {:.1f} GFLOP/s of FMA, {:.1f} GB/s of memory. "
        "FMA on all cores: {:.2f}x.\n",
        cpu_name(), cores_, widest_, 1 / ns("machine/fma/1"), 1 / ns("machine/memory"),
        speed_up("machine/fma/"));
  }

  void write(const std::filesystem::path& folder) {
    instruction_sets("uniform", "Uniform batch, ns an update");
    instruction_sets("mixed", "Mixed batch, ns an update");
    planes();
    extras();
    threads();
    limits();
    series("planes", "Growth with planes, ns an update", "Planes", plane_counts);
    series("points", "Growth with points, ns an update", "Points", point_counts);
    accuracy();
    write_file(folder / "benchmarks.svg", figures::to_svg(figure_));
    write_file(folder / "summary.json", json_.dump(2) + "\n");
    fmt::print("\nPlots and JSON: {}\n", folder.string());
  }

 private:
  using Row = std::vector<std::pair<std::string, double>>;

  [[nodiscard]] double figure(const std::string& benchmark, const char* name) const {
    const auto found = results_.find(benchmark);
    return found == results_.end() || !found->second.contains(name) ? unset
                                                                    : found->second.at(name);
  }
  [[nodiscard]] double ns(const std::string& benchmark) const { return figure(benchmark, "ns"); }
  /// Of one variant of a benchmark over another.
  [[nodiscard]] double gain(const std::string& benchmark, const char* over) const {
    return ns(benchmark.substr(0, benchmark.rfind('/') + 1) + over) / ns(benchmark);
  }
  [[nodiscard]] double speed_up(const std::string& stem) const {
    return gain(stem + number(cores_), "1");
  }

  /// A Markdown table with a row for each sample that has any figure.
  void table(const std::string& title, const std::function<Row(const Sample&)>& row_of) {
    bool has_heading = false;
    for (const Sample& sample : samples()) {
      const Row row = row_of(sample);
      if (std::all_of(row.begin(), row.end(), [](const auto& c) { return std::isnan(c.second); }))
        continue;
      if (!std::exchange(has_heading, true)) {
        std::string heading = fmt::format("| {:<19} |", "");
        std::string rule = fmt::format("|{:-<21}|", "");
        for (const auto& [name, value] : row) {
          heading += fmt::format(" {:>8} |", name);
          rule += fmt::format("{:-<{}}:|", "", std::max<std::size_t>(name.size(), 8) + 1);
        }
        fmt::print("\n{}\n\n{}\n{}\n", title, heading, rule);
      }
      fmt::print("| {:<19} |", sample.name);
      for (const auto& [name, value] : row) {
        const std::string text = std::isnan(value) ? ""
                                 : value >= 100    ? fmt::format("{:.0f}", value)
                                                   : fmt::format("{:.3g}", value);
        fmt::print(" {:>{}} |", text, std::max<std::size_t>(name.size(), 8));
        if (!std::isnan(value)) json_["tables"][title][sample.name][name] = value;
      }
      fmt::print("\n");
    }
  }

  /// A panel with a curve for each sample.
  void plot(figures::Chart chart, const std::function<figures::Trace(const Sample&)>& trace_of) {
    std::size_t index = 0;
    for (const Sample& sample : samples()) {
      figures::Trace trace = trace_of(sample);
      figures::Style style = figures::line_style(index++);
      style.marker = figures::Marker::circle;
      chart.series.push_back({sample.name, std::move(trace.x), std::move(trace.y), style});
    }
    figure_.panels.emplace_back(std::move(chart));
  }

  void instruction_sets(const std::string& kind, const std::string& title) {
    const auto variant = [&](const Sample& sample, Isa isa) {
      return fmt::format("{}/{}/{}", kind, sample.name, name(isa));
    };
    table(title, [&](const Sample& sample) {
      Row row;
      for (const Isa isa : available_isas()) {
        row.emplace_back(name(isa), ns(variant(sample, isa)));
        if (isa == Isa::scalar) continue;
        row.emplace_back(fmt::format("{} gain", name(isa)), gain(variant(sample, isa), "scalar"));
      }
      return row;
    });
    figures::BarChart chart{.title = kind == "uniform" ? "Uniform batch" : "Mixed batch",
                            .value = {"Speed over the scalar path"}};
    for (const Sample& sample : samples()) chart.categories.push_back(sample.name);
    for (const Isa isa : available_isas()) {
      if (isa == Isa::scalar) continue;
      figures::Bars bars{std::string(name(isa)), {}, chart.groups.empty() ? "#aaaaaa" : "#444444"};
      for (const Sample& sample : samples())
        bars.values.push_back(gain(variant(sample, isa), "scalar"));
      chart.groups.push_back(bars);
    }
    figure_.panels.emplace_back(std::move(chart));
  }

  void planes() {
    table("Whole updates on 256 planes", [&](const Sample& sample) {
      if (!sample.has_planes()) return Row{};
      const std::string strains = "uniform/" + sample.name + "/" + widest_;
      const std::string test = "triaxial/" + sample.name;
      return Row{{"ns a plane", ns(strains) / 256},
                 {"cell: ns a plane", ns("cell/" + sample.name) / 256},
                 {"test on planes, ms", ns(test + "/planes") / 1e6},
                 {"on rings, ms", ns(test + "/rings") / 1e6}};
    });
  }

  void extras() {
    table("Mixed control and tangents, ns a point", [&](const Sample& sample) {
      return Row{{"cell update", ns("cell/" + sample.name)},
                 {"continuum tangent", ns("tangent/" + sample.name + "/continuum")},
                 {"consistent tangent", ns("tangent/" + sample.name + "/consistent")}};
    });
  }

  void threads() {
    table(fmt::format("Speed on {} threads over one", cores_), [&](const Sample& sample) {
      const double even = ns("threads/" + sample.name + "/tbb/1");
      const double skewed = ns("skewed/" + sample.name + "/tbb/1");
      return Row{{"tbb", speed_up("threads/" + sample.name + "/tbb/")},
                 {"openmp", speed_up("threads/" + sample.name + "/openmp/")},
                 {"skewed tbb", speed_up("skewed/" + sample.name + "/tbb/")},
                 {"skewed openmp", speed_up("skewed/" + sample.name + "/openmp/")},
                 {"cost of the tenth", 10 * skewed / even - 9},
                 {"lone point", speed_up("lone/" + sample.name + "/")}};
    });
    plot({"Threads (TBB)", {.label = "Threads", .integer = true}, {"Speed over one thread"}},
         [&](const Sample& sample) {
           figures::Trace trace;
           const std::string stem = "threads/" + sample.name + "/tbb/";
           for (const int count : thread_counts()) {
             trace.x.push_back(count);
             trace.y.push_back(gain(stem + number(count), "1"));
           }
           return trace;
         });
  }

  void limits() {
    table("Share of the machine's limits", [&](const Sample& sample) {
      const double time = ns("uniform/" + sample.name + "/" + widest_);
      if (std::isnan(time)) return Row{};
      const double count = operations(sample);
      const double state = 8.0 * Engine(sample.material, {}).state_size();
      // A state is read and another written, and so are the six strains.
      const double traffic = 2 * state + 96;
      const double streamed =
          ns("points/" + sample.name + (sample.has_planes() ? "/100000" : "/1000000"));
      return Row{{"operations", count},
                 {"% of FMA peak", 100 * count * ns("machine/fma/1") / time},
                 {"state, bytes", state},
                 {"% of memory bandwidth", 100 * traffic * ns("machine/memory") / streamed}};
    });
  }

  void series(const std::string& kind, const std::string& title, const std::string& axis,
              std::span<const int> counts) {
    const auto time = [&](const Sample& sample, int count) {
      return ns(fmt::format("{}/{}/{}", kind, sample.name, count));
    };
    table(title, [&](const Sample& sample) {
      Row row;
      for (const int count : counts) row.emplace_back(std::to_string(count), time(sample, count));
      return row;
    });
    plot({title.substr(0, title.find(',')), {axis, log_}, {"Time of an update (ns)", log_}},
         [&](const Sample& sample) {
           figures::Trace trace{{counts.begin(), counts.end()}};
           for (const int count : counts) trace.y.push_back(time(sample, count));
           return trace;
         });
  }

  void accuracy() {
    const auto trace_of = [&](const Sample& sample) {
      figures::Trace trace;
      for (const int digits : tolerance_digits) {
        const std::string benchmark = fmt::format("tolerance/{}/{}", sample.name, digits);
        trace.x.push_back(ns(benchmark) / 1000);
        trace.y.push_back(figure(benchmark, "error"));
      }
      return trace;
    };
    for (const bool errors : {true, false}) {
      table(errors ? "Error of a test, by tolerance" : "Its cost in microseconds",
            [&](const Sample& sample) {
              const figures::Trace trace = trace_of(sample);
              Row row;
              for (const int digits : tolerance_digits) {
                row.emplace_back(fmt::format("1e-{}", digits),
                                 (errors ? trace.y : trace.x)[row.size()]);
              }
              return row;
            });
    }
    plot({"Error against cost", {"Time of a test (µs)", log_}, {"Worst relative error", log_}},
         trace_of);
  }

  static constexpr figures::Scale log_ = figures::Scale::log;
  const Results& results_;
  const int cores_ = resolve_threads(0);
  const std::string widest_{name(resolve_isa(Isa::automatic))};
  Json json_;
  figures::Figure figure_{.title = "Benchmarks"};
};

}  // namespace

void summarise(const Results& results, const std::filesystem::path& folder) {
  Summary(results).write(folder);
}

}  // namespace clayplane::bench
