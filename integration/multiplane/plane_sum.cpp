#include "integration/multiplane/plane_sum.hpp"

#include <algorithm>

#include "planes/orientations.hpp"

namespace clayplane {
namespace {

/// Some 10 microseconds of work: several times what it costs to wake a team of threads.
constexpr std::size_t chunk_planes = 1024;
constexpr std::size_t most_chunks = (most_orientations + chunk_planes - 1) / chunk_planes;

void sum_chunks(SweepKernel kernel, const Sweep& sweep, PlaneThreads threads, SweepSums& sums) {
  const std::size_t chunks = (sweep.end + chunk_planes - 1) / chunk_planes;
  SweepSums parts[most_chunks];
  auto sweep_chunk = [&](std::size_t chunk) {
    Sweep part = sweep;
    part.begin = chunk * chunk_planes;
    part.end = std::min(sweep.end, part.begin + chunk_planes);
    parts[chunk] = {};  // a kernel leaves out the sums that its planes do not need
    kernel(part, parts[chunk]);
  };
  const int team = std::min(threads.count, static_cast<int>(sweep.end / chunk_planes));
  if (team > 1) {
    threads.run(
        team, chunks,
        [](void* task, std::size_t chunk) { (*static_cast<decltype(sweep_chunk)*>(task))(chunk); },
        &sweep_chunk);
  } else {
    for (std::size_t chunk = 0; chunk < chunks; ++chunk) sweep_chunk(chunk);
  }

  sums = {};
  for (std::size_t chunk = 0; chunk < chunks; ++chunk) {
    for (std::size_t s = 0; s < FullSlots::size; ++s) sums.values[s] += parts[chunk].values[s];
  }
}

}  // namespace

void sum_planes(SweepKernel kernel, const Sweep& sweep, PlaneThreads threads, SweepSums& sums) {
  if (sweep.end <= chunk_planes) return kernel(sweep, sums);
  sum_chunks(kernel, sweep, threads, sums);
}

}  // namespace clayplane
