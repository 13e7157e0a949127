#pragma once

#include <optional>

#include "integration/engine.hpp"
#include "planes/tracer.hpp"

namespace clayplane {

/// A tracer on the engine's instruction set; see PlaneTracer for `set` and `extra`. Nothing for a
/// model without planes.
std::optional<PlaneTracer> make_tracer(const Engine& engine, const Material& material,
                                       const OrientationSet* set, std::span<const Vector3> extra);

/// Lets a tracer, if there is one, follow the substeps of a point.
SubstepObserver observer_for(std::optional<PlaneTracer>& tracer);

}  // namespace clayplane
