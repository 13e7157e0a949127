// The Stepper of the multi-plane model. It takes its points one by one.
#include <algorithm>

#include "integration/multiplane/tangent.hpp"
#include "integration/multiplane/update.hpp"
#include "planes/orientations.hpp"
#include "planes/point_state.hpp"

namespace clayplane {
namespace {

/// The parameters that choose the set of planes.
struct PlaneChoice {
  explicit PlaneChoice(const Parameters& parameters)
      : count(static_cast<std::size_t>(parameters["orientations"])),
        rotation(parameters["plane_rotation"]) {}
  bool operator==(const PlaneChoice&) const = default;

  std::size_t count;
  double rotation;
};

class PlaneStepper final : public Stepper {
 public:
  PlaneStepper(const PlaneKernel& kernel, const StepperSetup& setup)
      : choice_(setup.parameters),
        planes_(setup.symmetry == Symmetry::axial
                    ? OrientationSet::rings(OrientationSet::rings_for(choice_.count))
                    : OrientationSet::spiral(choice_.count, choice_.rotation)),
        settings_{setup.options.tolerance, &planes_.arrays(), &kernel} {
    const std::size_t size = multiplane::state_size(settings_);
    layout_ = {.state_size = size,
               .workspace_size = 2 * round_up(size, 8),
               .largest_chunk = std::max<std::size_t>(8192 / planes_.size(), 1)};
  }

  [[nodiscard]] const OrientationSet* planes() const override { return &planes_; }
  [[nodiscard]] bool serves(const Parameters& parameters) const override {
    return PlaneChoice(parameters) == choice_;
  }

  void advance(const Job& job) const noexcept override {
    for (std::size_t point = job.begin; point < job.end; ++point) {
      multiplane::update_point(settings_, job, point);
      if (job.tangents != nullptr) put_tangent(Tangent::consistent, job, point, job.tangents);
    }
  }
  void advance_plain(const Job& job) const noexcept override { advance(job); }

  Matrix6 tangent(Tangent kind, PointView before, const Vector6& strain,
                  std::span<const double> after, double* workspace) const noexcept override {
    return multiplane::tangent_of_point(settings_, kind, before, strain, after.data(), workspace);
  }

  void tangents(Tangent kind, const Job& job, double* out) const noexcept override {
    for (std::size_t point = job.begin; point < job.end; ++point)
      put_tangent(kind, job, point, out);
  }

 private:
  void put_tangent(Tangent kind, const Job& job, std::size_t point, double* out) const {
    using multiplane::law_slots;
    const std::size_t size = layout_.state_size;
    const PointView before{
        {job.constants + (job.shared_constants ? 0 : point * law_slots), law_slots},
        {job.from + point * size, size}};
    Vector6 strain{};
    if (job.status[point] == Status::ok) std::copy_n(job.increments + 6 * point, 6, strain.begin());
    const Matrix6 one = tangent(kind, before, strain, {job.to + point * size, size}, job.workspace);
    std::copy(one.begin(), one.end(), out + 36 * point);
  }

  PlaneChoice choice_;
  OrientationSet planes_;
  PlaneSettings settings_;
};

}  // namespace

std::shared_ptr<const Stepper> make_plane_stepper(const Kernel& kernel, const StepperSetup& setup) {
  return std::make_shared<PlaneStepper>(static_cast<const PlaneKernel&>(kernel), setup);
}

}  // namespace clayplane
