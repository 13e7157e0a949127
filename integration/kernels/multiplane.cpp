// Compiled once for each instruction set.
#include "integration/kernels/number.hpp"

#include "integration/multiplane/plane_points.hpp"
#include "planes/sweep_kernel.hpp"

namespace clayplane::multiplane {

extern const Kernel CLAYPLANE_FOR_ISA(kernel_);
constinit const Kernel CLAYPLANE_FOR_ISA(kernel_){advance_plane_points, stiffness_of_plane_points,
                                                  sweep_planes<Number<2>, Number<1>>};

}  // namespace clayplane::multiplane
