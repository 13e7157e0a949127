#include "integration/multiplane/tracing.hpp"

#include "integration/kernels/registry.hpp"
#include "integration/multiplane/plane_kernel.hpp"

namespace clayplane {

std::optional<PlaneTracer> make_tracer(const Engine& engine, const Material& material,
                                       const OrientationSet* set, std::span<const Vector3> extra) {
  if (engine.planes() == nullptr) return std::nullopt;
  std::vector<double> constants(engine.constant_count());
  engine.model().derive(parameters_of(material), constants);
  const auto& kernel =
      static_cast<const PlaneKernel&>(find_kernel(engine.model(), engine.options().isa));
  return PlaneTracer(kernel.trace, engine.options().tolerance, constants, *engine.planes(), set,
                     extra);
}

SubstepObserver observer_for(std::optional<PlaneTracer>& tracer) {
  if (!tracer) return {};
  return {[](void* context, std::size_t /*point*/, const double* state) {
            static_cast<PlaneTracer*>(context)->follow(state);
          },
          &*tracer};
}

}  // namespace clayplane
