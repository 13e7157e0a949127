#include <algorithm>

#include "integration/continuum/continuum_kernel.hpp"
#include "integration/continuum/lone_block.hpp"
#include "integration/control/differences.hpp"
#include "integration/kernels/registry.hpp"

namespace clayplane {
namespace {

using namespace differences;

/// One point of a blocked array as plain values, which go to `copy` if they have to be gathered.
std::span<const double> plain(const double* blocked, std::size_t point, std::size_t slots,
                              double* copy) {
  for (std::size_t s = 0; s < slots; ++s) {
    copy[s] = blocked[blocked_offset(point, slots) + s * block_lanes];
  }
  return {copy, slots};
}

Vector6 increment_of(const Job& job, std::size_t point) {
  Vector6 strain{};
  if (job.status[point] == Status::ok) std::copy_n(job.increments + 6 * point, 6, strain.begin());
  return strain;
}

class ContinuumStepper final : public Stepper {
 public:
  ContinuumStepper(const ContinuumKernel& kernel, const StepperSetup& setup)
      : kernel_(kernel),
        lone_kernel_(static_cast<const ContinuumKernel&>(find_kernel(setup.model, Isa::scalar))),
        settings_{setup.options.tolerance},
        constant_count_(setup.model.constant_count) {
    layout_ = {.lanes = block_lanes,
               .state_size = common_slots + total_slots(setup.model.state),
               .smallest_chunk = 256,
               .largest_chunk = 2048};
  }

  [[nodiscard]] bool fills_tangents() const override { return true; }

  void advance(const Job& job) const noexcept override {
    kernel_.advance(settings_, job);
    if (job.tangents != nullptr) tangents(Tangent::consistent, job, job.tangents);
  }

  void advance_plain(const Job& plain_job) const noexcept override {
    LoneBlock block({{plain_job.constants, constant_count_}, {plain_job.from, layout_.state_size}},
                    1);
    Job job = plain_job;
    block.fill_in(job);
    lone_kernel_.advance(settings_, job);
    for (std::size_t s = 0; s < layout_.state_size; ++s) plain_job.to[s] = block.result(0, s);
    if (job.tangents == nullptr) return;
    const Matrix6 one =
        tangent(Tangent::consistent,
                {{plain_job.constants, constant_count_}, {plain_job.from, layout_.state_size}},
                increment_of(job, 0), {plain_job.to, layout_.state_size}, job.workspace);
    std::copy(one.begin(), one.end(), job.tangents);
  }

  Matrix6 tangent(Tangent kind, PointView before, const Vector6& strain,
                  std::span<const double> after, double* /*workspace*/) const noexcept override {
    if (kind == Tangent::consistent) {
      const auto found = differences::tangent(strain, after.data(), [&](double nudge) {
        return nudged_stresses(before, strain, nudge);
      });
      if (found) return *found;
    }
    Matrix6 stiffness;
    const Vector6 direction = kind == Tangent::elastic ? Vector6{} : strain;
    Job job{.end = 1, .increments = direction.data()};
    LoneBlock block({before.constants, after}, 1);
    block.fill_in(job);
    lone_kernel_.stiffness(settings_, job, stiffness.data());
    return stiffness;
  }

  void tangents(Tangent kind, const Job& job, double* out) const noexcept override {
    if (kind == Tangent::continuum) {
      Job at_end = job;
      at_end.from = job.to;
      return kernel_.stiffness(settings_, at_end, out);
    }
    unsigned settled = 0;
    for (std::size_t point = job.begin; point < job.end; ++point) {
      if (kind == Tangent::consistent) {
        if (point % block_lanes == 0) settled = settle_block(job, point, out);
        if ((settled >> point % block_lanes & 1U) != 0) continue;
      }
      double constants[most_constants];
      double before[most_continuum_slots];
      double after[most_continuum_slots];
      const std::size_t owner = job.shared_constants ? 0 : point;
      const PointView start{plain(job.constants, owner, constant_count_, constants),
                            plain(job.from, point, layout_.state_size, before)};
      const Matrix6 one = tangent(kind, start, increment_of(job, point),
                                  plain(job.to, point, layout_.state_size, after), job.workspace);
      std::copy(one.begin(), one.end(), out + 36 * point);
    }
  }

 private:
  /// Finds the consistent tangents of a block of continuum points with the first nudge, a point in
  /// each lane. Returns a bit for each point that this has settled.
  unsigned settle_block(const Job& job, std::size_t first, double* out) const {
    const std::size_t count = std::min(block_lanes, job.end - first);
    alignas(64) double after[most_continuum_slots * block_lanes];
    Vector6 strains[block_lanes];
    Status statuses[block_lanes];
    const Job copies{
        .end = count,
        .constants = job.constants + (job.shared_constants ? 0 : first * constant_count_),
        .from = job.from + first * layout_.state_size,
        .to = after,
        .status = statuses,
        .increments = strains[0].data()};
    std::array<Vector6, 12> stresses[block_lanes];
    for (std::size_t copy = 0; copy < 12; ++copy) {
      for (std::size_t i = 0; i < count; ++i) {
        strains[i] = nudged(increment_of(job, first + i), copy, first_nudge);
      }
      advance(copies);
      for (std::size_t i = 0; i < count; ++i) {
        plain(after, i, 6, stresses[i][copy].data());
        if (statuses[i] != Status::ok) stresses[i][copy].fill(unset);
      }
    }

    unsigned settled = 0;
    for (std::size_t i = 0; i < count; ++i) {
      Vector6 unnudged;
      plain(job.to + first * layout_.state_size, i, 6, unnudged.data());
      Differences differences;
      if (largest(increment_of(job, first + i)) >= least_increment &&
          differences.add(stresses[i], unnudged.data(), first_nudge)) {
        std::copy_n(differences.tangent.begin(), 36, out + 36 * (first + i));
        settled |= 1U << i;
      }
    }
    return settled;
  }

  /// A point's twelve copies fill the lanes of one block.
  [[nodiscard]] std::array<Vector6, 12> nudged_stresses(PointView before, const Vector6& strain,
                                                        double nudge) const {
    std::array<Vector6, 12> strains;
    for (std::size_t copy = 0; copy < 12; ++copy) strains[copy] = nudged(strain, copy, nudge);
    std::array<Status, 12> statuses;
    LoneBlock block(before, block_lanes);
    Job job{.end = 12, .status = statuses.data(), .increments = strains[0].data()};
    block.fill_in(job);
    advance(job);
    std::array<Vector6, 12> stresses;
    for (std::size_t copy = 0; copy < 12; ++copy) {
      for (std::size_t i = 0; i < 6; ++i) stresses[copy][i] = block.result(copy, i);
      if (statuses[copy] != Status::ok) stresses[copy].fill(unset);
    }
    return stresses;
  }

  const ContinuumKernel& kernel_;
  /// A lone point would leave all lanes but one idle.
  const ContinuumKernel& lone_kernel_;
  KernelSettings settings_;
  std::size_t constant_count_;
};

}  // namespace

std::shared_ptr<const Stepper> make_continuum_stepper(const Kernel& kernel,
                                                      const StepperSetup& setup) {
  return std::make_shared<ContinuumStepper>(static_cast<const ContinuumKernel&>(kernel), setup);
}

}  // namespace clayplane
