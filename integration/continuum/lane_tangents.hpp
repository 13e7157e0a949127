// Consistent tangents on the way: of a vector of points, or of a lone point. The first entry of a
// tangent is NaN where the derivatives do not give it.
#pragma once

#include <cstddef>

#include "integration/continuum/sensitivity.hpp"

namespace clayplane {

/// Follows a vector of points of type Wide. The derivatives need so many registers that they go
/// one register of points, T, at a time.
template <class Model, class Wide, class T>
class LaneTangents {
 public:
  using Vector = Lanes<Model, Wide, StrainDrive<Wide>>;

  /// A lane that is `done` already has no increment to differentiate by.
  [[gnu::noinline]] void start(const Wide& done) {
    for (std::size_t r = 0; r < registers; ++r) {
      parts_[r].clear(6);
      parts_[r].give_up(part_of<T>(done, r) > 0.0);
    }
  }

  [[gnu::noinline]] void substep(Vector& lanes, double tolerance) {
    TakenSubstep<Model, Wide> taken;
    explicit_substep(lanes, tolerance, &taken);
    for (std::size_t r = 0; r < registers; ++r) {
      SubstepDerivative<Model, T>(lanes, taken, r, parts_[r]).carry(tolerance);
    }
  }

  CLAYPLANE_INLINE void copy_lane(std::size_t to, const LaneTangents& source, std::size_t from) {
    clayplane::copy_lane<T>(parts_[to / width], to % width, source.parts_[from / width],
                            from % width);
  }

  /// Writes the tangent of each lane i of `ended` to place_of(i).
  template <class PlaceOf>
  CLAYPLANE_INLINE void write(unsigned ended, const PlaceOf& place_of) {
    mark_gaps();
    for (; ended != 0; ended &= ended - 1) {
      const std::size_t i = __builtin_ctz(ended);
      write_lane(i, place_of(i));
    }
  }

  /// The same for all lanes, one tangent after another.
  [[gnu::noinline]] void write_all(double* tangents) {
    mark_gaps();
    for (std::size_t r = 0; r < registers; ++r) {
      T entries[36];
      CLAYPLANE_UNROLL
      for (std::size_t n = 0; n < 36; ++n) entries[n] = parts_[r].passes[n % 6][n / 6];
      store_rows(tangents + 36 * width * r, entries);
    }
  }

 private:
  static constexpr std::size_t width = lane_count<T>;
  static constexpr std::size_t registers = lane_count<Wide> / width;

  [[gnu::noinline]] void mark_gaps() {
    for (Sensitivity<Model, T>& part : parts_) {
      T sum = part.gap;
      for (const auto& pass : part.passes) {
        sum += (pass[0] + pass[1] + pass[2]) + (pass[3] + pass[4] + pass[5]);
      }
      part.passes[0][0] = select(is_finite(sum), part.passes[0][0], T(no_derivative));
    }
  }

  [[gnu::noinline]] void write_lane(std::size_t index, double* tangent) const {
    const Sensitivity<Model, T>& part = parts_[index / width];
    CLAYPLANE_UNROLL
    for (std::size_t n = 0; n < 36; ++n)
      tangent[n] = lane(part.passes[n % 6][n / 6], index % width);
  }

  Sensitivity<Model, T> parts_[registers];
};

/// Advances the one plain point of a job by a given strain. Its substeps are the scalar kernel's,
/// and the lanes of T hold the six directions of its tangent.
template <class Model, class T>
void advance_lone_point(const KernelSettings& settings, const Job& job) noexcept {
  constexpr std::size_t width = lane_count<T>;
  Lanes<Model, double, StrainDrive<double>> point;
  __builtin_memcpy(point.constants, job.constants, sizeof point.constants);
  __builtin_memcpy(point.state, job.from, sizeof point.state);
  __builtin_memcpy(point.drive.increment, job.increments, sizeof point.drive.increment);
  point.substeps = Substeps<double>::fresh();
  point.substeps.screen(point.drive.increment);

  const bool follows = job.tangents != nullptr && point.substeps.running();
  Sensitivity<Model, T> carried;
  if (follows) carried.clear(StrainDirections<T, true>::pass_count);
  while (point.substeps.running()) {
    TakenSubstep<Model, double> taken;
    leave_vector_code();
    explicit_substep(point, settings.tolerance, follows ? &taken : nullptr);
    if (follows) SubstepDerivative<Model, T>(point, taken, 0, carried).carry(settings.tolerance);
  }

  *job.status = static_cast<Status>(point.substeps.status);
  const bool succeeded = *job.status == Status::ok;
  __builtin_memcpy(job.to, succeeded ? point.state : job.from, sizeof point.state);
  if (job.tangents == nullptr) return leave_vector_code();
  bool is_whole = follows && succeeded;
  if (is_whole) {
    T sum = carried.gap;
    CLAYPLANE_UNROLL
    for (std::size_t n = 0; n < 36; ++n) {
      const T& derivatives = carried.passes[n % 6 / width][n / 6];
      job.tangents[n] = lane(derivatives, n % 6 % width);
      if (n % 6 % width == 0) sum += derivatives;
    }
    is_whole = all(is_finite(sum));
  }
  if (!is_whole) job.tangents[0] = no_derivative;
  leave_vector_code();
}

}  // namespace clayplane
