#pragma once

#include "integration/stepper.hpp"
#include "planes/sweep.hpp"

namespace clayplane {

/// Only the work over planes depends on the instruction set.
struct PlaneKernel : Kernel {
  SweepKernel full_set;
  SweepKernel rings;
  TraceKernel trace;
};

/// The same for every point of a stepper.
struct PlaneSettings {
  double tolerance;
  const PlaneArrays* planes;
  const PlaneKernel* kernel;
};

std::shared_ptr<const Stepper> make_plane_stepper(const Kernel& kernel, const StepperSetup& setup);

}  // namespace clayplane
