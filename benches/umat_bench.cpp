// Runs the standard workload on any Cam-clay UMAT and on a Batch, for time and for error.
#include <dlfcn.h>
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
constexpr std::size_t cmname_length = 80;

struct Request {
  std::string library;
  std::string symbol = "umat_";
  std::string cmname = "CAM_CLAY";
  bool cmname_ends_in_nul = false;
  std::vector<double> props;
  std::vector<double> statev;
  std::optional<std::size_t> nstatv;
  bool compression_positive = false;
  double stress_unit = 1;  ///< in kPa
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

/// Fortran passes every argument by address, and then the length of CMNAME by value.
template <class... Arguments>
void call_fortran(void* routine, Arguments*... arguments) {
  reinterpret_cast<void (*)(Arguments * ..., std::size_t)>(routine)(arguments..., cmname_length);
}

void* load_umat(const Request& request) {
  // A bare name would be sought on the system's path. Binding is lazy because many UMATs refer to
  // a host's routines, such as XIT, which they do not call on this path.
  void* library = dlopen(std::filesystem::absolute(request.library).c_str(), RTLD_LAZY);
  if (library == nullptr) {
    const char* cause = dlerror();  // NOLINT(concurrency-mt-unsafe): there is one thread
    throw InputError("library", fmt::format("cannot load the library: {}", cause));
  }
  void* routine = dlsym(library, request.symbol.c_str());
  if (routine != nullptr) return routine;
  throw InputError("symbol", fmt::format("{} has no symbol '{}'; list its symbols with nm -D and "
                                         "name one with --symbol",
                                         request.library, request.symbol));
}

/// One integration point of a 3D element, as Abaqus presents it.
class UmatPoint {
 public:
  UmatPoint(const Request& request, double sign)
      : cmname_(request.cmname),
        props_(request.props),
        statev_(request.statev),
        nprops_(static_cast<int>(props_.size())),
        nstatv_(static_cast<int>(request.nstatv.value_or(statev_.size()))) {
    cmname_.resize(cmname_length, request.cmname_ends_in_nul ? '\0' : ' ');
    // Neither array is left empty, so that neither address is null.
    props_.resize(props_.size() + 1);
    statev_.resize(static_cast<std::size_t>(nstatv_) + 1);
    for (std::size_t i = 0; i < 6; ++i) {
      stress_[i] = sign * Workload::initial().stress[i] / request.stress_unit;
      dstran_[i] = sign * Workload::increment[i];
    }
  }

  const Vector6& advance(void* umat) {
    for (std::size_t i = 0; i < 3; ++i) dfgrd1_[4 * i] -= Workload::increment[i];
    call_fortran(umat, stress_.data(), statev_.data(), ddsdde_.data(), &sse_, &spd_, &scd_, &rpl_,
                 ddsddt_.data(), drplde_.data(), &drpldt_, stran_.data(), dstran_.data(),
                 time_.data(), &dtime_, &zero_, &zero_, &zero_, &zero_, cmname_.data(), &three_,
                 &three_, &ntens_, &nstatv_, props_.data(), &nprops_, coords_.data(), drot_.data(),
                 &pnewdt_, &celent_, dfgrd0_.data(), dfgrd1_.data(), &one_, &one_, &one_, &one_,
                 jstep_.data(), &kinc_);
    if (pnewdt_ < 1) {
      throw std::runtime_error(fmt::format(
          "the UMAT refused increment {} (PNEWDT = {}); check its PROPS and STATEV, and the sign",
          kinc_, pnewdt_));
    }
    for (std::size_t i = 0; i < 6; ++i) stran_[i] += dstran_[i];
    for (double& time : time_) time += dtime_;
    dfgrd0_ = dfgrd1_;
    ++kinc_;
    return stress_;
  }

 private:
  std::string cmname_;
  std::vector<double> props_, statev_;
  int nprops_, nstatv_, ntens_ = 6, three_ = 3, one_ = 1, kinc_ = 1;
  std::array<int, 4> jstep_{1, 1, 0, 0};
  Vector6 stress_{}, stran_{}, dstran_{}, ddsddt_{}, drplde_{};
  Matrix6 ddsdde_{};
  Vector3 coords_{};
  std::array<double, 9> drot_{1, 0, 0, 0, 1, 0, 0, 0, 1}, dfgrd0_ = drot_, dfgrd1_ = drot_;
  std::array<double, 2> time_{};
  double sse_ = 0, spd_ = 0, scd_ = 0, rpl_ = 0, drpldt_ = 0, zero_ = 0;
  double dtime_ = 1.0 / Workload::increments, pnewdt_ = 1, celent_ = 1;
};

void run_umat(void* umat, const Request& request, Score& score) {
  const double sign = request.compression_positive ? 1 : -1;
  UmatPoint point(request, sign);
  std::vector<Vector6> path(Workload::increments);
  const auto start = Clock::now();
  for (Vector6& stress : path) stress = point.advance(umat);
  score.add_time(start, 1);
  score.add_path(path, sign * request.stress_unit);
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
  if (request.nstatv && *request.nstatv < request.statev.size()) {
    throw InputError("nstatv", fmt::format("--nstatv is {} but --statev holds {} values",
                                           *request.nstatv, request.statev.size()));
  }
  void* umat = load_umat(request);
  Score peer{"umat", "UMAT"};
  Score bare{"batch", "Batch, update and commit"};
  Score stress{"batch_with_stress", "Batch, stress read out"};
  Score tangent{"batch_with_tangent", "Batch, stress and tangent"};
  // Taking turns spreads a change in the machine's speed over all of them.
  for (int i = 0; i < request.repetitions; ++i) {
    run_umat(umat, request, peer);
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
  app.add_option("--cmname", request.cmname, "CMNAME")
      ->capture_default_str()
      ->check([](const std::string& text) {
        return text.size() > cmname_length ? fmt::format("over {} characters", cmname_length) : "";
      });
  app.add_flag("--c-string", request.cmname_ends_in_nul, "Pad CMNAME with NUL, not with blanks");
  app.add_option("--props", request.props, "PROPS, with commas between")->delimiter(',');
  app.add_option("--statev", request.statev, "STATEV at the start, likewise")->delimiter(',');
  app.add_option("--nstatv", request.nstatv, "NSTATV, if zeros follow the values of --statev")
      ->check(CLI::Range(0, 1'000'000));
  app.add_flag("--compression-positive", request.compression_positive,
               "The UMAT does not take tension as positive, as Abaqus does");
  app.add_option("--stress-unit", request.stress_unit, "The UMAT's unit in kPa: 1000 for MPa")
      ->capture_default_str()
      ->check(CLI::Range(1e-9, 1e9));
  app.add_option("--repetitions", request.repetitions, "Passes along the path; the best counts")
      ->capture_default_str()
      ->check(CLI::Range(1, 100'000));
  app.add_option("--json", request.json, "Also write the results to this file");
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
  const auto scores = clayplane::compare(request);
  clayplane::print_table(request, scores);
  if (!request.json.empty()) clayplane::write_json(request, scores);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return dynamic_cast<const clayplane::InputError*>(&error) != nullptr ? 2 : 1;
}
