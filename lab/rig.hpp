#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/buffer.hpp"
#include "integration/points.hpp"
#include "lab/row.hpp"

namespace clayplane {

/// Points under mixed control that advance together, a step each.
struct Rig {
  Rig(const Engine& engine, std::size_t count, int threads_for_planes)
      : points(engine, count),
        gauge(points),
        controls(count),
        increments(6 * count),
        progress(count),
        workspace(engine.workspace_size()),
        plane_threads(threads_for_planes) {}
  Rig(const Rig&) = delete;
  Rig& operator=(const Rig&) = delete;

  /// The right-hand side of a point's control. All zeros leave the point alone.
  [[nodiscard]] std::span<double, 6> increment(std::size_t point) {
    return std::span<double, 6>(&increments[6 * point], 6);
  }

  /// Advances and commits points [begin, end); the states of those outside are lost. A point that
  /// fails stays where it failed.
  void advance(std::size_t begin, std::size_t end, SubstepObserver observer = {}) {
    Job job = points.job(begin - begin % points.engine.lanes(), end);
    job.increments = increments.data();
    job.controls = controls.data();
    job.progress = progress.data();
    job.keep_partial = true;
    job.observer = observer;
    job.workspace = workspace.data();
    job.plane_threads = plane_threads;
    points.engine.advance(job);
    points.swap_states();
  }

  /// Undoes the last advance() for one point.
  void take_back(std::size_t point) { points.committed.copy_row(point, points.trial); }

  Points points;
  Gauge gauge;
  std::vector<Control> controls;
  std::vector<double> increments;
  std::vector<Progress> progress;
  Buffer workspace;
  int plane_threads;
};

}  // namespace clayplane
