// Usage: clayplane_robustness [PATHS [PATHS_WITH_PLANES]]     (default: 1000000 20000)
//
// Takes each model along random paths: any preset, p from 10 to 1000 kPa, OCR from 1 to 20, five
// legs of up to 2 % strain, mostly shear, each in one increment. Prints how the paths ended, and
// fails if a number is not finite or 0.1 % or more of them end for numerical reasons.
#include <fmt/core.h>

#include <chrono>
#include <map>
#include <mutex>

#include "clayplane/error.hpp"
#include "integration/batch/points.hpp"
#include "integration/batch/scheduler.hpp"
#include "tests/support/samples.hpp"

namespace clayplane {
namespace {

using Counts = std::map<std::string_view, std::size_t>;

constexpr std::string_view not_finite = "not finite";

/// Gives a point a random start; draws again for as long as the start is impossible.
void start_somewhere(Points& points, std::size_t point, const std::vector<testing::Sample>& presets,
                     testing::Dice& dice, double* workspace, Counts& counts) {
  while (true) {
    const Material& material =
        presets[static_cast<std::size_t>(dice.uniform() * presets.size())].material;
    InitialState initial = InitialState::isotropic(dice.log_uniform(10, 1000));
    initial.ocr = dice.log_uniform(1, 20);
    try {
      return points.start(point, material, initial, workspace);
    } catch (const InputError&) {
      ++counts["(starts refused and drawn again)"];
    }
  }
}

Counts run_group(const Engine& engine, const std::vector<testing::Sample>& presets,
                 std::size_t size, std::uint64_t seed) {
  Counts counts;
  testing::Dice dice(seed);
  Points points(engine, size);
  Buffer workspace(engine.workspace_size());
  for (std::size_t i = 0; i < size; ++i)
    start_somewhere(points, i, presets, dice, workspace.data(), counts);

  std::vector<Status> endings(size, Status::ok);
  std::vector<Vector6> strains(size);
  for (int leg = 0; leg < 5; ++leg) {
    for (std::size_t i = 0; i < size; ++i) {
      strains[i] = dice.mostly_shear(dice.uniform(0, 0.02));
      if (endings[i] != Status::ok) strains[i] = {};
    }
    Job job = points.job(0, size);
    job.increments = strains[0].data();
    job.workspace = workspace.data();
    engine.advance(job);
    points.swap_states();
    for (std::size_t i = 0; i < size; ++i) endings[i] = std::max(endings[i], points.status[i]);
  }

  std::vector<double> state(engine.state_size());
  for (std::size_t i = 0; i < size; ++i) {
    points.committed.read(i, state);
    const bool finite = std::all_of(state.begin(), state.end(), is_finite<double>);
    ++counts[finite ? name(endings[i]) : not_finite];
  }
  return counts;
}

bool passes(const ModelDescription& model, std::size_t paths) {
  const auto started = std::chrono::steady_clock::now();
  const std::vector<testing::Sample> presets = testing::presets_of(model);
  const Engine engine(presets.front().material, {});
  const std::size_t group = engine.planes() != nullptr ? 8 : 1024;
  Counts counts;
  std::mutex mutex;
  Scheduler({}).for_each((paths + group - 1) / group, [&](std::size_t index, std::size_t) {
    const Counts part = run_group(engine, presets, std::min(group, paths - index * group), index);
    const std::lock_guard lock(mutex);
    for (const auto& [ending, count] : part) counts[ending] += count;
  });

  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - started;
  fmt::print("{}: {} paths in {:.0f} s\n", model.name, paths, time.count());
  for (const auto& [ending, count] : counts) fmt::print("  {:>8} {}\n", count, ending);
  const std::size_t numerical =
      counts[name(Status::no_convergence)] + counts[name(Status::too_many_substeps)];
  return counts[not_finite] == 0 && 1000 * numerical < std::max<std::size_t>(paths, 1);
}

}  // namespace
}  // namespace clayplane

int main(int argc, char** argv) try {
  const std::size_t paths = argc > 1 ? std::stoul(argv[1]) : 1'000'000;
  const std::size_t paths_with_planes = argc > 2 ? std::stoul(argv[2]) : 20'000;
  bool passed = true;
  for (const clayplane::ModelDescription* model : clayplane::all_models()) {
    passed &= clayplane::passes(*model, model->plane_state.empty() ? paths : paths_with_planes);
  }
  return passed ? 0 : 1;
} catch (const std::logic_error&) {
  std::fputs("Usage: clayplane_robustness [PATHS [PATHS_WITH_PLANES]]\n", stderr);
  return 2;
}
