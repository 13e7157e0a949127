#include "integration/batch/points.hpp"

#include <array>
#include <utility>

#include "clayplane/error.hpp"

namespace clayplane {

Points::Points(Engine points_engine, std::size_t count, bool one_material)
    : engine(std::move(points_engine)),
      size(count),
      shared_constants(one_material),
      constants(one_material ? 1 : count, engine.constant_count(), engine.lanes()),
      committed(count, engine.state_size(), engine.lanes()),
      trial(count, engine.state_size(), engine.lanes()),
      status(count, Status::ok) {}

void Points::start(std::size_t point, const Material& material, const InitialState& initial,
                   double* workspace, SubstepObserver observer) {
  if (!engine.serves(material)) {
    throw InputError("model", "all points of a batch need the same model and orientations");
  }
  std::array<double, most_constants> storage;
  const std::span<double> values(storage.data(), engine.constant_count());
  engine.model().derive(parameters_of(material), values);
  set_constants(point, values);

  // The engine knows this point as point 0.
  struct Relay {
    SubstepObserver to;
    std::size_t point;
  } relay{observer, point};
  if (observer.notify != nullptr) {
    observer = {[](void* context, std::size_t, const double* state) {
                  const Relay& r = *static_cast<Relay*>(context);
                  r.to.notify(r.to.context, r.point, state);
                },
                &relay};
  }
  const std::span<double> state = engine.spare_state(workspace);
  engine.start(parameters_of(material), initial, values, state, workspace, observer);
  committed.write(point, state);
  status[point] = Status::ok;
}

void Points::set_constants(std::size_t point, std::span<const double> values) {
  if (!shared_constants) {
    constants.write(point, values);
  } else if (point == 0) {
    for (std::size_t i = 0; i < engine.lanes(); ++i) constants.write(i, values);
  }
}

void Points::read_constants(std::size_t point, std::span<double> out) const {
  constants.read(shared_constants ? 0 : point, out);
}

Job Points::job(std::size_t begin, std::size_t end) {
  return {.begin = begin,
          .end = end,
          .constants = constants.data(),
          .shared_constants = shared_constants,
          .from = committed.data(),
          .to = trial.data(),
          .status = status.data()};
}

}  // namespace clayplane
