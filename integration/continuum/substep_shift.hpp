// How the substeps move with the strain increment.
//
// Their sizes come from a ladder, and stay as they are when the strain changes slightly. But a
// substep that is cut to end on a yield surface moves with it, and so do all that follow. The error
// control gives those derivatives itself, when it is run again on dual numbers.
#pragma once

#include "core/dual.hpp"
#include "integration/control/error_control.hpp"

namespace clayplane {

/// One round of the error control: nothing but packs.
template <class T>
struct Verdict {
  Substeps<T> before;
  T error;
  T fault;
  T cut;
};

/// Derivatives of the fields of Substeps: nothing but packs.
template <class T>
struct SubstepShift {
  T done;
  T step;
  T landing;

  /// Moves on by one round, given the derivative of its cut. Returns that of the size it tried.
  [[gnu::noinline]] T follow(const Verdict<T>& verdict, const T& cut_shift) {
    const Substeps<T>& before = verdict.before;
    Substeps<Dual<T>> substeps{{before.done, done},
                               {before.step, step},
                               {before.landing, landing},
                               {before.tries, T(0)},
                               {before.status, T(0)}};
    Replay replay{verdict, cut_shift, T(0)};
    substep(substeps, replay);
    done = substeps.done.derivative;
    step = substeps.step.derivative;
    landing = substeps.landing.derivative;
    return replay.size_shift;
  }

 private:
  /// A stepper that repeats a verdict.
  struct Replay {
    const Verdict<T>& verdict;
    T cut_shift;
    T size_shift;

    CLAYPLANE_INLINE SubstepResult<Dual<T>> attempt(const Dual<T>& size, const MaskOf<T>& /*on*/) {
      size_shift = size.derivative;
      return {
          {verdict.error, T(0)}, {verdict.fault, T(0)}, no_lanes<T>(), {verdict.cut, cut_shift}};
    }
    CLAYPLANE_INLINE void accept(const MaskOf<T>& /*lanes*/, const Dual<T>& /*done*/) {}
  };
};

}  // namespace clayplane
