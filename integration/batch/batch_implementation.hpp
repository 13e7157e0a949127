#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "clayplane/batch.hpp"
#include "integration/batch/points.hpp"
#include "integration/batch/scheduler.hpp"

namespace clayplane {

struct Batch::Implementation {
  /// Makes room for the points, but does not start them.
  Implementation(std::vector<Material> all_materials, std::size_t size, const Options& options);

  using Chunk = std::function<void(std::size_t begin, std::size_t end, double* workspace)>;
  /// Covers the points with chunks, on all threads.
  void for_chunks(const Chunk& chunk) const;

  /// Writes the first six slots of each point as a row.
  void read_tensors(const BlockedArray& array, double* out) const;

  std::size_t update(const Control* control, std::span<const double> increments);

  [[nodiscard]] const Material& material(std::size_t point) const {
    return materials[materials.size() == 1 ? 0 : point];
  }
  /// The trial states if there is a trial, else the committed ones.
  [[nodiscard]] const BlockedArray& current() const {
    return phase == Phase::trial ? points.trial : points.committed;
  }

  enum class Phase : std::uint8_t {
    plain,      ///< no update to refer to
    trial,      ///< points.trial is the result of an update from points.committed
    committed,  ///< points.committed is the result of an update from points.trial
  };

  std::vector<Material> materials;
  Points points;
  BlockedArray strains;  ///< of the last update
  Buffer strain_rows;    ///< the same, as a job takes them; only while tangents are computed
  Phase phase = Phase::plain;
  /// A solver that asked for the consistent tangent of one update will ask for that of the next,
  /// and it costs less along with the update than after it.
  bool wants_tangents = false;
  bool has_tangents = false;  ///< `tangents` are those of the last update
  Buffer tangents;
  Scheduler scheduler;
  mutable std::vector<Buffer> workspaces;  ///< one a thread, sized on first use
};

}  // namespace clayplane
