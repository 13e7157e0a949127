// The first guess of a substep: the path so far, continued as a parabola.
#pragma once

#include "integration/multiplane/increment.hpp"
#include "integration/multiplane/plane_point.hpp"

namespace clayplane::multiplane {

/// Sizes are fractions of the increment.
template <int N>
class Predictor {
 public:
  /// Reads the path that the point has stored, as far as the increment goes on along it.
  Predictor(const PlanePoint<N>& point, const Increment<N>& increment) {
    const Coordinates<N> path = stored<N>(point.shared.next_strain);
    const auto along_path = [&](const Change<N>& change) { return change.strain.dot(path); };

    // Past a peak a falling stress could be softening or unloading. It is unloading.
    if (!increment.is_driven_by_stress() ||
        along_path(increment.under(point.elastic_stiffness())) > 0) {
      const auto [slope, curvature] =
          increment.respond(stored<N>(point.shared.stiffness), stored<N>(point.shared.curvature));
      if (along_path(slope) > 0) {
        slope_ = slope;
        const double length = slope.strain.norm();
        if (along_path(slope) < least_cosine * length * path.norm()) return;
        allowed_ = path.norm() / length;
        curvature_ = square(1 / allowed_) * curvature;
        return;
      }
    }
    slope_ = increment.under(point.elastic_stiffness());
  }

  /// Whether there is no path to continue, so that only the slope is known.
  [[nodiscard]] bool turns() const { return allowed_ == 0; }
  /// The size that the error allowed along the path.
  [[nodiscard]] double allowed() const { return allowed_; }
  /// Over the whole increment.
  [[nodiscard]] const Change<N>& slope() const { return slope_; }

  [[nodiscard]] Change<N> forecast(double size) const {
    return size * slope_ + square(size) * curvature_;
  }
  /// The slope at the end of that forecast, times its size.
  [[nodiscard]] Change<N> end_rate(double size) const {
    return size * slope_ + (2 * square(size)) * curvature_;
  }

  /// Takes the parabola through a rejected first substep after a turn, for a shorter try.
  void interpolate(double size, const Change<N>& solution, const Change<N>& end_slope) {
    if (!turns()) return;
    curvature_ = curvature_of(size, solution, end_slope);
    slope_ = end_slope - (2 * size) * curvature_;
  }

  /// Goes on from an accepted substep. The next may have the size `allowed`.
  void advance(double size, const Change<N>& solution, const Change<N>& end_slope, double allowed) {
    if (turns()) {
      curvature_ = curvature_of(size, solution, end_slope);
    } else if (size > sliver * allowed_) {
      // By the slope at the start, so that whatever the slopes leave out is made up for.
      curvature_ = (1 / square(size)) * (solution - size * slope_);
    }
    slope_ = end_slope;
    allowed_ = allowed;
  }
  /// After a kink, which no parabola continues.
  void forget_curvature() { curvature_ = {}; }

  /// Leaves the path for the next increment.
  void store(SharedState& shared) const {
    stored<N>(shared.next_strain) = allowed_ * slope_.strain;
    stored<N>(shared.curvature) =
        square(allowed_) * (curvature_.stress - stored<N>(shared.stiffness) * curvature_.strain);
  }

 private:
  /// Beyond this turn, of 18 degrees, too many planes unload for the stored path to say much.
  static constexpr double least_cosine = 0.95;
  /// The curvature of a substep this much shorter than it might have been is mostly noise.
  static constexpr double sliver = 0.05;

  static Change<N> curvature_of(double size, const Change<N>& solution,
                                const Change<N>& end_slope) {
    return (1 / square(size)) * (size * end_slope - solution);
  }

  Change<N> slope_;
  Change<N> curvature_;
  double allowed_ = 0;
};

}  // namespace clayplane::multiplane
