#pragma once

#include "integration/stepper.hpp"

namespace clayplane {

struct ContinuumKernel : Kernel {
  std::size_t constant_count;
  std::size_t variable_count;
  /// These two leave NaN at the start of each tangent that the derivatives do not give.
  void (*advance)(const KernelSettings& settings, const Job& job) noexcept;
  /// For one plain point whose strains are all given.
  void (*advance_lone)(const KernelSettings& settings, const Job& job) noexcept;
  /// Writes 36 values for point i at `out` + 36 i: the stiffness of the states `job.from` for going
  /// on along `job.increments`, which is the elastic one where they are zero or null.
  void (*stiffness)(const KernelSettings& settings, const Job& job, double* out) noexcept;
};

std::shared_ptr<const Stepper> make_continuum_stepper(const Kernel& kernel,
                                                      const StepperSetup& setup);

}  // namespace clayplane
