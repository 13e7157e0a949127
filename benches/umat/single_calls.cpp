#include "benches/umat/single_calls.hpp"

#include <algorithm>
#include <ctime>
#include <functional>
#include <random>

#include "apps/hosts/block.hpp"
#include "apps/hosts/mgis.hpp"
#include "benches/umat/umat_point.hpp"
#include "tests/support/cam_clay_path.hpp"

namespace clayplane {
namespace {

using Standard = testing::StandardWorkload;

constexpr std::array<const char*, 4> tangent_words{"none", "elastic", "continuum", "consistent"};
constexpr int increments_before_the_turn = 100;

struct Clay {
  const char* label;
  const char* model;
  const char* preset;
  Settings settings;
  int turns;  ///< enough for a millisecond
};

std::vector<Clay> timed_clays() {
  Settings cam_clay = Standard::material().parameters();
  cam_clay["e0"] = Standard::e0;
  return {{"Cam-clay", "cam_clay", "", cam_clay, 1000},
          {"Double surface", "double_surface", "black", {}, 200},
          {"Bounding surface", "bounding_surface", "boston_blue", {}, 200},
          {"Coupled anisotropy", "coupled_anisotropy", "kaolin", {{"ocr", 1.0}}, 200},
          {"Multi-plane", "multiplane", "ariake", {}, 20},
          {"with 9 % cement", "multiplane", "ariake", {{"cement", 9.0}}, 20}};
}

/// The processor's time for one of `calls`, so that other programs count for little.
template <class Work>
double nanoseconds_each(int calls, const Work& work) {
  const std::clock_t start = std::clock();
  work();
  return 1e9 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / calls;
}

Umat umat_of(void* routine, const Clay& clay, const char* tangent) {
  Settings settings = clay.settings;
  settings["tangent"] = tangent;
  hosts::MaterialBlock block = hosts::material_block(clay.model, clay.preset, settings);
  // An older build does not know the last parameters. They are left to their defaults.
  for (auto defaults = default_values(block.model->parameters);
       !defaults.empty() && defaults.back() == block.props.back(); defaults.pop_back()) {
    block.props.pop_back();
  }
  return {.routine = routine,
          .props = block.props,
          .statev = std::vector<double>(block.state_variables)};
}

UmatPoint strained_point(const Umat& umat, int increments) {
  UmatPoint point(umat, Standard::initial().stress);
  for (int i = 0; i < increments; ++i) point.advance(Standard::increment);
  return point;
}

double straight_call(const Umat& umat, const Clay& /*clay*/) {
  UmatPoint point = strained_point(umat, 0);
  point.advance({});  // sets it up, and makes the engine
  return nanoseconds_each(Standard::increments, [&] {
    for (int i = 0; i < Standard::increments; ++i) point.advance(Standard::increment);
  });
}

/// Ten times the straight increment d, turned: 10 (d + 3e-5 N), with N standard normal.
double turning_call(const Umat& umat, const Clay& clay) {
  std::mt19937_64 generator(1);
  std::normal_distribution<double> normal;
  std::vector<Vector6> turns(clay.turns);
  for (Vector6& turn : turns) {
    for (std::size_t i = 0; i < 6; ++i)
      turn[i] = 10 * (Standard::increment[i] + 3e-5 * normal(generator));
  }
  std::vector<UmatPoint> points(turns.size(), strained_point(umat, increments_before_the_turn));
  return nanoseconds_each(clay.turns, [&] {
    for (std::size_t i = 0; i < turns.size(); ++i) points[i].advance(turns[i]);
  });
}

/// The standard workload on ModCamClay_semiExpl_absP, with its consistent tangent.
double straight_mfront_call(void* routine) {
  constexpr double volume = 1 + Standard::e0;
  constexpr double p0 = Standard::p0;
  const Vector6 properties{Standard::nu, Standard::slope, Standard::kappa, Standard::lambda,
                           p0,           volume};
  struct State {
    Vector6 strain{};
    Vector6 stress{-p0, -p0, -p0};
    /// The elastic strain, the plastic strain's size, pc, its volume part, the specific volume.
    std::array<double, 10> variables{0, 0, 0, 0, 0, 0, 0, p0, 0, volume};
  } start, end;
  double unused = 1;
  const auto view = [&](State& state) -> hosts::MgisState {
    return {state.strain.data(),
            state.stress.data(),
            &unused,
            properties.data(),
            state.variables.data(),
            &unused,
            &unused,
            &unused};
  };
  Matrix6 stiffness{};
  double time_step_factor = 1;
  hosts::MgisData data{nullptr, 1,           stiffness.data(), &time_step_factor,
                       &unused, view(start), view(end)};
  const double time = nanoseconds_each(Standard::increments, [&] {
    for (int i = 0; i < Standard::increments; ++i, start = end) {
      for (std::size_t c = 0; c < 3; ++c) end.strain[c] -= Standard::increment[c];
      stiffness[0] = 4;
      reinterpret_cast<hosts::MgisBehaviour*>(routine)(&data);
    }
  });
  const Vector6& s = end.stress;
  if (Standard::error(-end.strain[0], -(s[0] + s[1] + s[2]) / 3, s[1] - s[0]) < 1e-2) return time;
  throw std::runtime_error("MFront's Cam-clay did not follow the closed form");
}

struct Timed {
  std::function<double()> pass;
  double least = infinity;
};

struct Row {
  std::string label;
  std::vector<Timed> cells;
};

Row row_of(const CallLibraries& libraries, const Clay& clay, bool turning) {
  const auto call = turning ? turning_call : straight_call;
  Row row{fmt::format("{:<20}{:<9}", clay.label, turning ? "turning" : "straight")};
  const auto add = [&](const std::string& library, const char* tangent) {
    row.cells.push_back(
        {[clay, call, umat = umat_of(load_symbol(library, "umat_"), clay, tangent)] {
          return call(umat, clay);
        }});
  };
  for (const char* tangent : tangent_words) add(libraries.own, tangent);
  if (!libraries.baseline.empty()) add(libraries.baseline, "consistent");
  if (!libraries.mfront.empty() && !turning && std::string_view(clay.model) == "cam_clay") {
    void* routine = load_symbol(libraries.mfront, "ModCamClay_semiExpl_absP_Tridimensional");
    row.cells.push_back({[routine] { return straight_mfront_call(routine); }});
  }
  return row;
}

void print_row(const Row& row) {
  const double consistent = row.cells[tangent_words.size() - 1].least;
  fmt::print("{}", row.label);
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    fmt::print("{:>11.0f}", row.cells[i].least);
    if (i >= tangent_words.size()) fmt::print("{:>7.1f}", row.cells[i].least / consistent);
  }
  fmt::print("\n");
}

}  // namespace

void time_single_calls(const CallLibraries& libraries, int repetitions) {
  fmt::print("{:<29}", fmt::format("ns a call, best of {}", repetitions));
  for (const char* tangent : tangent_words) fmt::print("{:>11}", tangent);
  if (!libraries.baseline.empty()) fmt::print("{:>11}{:>7}", "baseline", "gain");
  if (!libraries.mfront.empty()) fmt::print("{:>11}{:>7}", "MFront", "gain");
  fmt::print("\n");
  std::vector<Row> rows;
  for (const Clay& clay : timed_clays()) {
    for (const bool turning : {false, true}) rows.push_back(row_of(libraries, clay, turning));
  }
  // The whole table takes turns, since a shared core can be slow for longer than a row takes.
  for (int repetition = 0; repetition < repetitions; ++repetition) {
    for (Row& row : rows) {
      for (Timed& cell : row.cells) cell.least = std::min(cell.least, cell.pass());
    }
  }
  for (const Row& row : rows) print_row(row);
}

}  // namespace clayplane
