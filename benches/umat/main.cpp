// Runs the standard workload on any Cam-clay UMAT and on a Batch, for time and for error.
// With --calls it times single calls of our own UMAT instead.
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "benches/umat/single_calls.hpp"
#include "benches/umat/umat_point.hpp"
#include "clayplane/batch.hpp"
#include "clayplane/error.hpp"
#include "clayplane/version.hpp"
#include "integration/kernels/dispatch.hpp"
#include "tests/support/cam_clay_path.hpp"

namespace clayplane {
namespace {

using Workload = testing::StandardWorkload;
using Clock = std::chrono::steady_clock;

/// Enough to hide the cost of a call, and few enough to stay in the level 2 cache.
constexpr std::size_t batch_size = 512;

struct Request {
  std::string library;
  std::string symbol = "umat_";
  Umat umat;
  std::optional<std::size_t> nstatv;
  bool calls = false;
  std::string baseline;
  std::string mfront;
  int repetitions = 10;
  std::string json;
};

/// The best time and the worst error of one contender, over all its passes along the path.
struct Score {
  const char* key;
  const char* label;
  double nanoseconds = std::numeric_limits<double>::infinity();
  double error = 0;

  void add_time(Clock::time_point start, std::size_t points) {
    const std::chrono::duration<double, std::nano> time = Clock::now() - start;
    const auto updates = static_cast<double>(points * Workload::increments);
    nanoseconds = std::min(nanoseconds, time.count() / updates);
  }

  /// The stress after each increment; `scale` turns it into kPa, compression positive.
  void add_path(std::span<const Vector6> path, double scale) {
    for (int step = 1; const Vector6& s : path) {
      const double p = scale * (s[0] + s[1] + s[2]) / 3;
      const double q = scale * (s[0] - (s[1] + s[2]) / 2);
      const double distance = Workload::error(step * Workload::increment[0], p, q);
      if (!std::isfinite(distance)) {
        throw std::runtime_error(fmt::format("{}: no finite stress at increment {}", label, step));
      }
      error = std::max(error, distance);
      ++step;
    }
  }
};

void run_umat(const Umat& umat, Score& score) {
  UmatPoint point(umat, Workload::initial().stress);
  std::vector<Vector6> path(Workload::increments);
  const auto start = Clock::now();
  for (Vector6& stress : path) stress = point.advance(Workload::increment);
  score.add_time(start, 1);
  score.add_path(path, umat.sign() * umat.stress_unit);
}

/// What is read out of the batch after each update.
enum class Reading : std::uint8_t { nothing, stress, stress_and_tangent };

void run_batch(Reading reading, Score& score) {
  Batch batch(Workload::material(), batch_size, Workload::initial(), {.threads = 1});
  std::vector<double> increments(6 * batch_size);
  for (std::size_t i = 0; i < increments.size(); ++i) increments[i] = Workload::increment[i % 6];
  std::vector<double> stresses(6 * batch_size);
  std::vector<double> tangents(36 * batch_size);
  std::vector<Vector6> path(Workload::increments);
  const auto start = Clock::now();
  for (Vector6& stress : path) {
    if (batch.update(increments) > 0) throw std::runtime_error("a point of the batch failed");
    batch.commit();
    if (reading == Reading::nothing) continue;
    batch.stress(stresses);
    std::copy_n(stresses.begin(), 6, stress.begin());
    if (reading == Reading::stress_and_tangent) batch.tangent(tangents);
  }
  score.add_time(start, batch_size);
  if (reading != Reading::nothing) score.add_path(path, 1);
}

/// The UMAT comes first.
std::array<Score, 4> compare(const Request& request) {
  if (request.nstatv && *request.nstatv < request.umat.statev.size()) {
    throw InputError("nstatv", fmt::format("--nstatv is {} but --statev holds {} values",
                                           *request.nstatv, request.umat.statev.size()));
  }
  Umat umat = request.umat;
  umat.routine = load_symbol(request.library, request.symbol);
  umat.statev.resize(request.nstatv.value_or(umat.statev.size()));
  Score peer{"umat", "UMAT"};
  Score bare{"batch", "Batch, update and commit"};
  Score stress{"batch_with_stress", "Batch, stress read out"};
  Score tangent{"batch_with_tangent", "Batch, stress and tangent"};
  // Taking turns spreads a change in the machine's speed over all of them.
  for (int i = 0; i < request.repetitions; ++i) {
    run_umat(umat, peer);
    run_batch(Reading::nothing, bare);
    run_batch(Reading::stress, stress);
    run_batch(Reading::stress_and_tangent, tangent);
  }
  bare.error = stress.error;  // the same updates, which only a reading can show
  return {peer, bare, stress, tangent};
}

void print_table(const Request& request, std::span<const Score> scores) {
  fmt::print("UMAT:  {} in {}\n", request.symbol, request.library);
  fmt::print("Batch: clayplane {}, {} points, one thread, {}, tolerance {:g}\n", version(),
             batch_size, name(resolve_isa(Isa::automatic)), Options{}.tolerance);
  fmt::print("{:<26}{:>15}{:>13}{:>15}\n", fmt::format("Best of {}", request.repetitions),
             "ns per update", "worst error", "UMAT's / this");
  for (const Score& score : scores) {
    fmt::print("{:<26}{:>15.1f}{:>13.1e}{:>15.1f}\n", score.label, score.nanoseconds, score.error,
               scores[0].nanoseconds / score.nanoseconds);
  }
}

std::string json_string(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    const auto code = static_cast<unsigned char>(c);
    const bool plain = code >= ' ' && c != '"' && c != '\\';
    escaped += plain ? std::string(1, c) : fmt::format("\\u{:04x}", code);
  }
  return '"' + escaped + '"';
}

void write_json(const Request& request, std::span<const Score> scores) {
  const std::string temporary = request.json + ".part";
  std::ofstream out(temporary);
  out << fmt::format(R"({{"format_version": 1, "version": "{}", "library": {}, "symbol": {},
 "isa": "{}", "points": {}, "tolerance": {}, "repetitions": {})",
                     version(), json_string(request.library), json_string(request.symbol),
                     name(resolve_isa(Isa::automatic)), batch_size, Options{}.tolerance,
                     request.repetitions);
  for (const Score& score : scores) {
    out << fmt::format(R"(,
 "{}": {{"ns_per_update": {}, "worst_error": {}, "speedup": {}}})",
                       score.key, score.nanoseconds, score.error,
                       scores[0].nanoseconds / score.nanoseconds);
  }
  out << "}\n";
  out.close();
  std::error_code failure;
  if (out) std::filesystem::rename(temporary, request.json, failure);
  if (out && !failure) return;
  std::filesystem::remove(temporary, failure);
  throw InputError("json", fmt::format("cannot write {}", request.json));
}

