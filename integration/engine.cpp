#include "integration/engine.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "clayplane/error.hpp"
#include "core/initial_state.hpp"
#include "integration/continuum/lone_block.hpp"
#include "integration/kernels/dispatch.hpp"
#include "integration/kernels/registry.hpp"
#include "planes/orientations.hpp"

namespace clayplane {
namespace {

std::size_t total_slots(const std::vector<VariableInfo>& variables) {
  std::size_t slots = 0;
  for (const VariableInfo& variable : variables) slots += variable.slots;
  return slots;
}

std::size_t orientations_of(const ModelDescription& model, const Parameters& parameters) {
  return model.plane_state.empty() ? 0 : static_cast<std::size_t>(parameters["orientations"]);
}

}  // namespace

Engine::Engine(const ModelDescription& model, const Parameters& parameters, const Options& options,
               Symmetry symmetry)
    : model_(&model),
      options_(options),
      orientations_(orientations_of(model, parameters)),
      state_size_(common_slots + total_slots(model.state)) {
  if (!tolerance_range.holds(options.tolerance)) {
    throw InputError("tolerance", fmt::format("tolerance is {} but must be {}", options.tolerance,
                                              tolerance_range.text()));
  }
  options_.isa = resolve_isa(options.isa);
  options_.threads = resolve_threads(options.threads);
  settings_.tolerance = options.tolerance;
  kernel_ = &find_kernel(model, options_.isa);
  // A lone continuum point would leave all lanes but one idle.
  lone_kernel_ = orientations_ > 0 ? kernel_ : &find_kernel(model, Isa::scalar);

  if (orientations_ > 0) {
    planes_ = std::make_shared<const OrientationSet>(
        symmetry == Symmetry::axial
            ? OrientationSet::rings(OrientationSet::rings_for(orientations_))
            : OrientationSet::spiral(orientations_));
    settings_.planes = &planes_->arrays();
    settings_.sweep = kernel_->sweep;
    state_size_ += total_slots(model.plane_state) * settings_.planes->padded;
  }
}

Engine::Engine(const Material& material, const Options& options, Symmetry symmetry)
    : Engine(description_of(material), parameters_of(material), options, symmetry) {}

bool Engine::serves(const ModelDescription& model, const Parameters& parameters) const {
  return &model == model_ && orientations_of(model, parameters) == orientations_;
}

// A workspace holds the kernel's scratch, then a plain state for start() and tangent(), then a
// plain state for Points.

std::size_t Engine::kernel_workspace_size() const {
  return planes_ ? 2 * round_up(state_size_, 8) : 0;
}

std::size_t Engine::workspace_size() const {
  return kernel_workspace_size() + 2 * round_up(state_size_, 8);
}

std::span<double> Engine::spare_state(double* workspace) const {
  return {workspace + kernel_workspace_size() + round_up(state_size_, 8), state_size_};
}

void Engine::start(const Parameters& parameters, const InitialState& initial,
                   std::span<const double> constants, std::span<double> state, double* workspace,
                   SubstepObserver observer) const {
  check_initial_state(initial);
  std::fill(state.begin(), state.end(), 0.0);
  const Approach approach = model_->start(parameters, initial, planes(), constants, state);
  if (observer.notify != nullptr && planes_) observer.notify(observer.context, 0, state.data());

  static constexpr Control drained = Control::components({true, true, true, true, true, true});
  for (std::size_t leg = 0; leg < approach.leg_count; ++leg) {
    Vector6 change;
    for (std::size_t i = 0; i < 6; ++i) change[i] = approach.legs[leg][i] - state[i];
    const std::span<double> next(workspace + kernel_workspace_size(), state_size_);
    const Status status = advance_lone({constants, state}, next,
                                       {.increments = change.data(),
                                        .controls = &drained,
                                        .observer = observer,
                                        .workspace = workspace});
    if (status != Status::ok) {
      throw InputError("stress", fmt::format("drained loading cannot reach the initial stress: {}",
                                             describe(status)));
    }
    std::copy(next.begin(), next.end(), state.begin());
    std::copy_n(approach.legs[leg].begin(), 6, state.begin());
  }
  if (approach.leg_count > 0 && model_->settle != nullptr) {
    model_->settle(initial, planes(), constants, state);
    if (observer.notify != nullptr && planes_) observer.notify(observer.context, 0, state.data());
  }
}

Status Engine::advance(PointView from, const Vector6& strain, std::span<double> to,
                       double* workspace) const noexcept {
  return advance_lone(from, to, {.increments = strain.data(), .workspace = workspace});
}

Status Engine::advance_lone(PointView from, std::span<double> to, Job job) const noexcept {
  Status status = Status::ok;
  job.end = 1;
  job.status = &status;
  if (planes_) {
    job.constants = from.constants.data();
    job.from = from.state.data();
    job.to = to.data();
    lone_kernel_->advance(settings_, job);
  } else {
    LoneBlock block(from, 1);
    block.fill_in(job);
    lone_kernel_->advance(settings_, job);
    for (std::size_t s = 0; s < state_size_; ++s) to[s] = block.result(0, s);
  }
  return status;
}

}  // namespace clayplane
