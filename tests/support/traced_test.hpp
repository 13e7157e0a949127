// A multi-plane point that is followed by a tracer.
#pragma once

#include <cmath>

#include "core/angles.hpp"
#include "integration/batch/points.hpp"
#include "integration/multiplane/tracing.hpp"
#include "tests/support/local.hpp"
#include "tests/support/paths.hpp"

namespace clayplane::testing {

inline Material ariake(double cement, Settings more = {}) {
  more.emplace("cement", cement);
  return Material("multiplane", "ariake", more);
}

/// Increments from an isotropic start, with their peak and with traced planes in the 1-2 section.
/// Those are numbered after the planes that are summed.
class TracedTest {
 public:
  TracedTest(const Material& material, const InitialState& initial, const Control& control,
             const Vector6& change, const std::vector<double>& angles = {},
             Symmetry symmetry = Symmetry::none)
      : points_(Engine(material, {}, symmetry), 1), workspace_(points_.engine.workspace_size()) {
    std::vector<Vector3> normals;
    normals.reserve(angles.size());
    for (const double angle : angles) {
      normals.push_back(
          {std::cos(angle * radians_per_degree), std::sin(angle * radians_per_degree), 0});
    }
    if (!angles.empty())
      tracer_ = make_tracer(points_.engine, material, points_.engine.planes(), normals);
    points_.start(0, material, initial, workspace_.data(), observer_for(tracer_));
    first_void_ratio = void_ratio();
    if (tracer_) tracer_->zero_strains();
    load(control, change);
  }

  void load(const Control& control, const Vector6& change) {
    Job job = points_.job(0, 1);
    job.increments = change.data();
    job.controls = &control;
    job.progress = &progress;
    job.observer = observer_for(tracer_);
    job.workspace = workspace_.data();
    points_.engine.advance(job);
    EXPECT_EQ(name(points_.status[0]), "ok");
    points_.swap_states();
    peak_q = std::max(peak_q, progress.peak_q);
  }

  [[nodiscard]] Tensor<double> stress() const { return tensor_at(points_.committed.data()); }
  [[nodiscard]] double p() const { return mean(stress()); }
  [[nodiscard]] double q() const { return 1.5 * (stress()[0] - p()); }
  [[nodiscard]] double void_ratio() const { return points_.committed.at(0, void_ratio_slot); }
  [[nodiscard]] std::size_t summed() const { return points_.engine.planes()->size(); }

  /// One of the arrays of PlaneState, as the point holds it.
  [[nodiscard]] std::span<const double> stored(std::size_t array) const {
    const std::size_t padded = points_.engine.planes()->arrays().padded;
    return {points_.committed.data() + multiplane::shared_slots + array * padded, summed()};
  }
  [[nodiscard]] double most_slip() const { return std::ranges::max(stored(0)); }
  [[nodiscard]] double least_cohesion() const { return std::ranges::min(stored(1)); }

  [[nodiscard]] PlaneReading reading(std::size_t plane) const {
    return tracer_ ? tracer_->read(plane, 1).at(0) : PlaneReading{};
  }
  [[nodiscard]] double local(std::size_t plane, std::string_view quantity) const {
    return clayplane::local(reading(plane), quantity);
  }

  Progress progress;  ///< of the last increment
  double peak_q = 0;
  double first_void_ratio = 0;

 private:
  Points points_;
  Buffer workspace_;
  std::optional<PlaneTracer> tracer_;
};

}  // namespace clayplane::testing
