#include <algorithm>

#include "integration/control/differences.hpp"
#include "integration/multiplane/implicit_stepper.hpp"
#include "planes/orientations.hpp"

namespace clayplane {
namespace {

constexpr std::size_t law_slots = sizeof(ContactLaw) / sizeof(double);

std::size_t state_size(const PlaneSettings& settings) {
  return multiplane::head_slots + 4 * settings.planes->padded;
}

PlanePoint point_of(const PlaneSettings& settings, const Job& job, std::size_t index) {
  return {settings,
          multiplane::law_of(job.constants + (job.shared_constants ? 0 : index * law_slots)),
          job.plane_threads};
}

/// Takes one point through its increment. Returns where its state is now.
template <class Drive>
const double* integrate(const PlaneSettings& settings, const Job& job, std::size_t index,
                        Drive& drive, Substeps<double>& substeps) {
  const std::size_t offset = index * state_size(settings);
  std::copy_n(job.increments + 6 * index, 6, drive.increment);
  substeps.screen(drive.increment);
  if (!substeps.running()) return job.from + offset;

  const PlanePoint point = point_of(settings, job, index);
  ImplicitStepper<Drive> stepper(point, drive, job.from + offset, job.to + offset, job.workspace);
  substeps.step = stepper.first_size();
  while (substeps.running()) {
    const double* before = stepper.state();
    substep(substeps, stepper);
    if (stepper.state() == before) continue;
    if (job.observer.notify != nullptr) {
      job.observer.notify(job.observer.context, index, stepper.state());
    }
    if constexpr (Drive::mixed) {
      if (job.path.notify == nullptr) continue;
      job.path.notify(job.path.context, index,
                      drive.substep_end(0, stepper.state(), substeps.done));
    }
  }
  return stepper.state();
}

void advance_point(const PlaneSettings& settings, const Job& job, std::size_t index) {
  auto substeps = Substeps<double>::fresh();
  const double* state = nullptr;
  Vector6 strain;
  if (job.controls == nullptr) {
    StrainDrive<double> drive;
    state = integrate(settings, job, index, drive, substeps);
    std::copy_n(drive.increment, 6, strain.begin());
  } else {
    MixedDrive<double> drive;
    drive.set_control(0, job.controls[job.shared_control ? 0 : index]);
    drive.clear_tally();
    state = integrate(settings, job, index, drive, substeps);
    std::copy_n(drive.strain, 6, strain.begin());
    if (job.progress != nullptr) job.progress[index] = drive.progress(0, substeps.done);
  }

  const std::size_t size = state_size(settings);
  job.status[index] = static_cast<Status>(substeps.status);
  if (job.status[index] != Status::ok && !job.keep_partial) {
    state = job.from + index * size;
    strain = {};
  }
  if (state != job.to + index * size) std::copy_n(state, size, job.to + index * size);
  if (job.strains != nullptr) std::copy_n(strain.begin(), 6, job.strains + 6 * index);
}

/// Sweeps a copy of the planes that is too hard to yield.
void elastic_stiffness(const PlaneSettings& settings, const Job& job, std::size_t index,
                       double* out) {
  const std::size_t size = state_size(settings);
  const double* state = job.from + index * size;
  double* hard = job.workspace;
  for (std::size_t i = 0; i < settings.planes->padded; ++i) {
    multiplane::put_plane(hard, settings.planes->padded, i, {1e100, 1e50, 1e100, 0});
  }
  PlanePoint point = point_of(settings, job, index);
  point.law.cohesion = 1;
  multiplane::Head head = multiplane::head_of(state);
  head.swept_stress = head.stress;
  Linearisation line;
  point.linearise(head, hard, hard + size, {Column::Zero(), Column::Zero()}, line);
  if (line.fault != Status::ok) line.stiffness.fill(unset);
  Eigen::Map<RowMajorSquare>(out).noalias() = line.stiffness;
}

void advance_plane_points(const PlaneSettings& settings, const Job& job) noexcept {
  for (std::size_t index = job.begin; index < job.end; ++index) advance_point(settings, job, index);
}

void stiffness_of_plane_points(const PlaneSettings& settings, const Job& job,
                               double* out) noexcept {
  for (std::size_t index = job.begin; index < job.end; ++index) {
    const multiplane::Head head = multiplane::head_of(job.from + index * state_size(settings));
    const Eigen::Map<const Column> direction(job.increments + 6 * index);
    if (direction.dot(as_column(head.last_strain)) > 0) {
      std::copy(head.stiffness.begin(), head.stiffness.end(), out + 36 * index);
    } else {
      elastic_stiffness(settings, job, index, out + 36 * index);
    }
  }
}

class PlaneStepper final : public Stepper {
 public:
  PlaneStepper(const PlaneKernel& kernel, const StepperSetup& setup)
      : orientations_(static_cast<std::size_t>(setup.parameters["orientations"])),
        planes_(setup.symmetry == Symmetry::axial
                    ? OrientationSet::rings(OrientationSet::rings_for(orientations_))
                    : OrientationSet::spiral(orientations_)),
        settings_{setup.options.tolerance, &planes_.arrays(), kernel.sweep} {
    layout_ = {.state_size = state_size(settings_),
               .workspace_size = 3 * round_up(state_size(settings_), 8),
               .largest_chunk = 8192 / planes_.size()};
  }

