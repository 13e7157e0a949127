// The one error-control loop. Each lane cuts its own increment into substeps.
#pragma once

#include "core/scalar.hpp"

namespace clayplane {

/// Substeps tried, accepted or not, before an increment is given up.
inline constexpr double most_substeps = 200'000;
/// As a fraction of the increment.
inline constexpr double least_substep = 1e-13;

/// How far each lane is through its increment. Sizes are fractions of the increment.
template <class T>
struct Substeps {
  T done;
  T step;     ///< the size that the error allows
  T landing;  ///< a smaller size for the next try only, to end on an event
  T tries;
  T status;

  CLAYPLANE_INLINE static Substeps fresh() { return {T(0), T(1), T(1), T(0), T(0)}; }

  /// Ends the lanes whose increment, six values, is zero or not finite.
  CLAYPLANE_INLINE void screen(const T* b) {
    const T size = (abs(b[0]) + abs(b[1]) + abs(b[2])) + (abs(b[3]) + abs(b[4]) + abs(b[5]));
    done = select(size == 0.0, T(1), done);
    status = select(is_finite(size), status, T(code(Status::invalid_increment)));
  }

  [[nodiscard]] CLAYPLANE_INLINE MaskOf<T> running() const { return done < 1.0 && status == 0.0; }
};

/// A stepper's judgement of the substep that it tried.
template <class T>
struct SubstepResult {
  T error;          ///< squared, over the squared tolerance; of third order in the step
  T fault;          ///< if not 0, rejects the substep; the status, should no smaller one do
  MaskOf<T> fatal;  ///< the fault lies in the starting state, so no smaller substep will do
  T cut;            ///< if under 1, rejects the substep: an event lies at this fraction of it
};

/// The factor on a substep's size that would bring its error a little under the tolerance.
///
/// It is about 0.8 error^(-1/6), from 1/36 to 6, in steps of 2^(1/4). The steps cost no root, and
/// they keep the substeps the same when the increment changes slightly, so that differences of the
/// update give its derivative.
template <class T>
CLAYPLANE_INLINE T step_factor(const T& error) {
  constexpr double rungs[] = {16, 4, 2, 1.4142135623730951, 1.189207115002721};
  T factor(6);
  T excess = error * 262144.0;  // 8^6
  CLAYPLANE_UNROLL
  for (const double rung : rungs) {
    const double sixth_power = square(rung * rung * rung);
    const MaskOf<T> within = excess < sixth_power;
    factor = select(within, factor, factor * (1 / rung));
    excess = select(within, excess, excess * (1 / sixth_power));
  }
  return factor;
}

/// Tries one substep in every running lane, and chooses the next.
///
/// The stepper has attempt(size, running), which returns a SubstepResult, and accept(lanes, done).
template <class T, class Stepper>
CLAYPLANE_INLINE void substep(Substeps<T>& s, Stepper& stepper) {
  const MaskOf<T> running = s.running();
  const T rest = 1.0 - s.done;
  // Two equal substeps are better than a full one and a sliver.
  const T even = select(rest <= 1.05 * s.step, rest, min(s.step, 0.5 * rest));
  const T size = min(even, s.landing);

  const SubstepResult<T> outcome = stepper.attempt(size, running);
  const MaskOf<T> sound = outcome.fault == 0.0;
  const MaskOf<T> accurate = sound && outcome.error <= 1.0;
  const MaskOf<T> accepted = running && accurate && outcome.cut >= 1.0;
  s.done = select(accepted, select(size >= rest, T(1), s.done + size), s.done);
  stepper.accept(accepted, s.done);

  const MaskOf<T> unfinished = running && s.done < 1.0;
  if (!any(unfinished)) return;

  const T proposal = size * select(sound, step_factor(outcome.error), T(0.25));
  const MaskOf<T> landed_well = accurate && size < even;
  s.step = select(landed_well, max(proposal, s.step), proposal);
  s.landing = select(sound && outcome.cut < 1.0, size * outcome.cut, T(1));
  s.tries += 1.0;

  const MaskOf<T> stuck = outcome.fatal || s.step < least_substep;
  const T reason = select(sound, T(code(Status::no_convergence)), outcome.fault);
  const T spent = select(s.tries >= most_substeps, T(code(Status::too_many_substeps)), T(0));
  s.status = select(unfinished, select(stuck, reason, spent), s.status);
}

}  // namespace clayplane
