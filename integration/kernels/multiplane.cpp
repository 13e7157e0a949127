// Compiled once for each instruction set.
#include "integration/kernels/number.hpp"

#include "integration/multiplane/plane_kernel.hpp"
#include "planes/kernel/full_sweep.hpp"
#include "planes/kernel/ring_sweep.hpp"

namespace clayplane::multiplane {

using Wide = Number<2>;
using Narrow = Number<1>;

constexpr PlaneKernel kernel{{make_plane_stepper},
                             sweep_full_set<Wide, Narrow>,
                             sweep_rings<Wide, Narrow>,
                             trace_planes<Wide, Narrow>};

extern const Kernel* const CLAYPLANE_FOR_ISA(kernel_);
constinit const Kernel* const CLAYPLANE_FOR_ISA(kernel_) = &kernel;

}  // namespace clayplane::multiplane