  [[nodiscard]] const OrientationSet* planes() const override { return &planes_; }
  [[nodiscard]] bool serves(const Parameters& parameters) const override {
    return static_cast<std::size_t>(parameters["orientations"]) == orientations_;
  }

  void advance(const Job& job) const noexcept override { advance_plane_points(settings_, job); }
  void advance_plain(const Job& job) const noexcept override { advance(job); }

  Matrix6 tangent(Tangent kind, PointView before, const Vector6& strain,
                  std::span<const double> after, double* workspace) const noexcept override {
    const auto stresses_for = [&](double nudge) {
      double* end = workspace + 2 * round_up(layout_.state_size, 8);
      std::array<Vector6, 12> stresses;
      for (std::size_t copy = 0; copy < 12; ++copy) {
        const Vector6 nudged = differences::nudged(strain, copy, nudge);
        Status status = Status::ok;
        advance({.end = 1,
                 .constants = before.constants.data(),
                 .from = before.state.data(),
                 .to = end,
                 .status = &status,
                 .increments = nudged.data(),
                 .workspace = workspace});
        std::copy_n(end, 6, stresses[copy].begin());
        if (status != Status::ok) stresses[copy].fill(unset);
      }
      return stresses;
    };
    if (kind == Tangent::consistent) {
      if (const auto found = differences::tangent(strain, after.data(), stresses_for))
        return *found;
    }
    Matrix6 stiffness;
    const Vector6 direction = kind == Tangent::elastic ? Vector6{} : strain;
    stiffness_of_plane_points(settings_,
                              {.end = 1,
                               .constants = before.constants.data(),
                               .from = after.data(),
                               .increments = direction.data(),
                               .workspace = workspace},
                              stiffness.data());
    return stiffness;
  }

  void tangents(Tangent kind, const Job& job, double* out) const noexcept override {
    const std::size_t size = layout_.state_size;
    for (std::size_t point = job.begin; point < job.end; ++point) {
      const PointView before{
          {job.constants + (job.shared_constants ? 0 : point * law_slots), law_slots},
          {job.from + point * size, size}};
      Vector6 strain;
      std::copy_n(job.increments + 6 * point, 6, strain.begin());
      const Matrix6 one =
          tangent(kind, before, strain, {job.to + point * size, size}, job.workspace);
      std::copy(one.begin(), one.end(), out + 36 * point);
    }
  }

 private:
  std::size_t orientations_;
  OrientationSet planes_;
  PlaneSettings settings_;
};

}  // namespace

std::shared_ptr<const Stepper> make_plane_stepper(const Kernel& kernel, const StepperSetup& setup) {
  return std::make_shared<PlaneStepper>(static_cast<const PlaneKernel&>(kernel), setup);
}

}  // namespace clayplane
