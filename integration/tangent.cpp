// The three tangents of an Engine.
//
// The consistent one is found by central differences of the whole update. The twelve perturbed
// updates take the same substeps as the update did, because substep sizes come from a ladder (see
// step_factor), unless one of them tips a decision. That shows as a mismatch between the forward
// and the backward difference, and another nudge is tried.
#include <algorithm>
#include <cmath>

#include "integration/continuum/lone_block.hpp"
#include "integration/engine.hpp"

namespace clayplane {
namespace {

/// Small enough to tip few decisions, and large enough to stand clear of rounding.
constexpr double first_nudge = 1e-9;
/// Under this the nudges would change the increment's direction.
constexpr double least_increment = 3e-8;

template <class Values>
double largest(const Values& values) {
  double size = 0;
  for (const double x : values) size = std::max(size, std::abs(x));
  return size;
}

/// Copy 2 j has strain j nudged up, and copy 2 j + 1 down.
Vector6 nudged(Vector6 strain, std::size_t copy, double nudge) {
  strain[copy / 2] += copy % 2 == 0 ? nudge : -nudge;
  return strain;
}

/// Keeps, for each column, the difference whose two sides agree best.
class Differences {
 public:
  /// A copy that failed has a NaN stress. Returns whether all columns are good now.
  bool add(const std::array<Vector6, 12>& stresses, const double* unnudged, double nudge) {
    const double scale = 1 / nudge;
    for (std::size_t j = 0; j < 6; ++j) {
      const Vector6& up = stresses[2 * j];
      const Vector6& down = stresses[2 * j + 1];
      Vector6 mismatch;
      for (std::size_t i = 0; i < 6; ++i) mismatch[i] = scale * (up[i] + down[i] - 2 * unnudged[i]);
      if (std::isnan(mismatch[0]) || largest(mismatch) >= mismatch_[j]) continue;
      mismatch_[j] = largest(mismatch);
      for (std::size_t i = 0; i < 6; ++i) tangent[6 * i + j] = 0.5 * scale * (up[i] - down[i]);
    }
    return largest(mismatch_) <= 3e-4 * largest(tangent);
  }

  [[nodiscard]] bool is_whole() const { return std::isfinite(largest(mismatch_)); }

  Matrix6 tangent{};

 private:
  Vector6 mismatch_{infinity, infinity, infinity, infinity, infinity, infinity};
};

/// One point of a blocked array as plain values, which go to `copy` if they have to be gathered.
std::span<const double> plain(const double* blocked, std::size_t lanes, std::size_t point,
                              std::size_t slots, double* copy) {
  if (lanes == 1) return {blocked + point * slots, slots};
  for (std::size_t s = 0; s < slots; ++s) {
    copy[s] = blocked[blocked_offset(point, slots) + s * block_lanes];
  }
  return {copy, slots};
}

Vector6 increment_of(const Job& job, std::size_t point) {
  Vector6 strain;
  std::copy_n(job.increments + 6 * point, 6, strain.begin());
  return strain;
}

/// Finds the consistent tangents of a block of continuum points with the first nudge, a point in
/// each lane. Returns a bit for each point that this has settled.
unsigned settle_block(const Engine& engine, const Job& job, std::size_t first, double* out) {
  const std::size_t count = std::min(block_lanes, job.end - first);
  alignas(64) double after[most_continuum_slots * block_lanes];
  Vector6 strains[block_lanes];
  Status statuses[block_lanes];
  const Job copies{
      .end = count,
      .constants = job.constants + (job.shared_constants ? 0 : first * engine.constant_count()),
      .from = job.from + first * engine.state_size(),
      .to = after,
      .status = statuses,
      .increments = strains[0].data()};
  std::array<Vector6, 12> stresses[block_lanes];
  for (std::size_t copy = 0; copy < 12; ++copy) {
    for (std::size_t i = 0; i < count; ++i) {
      strains[i] = nudged(increment_of(job, first + i), copy, first_nudge);
    }
    engine.advance(copies);
    for (std::size_t i = 0; i < count; ++i) {
      plain(after, block_lanes, i, 6, stresses[i][copy].data());
      if (statuses[i] != Status::ok) stresses[i][copy].fill(unset);
    }
  }

  unsigned settled = 0;
  for (std::size_t i = 0; i < count; ++i) {
    Vector6 unnudged;
    plain(job.to + first * engine.state_size(), block_lanes, i, 6, unnudged.data());
    Differences differences;
    if (largest(increment_of(job, first + i)) >= least_increment &&
        differences.add(stresses[i], unnudged.data(), first_nudge)) {
      std::copy_n(differences.tangent.begin(), 36, out + 36 * (first + i));
      settled |= 1U << i;
    }
  }
  return settled;
}

}  // namespace

/// A continuum point's twelve copies fill the lanes of one block.
std::array<Vector6, 12> Engine::nudged_stresses(PointView before, const Vector6& strain,
                                                double nudge, double* workspace) const noexcept {
  std::array<Vector6, 12> strains;
  for (std::size_t copy = 0; copy < 12; ++copy) strains[copy] = nudged(strain, copy, nudge);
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
  if (kind == Tangent::consistent && largest(strain) >= least_increment) {
    Differences differences;
    // The last nudge is for an update of so many substeps that any nudge tips some decisions: it is
    // large enough to drown them.
    for (const double nudge : {first_nudge, 3e-11, 3e-4 * largest(strain)}) {
      const auto stresses = nudged_stresses(before, strain, nudge, workspace);
      if (differences.add(stresses, after.data(), nudge)) break;
    }
    // What mismatch remains is a true kink, such as neutral loading; the mean of its sides serves.
    if (differences.is_whole()) return differences.tangent;
  }

  Matrix6 tangent;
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
  unsigned settled = 0;
  for (std::size_t point = job.begin; point < job.end; ++point) {
    if (kind == Tangent::consistent && !planes_) {
      if (point % block_lanes == 0) settled = settle_block(*this, job, point, out);
      if ((settled >> point % block_lanes & 1U) != 0) continue;
    }
    double constants[most_constants];
    double before[most_continuum_slots];
    double after[most_continuum_slots];
    const std::size_t owner = job.shared_constants ? 0 : point;
    const PointView start{plain(job.constants, lanes(), owner, constant_count(), constants),
                          plain(job.from, lanes(), point, state_size_, before)};
    const Matrix6 one = tangent(kind, start, increment_of(job, point),
                                plain(job.to, lanes(), point, state_size_, after), job.workspace);
    std::copy(one.begin(), one.end(), out + 36 * point);
  }
}

}  // namespace clayplane