void declare_options(CLI::App& app, Request& request) {
  app.description(fmt::format(
      "Times a modified Cam-clay UMAT beside clayplane and compares both with the closed form.\n"
      "The path is undrained, in {} increments of {:g}. Give the UMAT this material:\n"
      "lambda {:g}, kappa {:g}, M {:g}, nu {:g}, e0 {:g} and pc {:g} kPa (which is also p).",
      Workload::increments, Workload::increment[0], Workload::lambda, Workload::kappa,
      Workload::slope, Workload::nu, Workload::e0, Workload::p0));
  app.add_option("library", request.library, "The shared library's path")->required();
  app.add_option("--symbol", request.symbol, "The routine's name")->capture_default_str();
  app.add_option("--cmname", request.umat.cmname, "CMNAME")
      ->capture_default_str()
      ->check([](const std::string& text) {
        return text.size() > cmname_length ? fmt::format("over {} characters", cmname_length) : "";
      });
  app.add_flag("--c-string", request.umat.cmname_ends_in_nul,
               "Pad CMNAME with NUL, not with blanks");
  app.add_option("--props", request.umat.props, "PROPS, with commas between")->delimiter(',');
  app.add_option("--statev", request.umat.statev, "STATEV at the start, likewise")->delimiter(',');
  app.add_option("--nstatv", request.nstatv, "NSTATV, if zeros follow the values of --statev")
      ->check(CLI::Range(0, 1'000'000));
  app.add_flag("--compression-positive", request.umat.compression_positive,
               "The UMAT does not take tension as positive, as Abaqus does");
  app.add_option("--stress-unit", request.umat.stress_unit, "The UMAT's unit in kPa: 1000 for MPa")
      ->capture_default_str()
      ->check(CLI::Range(1e-9, 1e9));
  app.add_option("--repetitions", request.repetitions, "Passes along the path; the best counts")
      ->capture_default_str()
      ->check(CLI::Range(1, 100'000));
  app.add_option("--json", request.json, "Also write the results to this file");
  CLI::Option* calls = app.add_flag("--calls", request.calls,
                                    "The library is ours: time each model, path and tangent")
                           ->excludes("--json");
  app.add_option("--baseline", request.baseline, "Another build of it, with its consistent tangent")
      ->needs(calls);
  app.add_option("--mfront", request.mfront, "OpenGeoSys's libOgsMFrontBehaviour.so, likewise")
      ->needs(calls);
}

}  // namespace
}  // namespace clayplane

int main(int argc, char** argv) try {
  clayplane::Request request;
  CLI::App app;
  clayplane::declare_options(app, request);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (request.calls) {
    clayplane::time_single_calls({request.library, request.baseline, request.mfront},
                                 request.repetitions);
    return 0;
  }
  const auto scores = clayplane::compare(request);
  clayplane::print_table(request, scores);
  if (!request.json.empty()) clayplane::write_json(request, scores);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return dynamic_cast<const clayplane::InputError*>(&error) != nullptr ? 2 : 1;
}
