#include "integration/multiplane/update.hpp"

#include "integration/multiplane/implicit_stepper.hpp"

namespace clayplane::multiplane {
namespace {

/// The way through an increment, in the user's components.
template <int N>
class Path {
 public:
  Path(const PlanePoint<N>& point, const Control* control, const double* b)
      : point_(point), control_(control), b_(b), start_(point.shared.stress) {}

  void add(const Change<N>& substep, double done) {
    total_ = total_ + substep;
    progress_.reached = done;
    if (control_ == nullptr) return;
    progress_.work += (point_.stress - 0.5 * substep.stress).dot(substep.strain);
    const double q = 1.5 * shear_measure_of<N>(point_.stress);
    if (q <= progress_.peak_q) return;
    progress_.peak_q = q;
    progress_.peak_at = done;
  }

  [[nodiscard]] SubstepEnd end() const {
    SubstepEnd end{.done = progress_.reached};
    put_tensor(end.stress.data(), point_.axes.stress(total_.stress));
    if (control_ == nullptr) {
      std::copy_n(b_, 6, end.strain.begin());
    } else {
      end.strain = point_.axes.strain(total_.strain);
      for (std::size_t row = 0; row < 6; ++row) meet_exactly(row, end);
    }
    for (std::size_t i = 0; i < 6; ++i) end.stress[i] += start_[i];
    return end;
  }

  [[nodiscard]] Progress progress(const SubstepEnd& end) const {
    Progress whole = progress_;
    whole.strain = end.strain;
    return whole;
  }

 private:
  /// Frees a component that a constraint gives outright from the rounding of the coordinates.
  void meet_exactly(std::size_t row, SubstepEnd& change) const {
    double* component = nullptr;
    double factor = 0;
    for (std::size_t i = 0; i < 12; ++i) {
      const double term = (i < 6 ? control_->stress : control_->strain)[6 * row + i % 6];
      if (term == 0) continue;
      if (component != nullptr) return;
      component = &(i < 6 ? change.stress : change.strain)[i % 6];
      factor = term;
    }
    if (component != nullptr) *component = change.done * b_[row] / factor;
  }

  const PlanePoint<N>& point_;
  const Control* control_;
  const double* b_;
  Vector6 start_;
  Change<N> total_;
  Progress progress_;
};

struct Outcome {
  const double* state;
  Progress progress;
};

template <int N>
Outcome integrate(const PlaneSettings& settings, const Job& job, std::size_t index,
                  Substeps<double>& substeps) {
  const std::size_t offset = index * state_size(settings);
  const Control* control =
      job.controls == nullptr ? nullptr : job.controls + (job.shared_control ? 0 : index);
  const double* b = job.increments + 6 * index;
  PlanePoint<N> point(settings, job.constants + (job.shared_constants ? 0 : index * law_slots),
                      job.from + offset, job.to + offset, job.workspace, job.plane_threads);
  const Increment<N> increment(control, b, point.axes,
                               point.law.stiffness * std::max(point.p(), point.law.stress_floor));
  ImplicitStepper<N> stepper(point, increment, settings.tolerance);
  Path<N> path(point, control, b);

  Outcome outcome{point.state()};
  const bool is_observed = job.observer.notify != nullptr || job.path.notify != nullptr;
  const auto record = [&] {
    const SubstepEnd end = path.end();
    point.shared.stress = end.stress;
    point.store();
    outcome.progress = path.progress(end);
    if (job.observer.notify != nullptr)
      job.observer.notify(job.observer.context, index, point.state());
    if (job.path.notify != nullptr) job.path.notify(job.path.context, index, end);
  };
  substeps.step = stepper.first_size();
  while (substeps.running()) {
    substep(substeps, stepper);
    if (point.state() == outcome.state) continue;
    outcome.state = point.state();
    path.add(stepper.change(), substeps.done);
    if (is_observed) record();
  }
  if (!is_observed && outcome.state != job.from + offset) record();
  return outcome;
}

}  // namespace

std::size_t state_size(const PlaneSettings& settings) {
  return shared_slots + plane_slots * settings.planes->padded;
}

void update_point(const PlaneSettings& settings, const Job& job, std::size_t index) noexcept {
  const std::size_t size = state_size(settings);
  const double* from = job.from + index * size;
  double* to = job.to + index * size;

  auto substeps = Substeps<double>::fresh();
  substeps.screen(job.increments + 6 * index);
  Outcome outcome{from, {.reached = substeps.done}};
  if (substeps.running()) {
    outcome = settings.planes->rings ? integrate<2>(settings, job, index, substeps)
                                     : integrate<6>(settings, job, index, substeps);
  }
  if (job.progress != nullptr) job.progress[index] = outcome.progress;
  job.status[index] = static_cast<Status>(substeps.status);
  if (job.status[index] != Status::ok && !job.keep_partial) outcome = {from};
  if (outcome.state != to) std::copy_n(outcome.state, size, to);
  if (job.strains != nullptr)
    std::copy_n(outcome.progress.strain.begin(), 6, job.strains + 6 * index);
}

}  // namespace clayplane::multiplane
