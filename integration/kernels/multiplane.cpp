// Compiled once for each instruction set.
#include "integration/kernels/number.hpp"

#include "integration/multiplane/plane_kernel.hpp"
#include "planes/sweep_kernel.hpp"

namespace clayplane::multiplane {

constexpr PlaneKernel kernel{{make_plane_stepper}, sweep_planes<Number<2>, Number<1>>};

extern const Kernel* const CLAYPLANE_FOR_ISA(kernel_);
constinit const Kernel* const CLAYPLANE_FOR_ISA(kernel_) = &kernel;

}  // namespace clayplane::multiplane
