// Compiled once for each continuum model and instruction set.
#include "integration/kernels/number.hpp"

#include CLAYPLANE_MODEL_HEADER
#include "integration/continuum/lane_filling.hpp"

namespace clayplane::CLAYPLANE_MODEL {

using Real = Number<1>;
using Wide = Number<Model::is_small ? 2 : 1>;

extern const Kernel CLAYPLANE_FOR_ISA(kernel_);
constinit const Kernel CLAYPLANE_FOR_ISA(kernel_){advance_points<Model, Wide, Real>,
                                                  stiffness_of_points<Model, Real>};

}  // namespace clayplane::CLAYPLANE_MODEL
