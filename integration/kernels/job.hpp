// The plain data that crosses from baseline code into a kernel.
#pragma once

#include <cstddef>

#include "clayplane/status.hpp"
#include "clayplane/types.hpp"
#include "core/scalar.hpp"

namespace clayplane {

/// Points of a continuum model are stored in blocks of this many, variable by variable.
inline constexpr std::size_t block_lanes = 16;

/// Where slot 0 of a point lies in such an array. `lanes` is a power of two.
CLAYPLANE_INLINE std::size_t blocked_offset(std::size_t point, std::size_t slots,
                                            std::size_t lanes = block_lanes) {
  const std::size_t place = point & (lanes - 1);
  return (point - place) * slots + place;
}

/// What one update under mixed control did to a point.
struct Progress {
  Vector6 strain{};    ///< the strain increment taken
  double reached = 0;  ///< the fraction of the increment done: 1 unless it failed
  double peak_q = 0;   ///< the largest q at the end of a substep,
  double peak_at = 0;  ///< and the fraction of the increment at which it came
  double work = 0;     ///< the integral of stress : strain, kPa
};

/// Told of each accepted substep of a model with planes.
struct SubstepObserver {
  void (*notify)(void* context, std::size_t point, const double* state) = nullptr;
  void* context = nullptr;
};

/// Where an accepted substep under mixed control has led.
struct SubstepEnd {
  Vector6 stress{};
  Vector6 strain{};  ///< since the start of the increment
  double done = 0;   ///< the fraction of the increment
};

/// Told of each of those, for any model.
struct PathObserver {
  void (*notify)(void* context, std::size_t point, const SubstepEnd& end) = nullptr;
  void* context = nullptr;
};

/// Threads that one large point may spread its planes over. The caller brings the means of running
/// them, so that a library for single points needs no thread runtime.
struct PlaneThreads {
  int count = 1;
  /// Calls task(context, i) for each i under `tasks`. Null for one thread.
  void (*run)(int count, std::size_t tasks, void (*task)(void*, std::size_t),
              void* context) = nullptr;
};

/// Points [begin, end) of some arrays. With L = Engine::lanes(), slot s of point i in a blocked
/// array of n slots is at (i / L) L n + s L + i % L. `begin` is a multiple of L, and blocked arrays
/// are padded to whole blocks.
struct Job {
  std::size_t begin = 0;
  std::size_t end = 0;

  const double* constants = nullptr;  ///< blocked
  bool shared_constants = false;      ///< one block of constants serves every point
  const double* from = nullptr;       ///< blocked states
  double* to = nullptr;               ///< blocked states; must not overlap `from`
  Status* status = nullptr;           ///< one a point

  /// Six a point: strain increments, or the right-hand sides of the controls.
  const double* increments = nullptr;
  /// Optional, blocked, six slots: receives the strain increments taken.
  double* strains = nullptr;
  /// Optional, and only where all strains are given: receives the consistent tangents, row-major,
  /// that of point i from 36 i on. A point that fails, or has no increment, gets its elastic
  /// stiffness. Asking for them changes no state.
  double* tangents = nullptr;

  /// Null if all strains are given. The fields down to `observer` need controls.
  const Control* controls = nullptr;
  bool shared_control = false;   ///< one control serves every point
  Progress* progress = nullptr;  ///< optional, one a point
  /// A failed point is left where it failed, not where it started.
  bool keep_partial = false;
  PathObserver path;
  SubstepObserver observer;

  /// Engine::workspace_size() doubles that no other thread uses.
  double* workspace = nullptr;
  PlaneThreads plane_threads;
};

/// The same for every job of an Engine.
struct KernelSettings {
  double tolerance = 0;
};

}  // namespace clayplane
