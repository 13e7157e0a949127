#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "clayplane/material.hpp"
#include "clayplane/types.hpp"
#include "core/model.hpp"
#include "integration/kernels/job.hpp"

namespace clayplane {

inline constexpr Range tolerance_range = Range::closed(1e-12, 1e-2);

/// How the planes of a point are summed.
enum class Symmetry : std::uint8_t {
  none,
  /// One plane stands for each ring about axis 1. Only for stress, loading and fabric that are
  /// all symmetric about that axis. It changes nothing for a continuum model.
  axial,
};

/// A model bound to its kernel, tolerance and orientation set. It holds no points and never
/// changes, so threads share one. Making one with planes takes milliseconds; copying it is cheap.
class Engine {
 public:
  /// Of `parameters` only the number of orientations counts. Throws InputError for bad options.
  Engine(const ModelDescription& model, const Parameters& parameters, const Options& options,
         Symmetry symmetry = Symmetry::none);
  Engine(const Material& material, const Options& options, Symmetry symmetry = Symmetry::none);

  [[nodiscard]] const ModelDescription& model() const { return *model_; }
  /// With `isa` and `threads` resolved.
  [[nodiscard]] const Options& options() const { return options_; }
  /// Null for a continuum model.
  [[nodiscard]] const OrientationSet* planes() const { return planes_.get(); }
  /// Whether this engine can advance a point of that material.
  [[nodiscard]] bool serves(const ModelDescription& model, const Parameters& parameters) const;
  [[nodiscard]] bool serves(const Material& material) const {
    return serves(description_of(material), parameters_of(material));
  }

  /// Points in a block of storage: block_lanes, or 1 for a model with planes.
  [[nodiscard]] std::size_t lanes() const { return planes_ ? 1 : block_lanes; }
  [[nodiscard]] std::size_t constant_count() const { return model_->constant_count; }
  [[nodiscard]] std::size_t state_size() const { return state_size_; }
  /// Doubles of scratch that one thread needs for any call below.
  [[nodiscard]] std::size_t workspace_size() const;
  /// Room in a workspace for a plain state, which no call below touches.
  [[nodiscard]] std::span<double> spare_state(double* workspace) const;

  /// Fills the plain state of one point whose constants are derived. The observer sees the
  /// starting state and each substep on the way to the initial stress. Throws InputError; allocates
  /// only then.
  void start(const Parameters& parameters, const InitialState& initial,
             std::span<const double> constants, std::span<double> state, double* workspace,
             SubstepObserver observer = {}) const;

  void advance(const Job& job) const noexcept { kernel_->advance(settings_, job); }

  /// Advances one plain point by a strain increment. `to` must not overlap `from.state`.
  Status advance(PointView from, const Vector6& strain, std::span<double> to,
                 double* workspace) const noexcept;

  /// The tangent of one plain point that `strain` took from `before` to `after`.
  Matrix6 tangent(Tangent kind, PointView before, const Vector6& strain,
                  std::span<const double> after, double* workspace) const noexcept;

  /// Writes 36 values a point to `out`, for the points of a job that has been advanced, with
  /// `job.increments` as the strains taken.
  void tangents(Tangent kind, const Job& job, double* out) const noexcept;

 private:
  [[nodiscard]] std::size_t kernel_workspace_size() const;
  /// Completes a job for one plain point, and runs it.
  [[nodiscard]] Status advance_lone(PointView from, std::span<double> to, Job job) const noexcept;
  std::array<Vector6, 12> nudged_stresses(PointView before, const Vector6& strain, double nudge,
                                          double* workspace) const noexcept;

  const ModelDescription* model_;
  Options options_;
  std::shared_ptr<const OrientationSet> planes_;
  std::size_t orientations_ = 0;
  std::size_t state_size_ = 0;
  const Kernel* kernel_ = nullptr;
  const Kernel* lone_kernel_ = nullptr;
  KernelSettings settings_;
};

}  // namespace clayplane
