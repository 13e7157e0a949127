// The three tangents of an Engine.
//
// The consistent one is found by central differences of the whole update, with the twelve perturbed
// increments in the lanes of one block. They take the same substeps as the update did, because
// substep sizes come from a ladder (see step_factor), unless one of them tips a decision. That
// shows as a mismatch between the forward and the backward difference, and another nudge is
// tried.
#include <algorithm>
#include <cmath>

#include "integration/engine.hpp"
#include "integration/lone_block.hpp"

namespace clayplane {
namespace {

/// Under this the nudges would change the increment's direction.
constexpr double least_increment = 3e-8;

double largest(const Vector6& v) {
  double size = 0;
  for (const double x : v) size = std::max(size, std::abs(x));
  return size;
}

}  // namespace

/// Copy 2 j has strain j nudged up and copy 2 j + 1 down; a copy that fails has a NaN stress.
std::array<Vector6, 12> Engine::nudged_stresses(PointView before, const Vector6& strain,
                                                double nudge, double* workspace) const noexcept {
  std::array<Vector6, 12> strains;
  for (std::size_t copy = 0; copy < 12; ++copy) {
    strains[copy] = strain;
    strains[copy][copy / 2] += copy % 2 == 0 ? nudge : -nudge;
  }
  std::array<Vector6, 12> stresses;
  std::array<Status, 12> statuses;
  if (planes_) {
    const std::span<double> after(workspace + kernel_workspace_size(), state_size_);
    for (std::size_t copy = 0; copy < 12; ++copy) {
      statuses[copy] = advance(before, strains[copy], after, workspace);
      std::copy_n(after.begin(), 6, stresses[copy].begin());
    }
  } else {
    LoneBlock block(before, block_lanes);
    Job job{.end = 12, .status = statuses.data(), .increments = strains[0].data()};
    block.fill_in(job);
    advance(job);
    for (std::size_t copy = 0; copy < 12; ++copy) {
      for (std::size_t i = 0; i < 6; ++i) stresses[copy][i] = block.result(copy, i);
    }
  }
  for (std::size_t copy = 0; copy < 12; ++copy) {
    if (statuses[copy] != Status::ok) stresses[copy].fill(unset);
  }
  return stresses;
}

Matrix6 Engine::tangent(Tangent kind, PointView before, const Vector6& strain,
                        std::span<const double> after, double* workspace) const noexcept {
  Matrix6 tangent{};
  if (kind == Tangent::consistent && largest(strain) >= least_increment) {
    std::array<double, 6> least_mismatch;
    least_mismatch.fill(infinity);
    // The first two tip few decisions and still stand clear of rounding. The last is for an update
    // of so many substeps that any nudge tips some: it is large enough to drown them.
    for (const double nudge : {1e-9, 3e-11, 3e-4 * largest(strain)}) {
      const auto stresses = nudged_stresses(before, strain, nudge, workspace);
      for (std::size_t j = 0; j < 6; ++j) {
        Vector6 column;
        Vector6 mismatch;
        for (std::size_t i = 0; i < 6; ++i) {
          column[i] = (stresses[2 * j][i] - stresses[2 * j + 1][i]) / (2 * nudge);
          mismatch[i] = (stresses[2 * j][i] + stresses[2 * j + 1][i] - 2 * after[i]) / nudge;
        }
        if (std::isnan(column[0]) || largest(mismatch) >= least_mismatch[j]) continue;
        least_mismatch[j] = largest(mismatch);
        for (std::size_t i = 0; i < 6; ++i) tangent[6 * i + j] = column[i];
      }
      double stiffest = 0;
      for (const double entry : tangent) stiffest = std::max(stiffest, std::abs(entry));
      if (largest(least_mismatch) <= 3e-4 * stiffest) return tangent;
    }
    // What mismatch remains is a true kink, such as neutral loading; the mean of its sides serves.
    if (std::isfinite(largest(least_mismatch))) return tangent;
  }

  const Vector6 direction = kind == Tangent::elastic ? Vector6{} : strain;
  Job job{.end = 1, .increments = direction.data(), .workspace = workspace};
  if (planes_) {
    job.constants = before.constants.data();
    job.from = after.data();
    lone_kernel_->stiffness(settings_, job, tangent.data());
  } else {
    LoneBlock block({before.constants, after}, 1);
    block.fill_in(job);
    lone_kernel_->stiffness(settings_, job, tangent.data());
  }
  return tangent;
}

void Engine::tangents(Tangent kind, const Job& job, double* out) const noexcept {
  if (kind == Tangent::continuum) {
    Job at_end = job;
    at_end.from = job.to;
    kernel_->stiffness(settings_, at_end, out);
    return;
  }
  const std::size_t width = lanes();
  const auto plain = [width](const double* blocked, std::size_t point, std::size_t slots,
                             double* copy) -> std::span<const double> {
    const double* first = blocked + (point - point % width) * slots + point % width;
    if (width == 1) return {first, slots};
    for (std::size_t s = 0; s < slots; ++s) copy[s] = first[s * width];
    return {copy, slots};
  };
  for (std::size_t point = job.begin; point < job.end; ++point) {
    double constants[most_constants];
    double before[most_continuum_slots];
    double after[most_continuum_slots];
    Vector6 strain;
    std::copy_n(job.increments + 6 * point, 6, strain.begin());
    const PointView start{
        plain(job.constants, job.shared_constants ? 0 : point, constant_count(), constants),
        plain(job.from, point, state_size_, before)};
    const Matrix6 one =
        tangent(kind, start, strain, plain(job.to, point, state_size_, after), job.workspace);
    std::copy(one.begin(), one.end(), out + 36 * point);
  }
}

}  // namespace clayplane
