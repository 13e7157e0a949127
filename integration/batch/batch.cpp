#include "clayplane/batch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <utility>

#include "clayplane/error.hpp"
#include "core/names.hpp"
#include "core/system.hpp"
#include "integration/batch/batch_implementation.hpp"

namespace clayplane {
namespace {

using Phase = Batch::Implementation::Phase;

void check_count(const char* what, std::size_t given, std::size_t size) {
  if (given != 1 && given != size) {
    throw InputError(what, fmt::format("{} {} were given for {} points; give one, or one for each",
                                       given, what, size));
  }
}

void check_length(const char* what, std::size_t given, std::size_t size, std::size_t each) {
  if (given != size * each) {
    throw InputError(
        what, fmt::format("{} has {} values, but {} points need {} each", what, given, size, each));
  }
}

Engine engine_that_fits(const std::vector<Material>& materials, std::size_t size,
                        const Options& options) {
  if (size == 0) throw InputError("size", "a batch needs at least one point");
  check_count("materials", materials.size(), size);
  Engine engine(materials.front(), options);
  const double needed = static_cast<double>(size) * sizeof(double) * (2 * engine.state_size() + 6);
  const auto memory = static_cast<double>(os::physical_memory());
  if (memory > 0 && needed > memory) {
    throw InputError("size", fmt::format("{} points need {:.3g} GB, but this machine has {:.3g} GB",
                                         size, needed / 1e9, memory / 1e9));
  }
  return engine;
}

std::size_t chunk_size(const Points& points, std::size_t threads) {
  const std::size_t most = points.engine.layout().largest_chunk;
  const std::size_t least = points.engine.layout().smallest_chunk;
  const std::size_t share = threads == 1 ? most : std::min(most, points.size / (256 * threads));
  return round_up(std::max(share, least), points.engine.lanes());
}

}  // namespace

Batch::Implementation::Implementation(std::vector<Material> all_materials, std::size_t size,
                                      const Options& options)
    : materials(std::move(all_materials)),
      points(engine_that_fits(materials, size, options), size, materials.size() == 1),
      strains(size, 6, points.engine.lanes()),
      scheduler(options),
      workspaces(scheduler.threads()) {}

void Batch::Implementation::for_chunks(const Chunk& chunk) const {
  const std::size_t step = chunk_size(points, scheduler.threads());
  scheduler.for_each((points.size + step - 1) / step, [&](std::size_t index, std::size_t thread) {
    Buffer& workspace = workspaces[thread];
    workspace.resize(points.engine.workspace_size());
    chunk(index * step, std::min(points.size, (index + 1) * step), workspace.data());
  });
}

void Batch::Implementation::read_tensors(const BlockedArray& array, double* out) const {
  constexpr std::size_t step = 8192;  // fewer take less time than waking a thread
  scheduler.spread((points.size + step - 1) / step, [&](std::size_t index, std::size_t /*thread*/) {
    array.read_tensors(index * step, std::min(points.size, (index + 1) * step), out);
  });
}

std::size_t Batch::Implementation::update(const Control* control,
                                          std::span<const double> increments) {
  check_length("the array of increments", increments.size(), points.size, 6);
  phase = Phase::plain;
  has_tangents = std::exchange(wants_tangents, false) && control == nullptr;
  if (has_tangents) tangents.resize(36 * points.size);
  std::atomic<std::size_t> failed = 0;
  for_chunks([&](std::size_t begin, std::size_t end, double* workspace) {
    Job job = points.job(begin, end);
    job.increments = increments.data();
    job.strains = strains.data();
    job.tangents = has_tangents ? tangents.data() : nullptr;
    job.controls = control;
    job.shared_control = true;
    job.workspace = workspace;
    if (points.size == 1)
      job.plane_threads = threads_for_planes(static_cast<int>(scheduler.threads()));
    points.engine.advance(job);
    unsigned count = 0;
#pragma omp simd reduction(+ : count)
    for (std::size_t point = begin; point < end; ++point) {
      count += job.status[point] != Status::ok ? 1 : 0;
    }
    if (count != 0) failed += count;
  });
  phase = Phase::trial;
  return failed;
}

Batch::Batch(const Material& material, std::size_t size, const InitialState& initial,
             const Options& options)
    : Batch({&material, 1}, size, {&initial, 1}, options) {}

Batch::Batch(std::span<const Material> materials, std::size_t size,
             std::span<const InitialState> initials, const Options& options)
    : Batch(std::make_unique<Implementation>(
          std::vector<Material>(materials.begin(), materials.end()), size, options)) {
  check_count("initial states", initials.size(), size);
  Implementation& self = *implementation_;
  Points& points = self.points;
  if (materials.size() == 1 && initials.size() == 1) {
    Buffer workspace(points.engine.workspace_size());
    points.start(0, materials[0], initials[0], workspace.data());
    const std::span<double> state = points.engine.spare_state(workspace.data());
    points.committed.read(0, state);
    for (std::size_t point = 1; point < size; ++point) points.committed.write(point, state);
    return;
  }
  self.for_chunks([&](std::size_t begin, std::size_t end, double* workspace) {
    for (std::size_t point = begin; point < end; ++point) {
      try {
        points.start(point, self.material(point), initials[initials.size() == 1 ? 0 : point],
                     workspace);
      } catch (const InputError& error) {
        throw InputError(error.field(), fmt::format("point {}: {}", point, error.what()));
      }
    }
  });
}

Batch::Batch(std::unique_ptr<Implementation> implementation)
    : implementation_(std::move(implementation)) {}
Batch::Batch(Batch&&) noexcept = default;
Batch& Batch::operator=(Batch&&) noexcept = default;
Batch::~Batch() = default;

std::size_t Batch::size() const noexcept { return implementation_->points.size; }

std::string_view Batch::model() const noexcept { return implementation_->material(0).model(); }

std::size_t Batch::update(std::span<const double> strain_increments) {
  return implementation_->update(nullptr, strain_increments);
}

std::size_t Batch::update(const Control& control, std::span<const double> increments) {
  for (std::size_t i = 0; i < control.stress.size(); ++i) {
    if (!std::isfinite(control.stress[i]) || !std::isfinite(control.strain[i])) {
      throw InputError("control", fmt::format("row {} of the control is not finite", i / 6));
    }
  }
  return implementation_->update(&control, increments);
}

void Batch::commit() noexcept {
  if (implementation_->phase != Phase::trial) return;
  implementation_->points.swap_states();
  implementation_->phase = Phase::committed;
}

void Batch::revert() noexcept {
  Implementation& self = *implementation_;
  if (self.phase != Phase::trial) return;
  self.phase = Phase::plain;
  std::fill(self.points.status.begin(), self.points.status.end(), Status::ok);
}

std::span<const Status> Batch::status() const noexcept { return implementation_->points.status; }

void Batch::stress(std::span<double> out) const {
  check_length("the array for the stress", out.size(), size(), 6);
  implementation_->read_tensors(implementation_->current(), out.data());
}

void Batch::strain_increment(std::span<double> out) const {
  check_length("the array for the strain", out.size(), size(), 6);
  if (implementation_->phase == Phase::plain) return std::fill(out.begin(), out.end(), 0.0);
  implementation_->read_tensors(implementation_->strains, out.data());
}

void Batch::tangent(std::span<double> out, Tangent kind) const {
  check_length("the array for the tangent", out.size(), size(), 36);
  Implementation& self = *implementation_;
  Points& points = self.points;
  if (kind == Tangent::consistent) self.wants_tangents = true;
  if (self.phase == Phase::plain) kind = Tangent::elastic;
  if (kind == Tangent::consistent && self.has_tangents) {
    return self.for_chunks([&](std::size_t begin, std::size_t end, double* /*workspace*/) {
      std::copy_n(&self.tangents[36 * begin], 36 * (end - begin), &out[36 * begin]);
    });
  }
  self.strain_rows.resize(6 * size());
  self.for_chunks([&](std::size_t begin, std::size_t end, double* workspace) {
    Job job = points.job(begin, end);
    if (self.phase != Phase::trial) {
      job.from = points.trial.data();
      job.to = points.committed.data();
    }
    self.strains.read_tensors(begin, end, self.strain_rows.data());
    job.increments = self.strain_rows.data();
    job.workspace = workspace;
    points.engine.tangents(kind, job, out.data());
  });
}

std::string Batch::caveat() const {
  const Implementation& self = *implementation_;
  const Engine& engine = self.points.engine;
  if (engine.model().caveat == nullptr) return {};
  std::vector<double> constants(engine.constant_count());
  std::vector<double> state(engine.state_size());
  for (std::size_t point = 0; point < size(); ++point) {
    self.points.read_constants(point, constants);
    self.current().read(point, state);
    const std::string_view doubt = engine.model().caveat({constants, state}, engine.planes());
    if (!doubt.empty()) return fmt::format("point {}: {}", point, doubt);
  }
  return {};
}

std::vector<std::string> Batch::variable_names() const {
  std::vector<std::string> names{"e"};
  for (const VariableInfo& output : implementation_->points.engine.model().outputs) {
    names.push_back(output.name);
  }
  return names;
}

void Batch::variable(std::string_view name, std::span<double> out) const {
  const std::vector<std::string> names = variable_names();
  const auto index =
      static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
  if (index == names.size()) {
    throw InputError("name", unknown_name("variable", name, {names.begin(), names.end()}));
  }
  check_length("the array for the variable", out.size(), size(), 1);
  const Implementation& self = *implementation_;
  const Engine& engine = self.points.engine;
  self.for_chunks([&](std::size_t begin, std::size_t end, double* workspace) {
    std::vector<double> constants(engine.constant_count());
    std::vector<double> values(names.size());
    const std::span<double> state = engine.spare_state(workspace);
    for (std::size_t point = begin; point < end; ++point) {
      values[0] = self.current().at(point, void_ratio_slot);
      if (index > 0) {
        self.points.read_constants(point, constants);
        self.current().read(point, state);
        engine.model().output({constants, state}, engine.planes(), std::span(values).subspan(1));
      }
      out[point] = values[index];
    }
  });
}

std::vector<double> Batch::stress() const {
  std::vector<double> out(6 * size());
  stress(out);
  return out;
}

std::vector<double> Batch::strain_increment() const {
  std::vector<double> out(6 * size());
  strain_increment(out);
  return out;
}

std::vector<double> Batch::tangent(Tangent kind) const {
  std::vector<double> out(36 * size());
  tangent(out, kind);
  return out;
}

std::vector<double> Batch::variable(std::string_view name) const {
  std::vector<double> out(size());
  variable(name, out);
  return out;
}

}  // namespace clayplane
