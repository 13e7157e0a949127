// Slip under `damage = "spread"`.
//
//   Damage   dc = -xi_d c min(Gamma, L deps_d) g^focus                          (in place of 9)
//            g = (|tau| + tan phi (sig_1 - s))/(R (tan phi + sec phi))
//   Drag     |tau| <= H(gamma) (s + c/tan phi + B max(dgamma/deps_d - L, 0)),   B = b c0/tan phi
//
// Gamma is the slip of the leading planes, and g is 1 on the Coulomb planes. Neither depends on the
// plane's own slip, so its cohesion is known before its slip is.
//
// As the stress rises a plane sticks, then slides on its hyperbola, then drags. After much slip the
// hyperbola is flat, so sliding takes up almost no range of stress, and Newton's method would leap
// between sticking and dragging for ever. So such a plane begins to slide a little early, by a
// stress of the order of the tolerance, and gains speed over that range.
#pragma once

#include "planes/kernel/slip.hpp"

namespace clayplane {

/// Holds what all planes of a sweep share, so that no loop works it out again.
class SpreadDamage {
 public:
  CLAYPLANE_INLINE SpreadDamage(const ContactLaw& law, const PlaneLoad& load)
      : law_(law),
        load_(load),
        over_step_(1 / load.shear_step),
        allowance_(law.damage_limit * load.shear_step),
        over_allowance_(1 / max(allowance_, 1e-100)),
        start_step_(0.5 * load.shear_step),
        start_drag_(load.start.peak_friction * law.drag),
        end_drag_(load.end.peak_friction * law.drag * over_step_),
        over_flat_slip_(law.slip_stiffness * law.cot_phi / flat_slip),
        lead_(load.sliding_range * law.tan_phi) {}

  /// Damages the bond, and finds the slip from the slip `before`. `middle` is of the Cauchy
  /// traction.
  template <class T>
  CLAYPLANE_INLINE Slip<T> slip(const PlaneStress<T>& start, const PlaneStress<T>& middle,
                                const PlaneStress<T>& end, const T& before, T& cohesion) const {
    Condition<T> plane;
    plane.before = before;
    plane.start_margin = load_.start.margin(start, law_.cot_phi * cohesion);
    // A plane that slid has no excess, but for rounding.
    plane.start_excess = (1 - 1e-11) * load_.start.demand(start) - plane.start_margin * before;

    const T damage_rate = law_.shear_damage * damage_share(middle);
    cohesion -= cohesion * damage_series(damage_rate * load_.damaging_slip);
    const T attraction = law_.cot_phi * cohesion;
    plane.margin = load_.end.margin(end, attraction);
    plane.demand = load_.end.demand(end);
    plane.lead = lead_ * before * min(square(before * over_flat_slip_), T(1));

    Slip<T> found;
    if (!is_finite(allowance_)) {
      found = hardening_slip(load_.end, plane.demand, plane.margin, before);
    } else if (any(plane.start_excess > 0.0 ||
                   plane.demand > plane.margin * (before + allowance_))) {
      found = drag(plane);
    } else {
      found = slide(plane);
    }
    found.by_damage = found.sensitivity * (load_.end.peak_friction * attraction) * damage_rate;
    return found;
  }

 private:
  /// From so many times tan phi/G on, a plane has the whole lead. Its friction is then within 2 %
  /// of the peak. Planes with less slip need none, and have next to none.
  static constexpr double flat_slip = 50;

  /// The sliding condition, times gamma + tan phi_p/G. Its excess, demand - margin gamma, is
  /// tan phi_p gamma times the overstress.
  template <class T>
  struct Condition {
    T before;
    T start_margin;
    T start_excess;
    T demand;
    T margin;
    T lead;  ///< how far below zero the excess is when the plane begins to slide
  };

  /// g^focus.
  template <class T>
  [[nodiscard]] CLAYPLANE_INLINE T damage_share(const PlaneStress<T>& middle) const {
    const T g =
        load_.coulomb_scale * (middle.shear + law_.tan_phi * (load_.major_stress - middle.normal));
    if (law_.damage_focus == 8) return square(square(square(g)));
    return exp(law_.damage_focus * log(max(g, T(1e-9))));
  }

  /// For planes that drag at neither end.
  template <class T>
  [[nodiscard]] CLAYPLANE_INLINE Slip<T> slide(const Condition<T>& plane) const {
    const T lead_by_slip = plane.lead * over_allowance_;
    const T over = reciprocal(plane.margin + lead_by_slip);
    const T amount = max((plane.demand + plane.lead - plane.margin * plane.before) * over, T(0));
    const T gain = select(amount > 0.0, over, T(0));
    const T sensitivity = (plane.before + amount) * gain;
    return {amount, sensitivity, load_.end.slip_scale * gain + sensitivity, T(0),
            amount * gain * lead_by_slip * over_step_};
  }

  /// The rate of slip beyond L is the overstress over B, and is integrated by the trapezoidal rule.
  /// The start's half is known; the end's half makes the condition a quadratic in the slip. Where
  /// hardening would relax the start's overstress within that half, the start's share of the
  /// substep shrinks to the strain that this takes, so that the overstress cannot oscillate.
  ///
  /// The rate of a flat plane jumps between 0 and L. So one that starts or stops dragging slips for
  /// only a part of the substep, which is found as if its excess changed evenly.
  template <class T>
  [[nodiscard]] CLAYPLANE_INLINE Slip<T> drag(const Condition<T>& plane) const {
    const T resistance = start_drag_ * plane.before + 1e-100;
    const T relaxation = start_step_ * plane.start_margin;
    const T over_start = 0.5 * reciprocal(max(resistance, relaxation));
    const T overstressed = max(plane.start_excess, T(0));
    const T start_rate = overstressed * over_start;
    const T carried = load_.shear_step * start_rate;

    // A plane that stuck at the start is on its hyperbola for the part `late`.
    const T stuck_excess = plane.demand + plane.lead - plane.margin * plane.before;
    const T reached = max(stuck_excess, T(1e-100));
    const T short_by = max(-(plane.start_excess + plane.lead), T(0));
    const T over_late = reciprocal(reached * (reached + short_by));
    const T late = square(reached) * over_late;

    const T at_limit = carried + late * allowance_;
    const T slid = plane.before + at_limit;
    const T sliding_margin =
        plane.margin + plane.lead * reciprocal(carried + (allowance_ + 1e-100));
    const T slid_excess = stuck_excess - sliding_margin * at_limit;
    const MaskOf<T> drags = slid_excess > 0.0 && (stuck_excess > 0.0 || overstressed > 0.0);

    const T end_share = late * (1.0 - resistance * over_start);
    const T over_end_share = 1.0 / max(end_share, T(1e-30));
    const T viscosity = end_drag_ * over_end_share;
    const T linear = plane.margin + viscosity * slid;
    const T discriminant = square(linear) + 4.0 * viscosity * max(slid_excess, T(0));
    const T over_root = reciprocal_sqrt(discriminant);
    const T over =
        reciprocal(select(drags, 0.5 * (linear + discriminant * over_root), sliding_margin));
    const T further = select(drags, slid_excess, max(stuck_excess, T(0))) * over;

    // A plane that has stopped dragging slipped until its excess fell to zero.
    const T over_fall = reciprocal(overstressed - min(slid_excess, T(-1e-100)));
    const T stopped = overstressed * over_fall * at_limit;
    const MaskOf<T> stops = !drags && stopped > further;

    const T amount = select(drags, at_limit + further, max(stopped, further));

    // The derivatives, of whichever piece holds.
    const T after = plane.before + amount;
    const MaskOf<T> relaxes = relaxation > resistance;
    const T end_rate = further * over_step_ * over_end_share;
    const T beyond_rate =
        select(relaxes && short_by == 0.0, end_rate, start_rate + further * over_step_);
    const T mean_rate = law_.damage_limit * late + beyond_rate;
    const T dragged_by_step = after * over_root * viscosity * mean_rate;
    const T gain = select(drags, over_root,
                          select(stops, stopped * over_fall, select(further > 0.0, over, T(0))));
    const T late_gain =
        select(drags, dragged_by_step * load_.shear_step * short_by * over_late, T(0));
    const T sensitivity = select(stops, slid, after) * gain + plane.before * late_gain;
    const T sliding_by_step = gain * (sliding_margin - plane.margin) * further * over_step_;
    const T stopped_by_step = stopped * over_step_ * (1.0 - over_fall * plane.margin * at_limit);
    return {amount,
            sensitivity,
            load_.end.slip_scale * (gain + late_gain) + sensitivity,
            T(0),
            select(drags, dragged_by_step, select(stops, stopped_by_step, sliding_by_step)),
            select(drags, law_.damage_limit + end_rate, select(stops, T(0), T(-1)))};
  }

  const ContactLaw& law_;
  const PlaneLoad& load_;
  double over_step_;
  double allowance_;  ///< L deps_d
  double over_allowance_;
  double start_step_;
  double start_drag_;
  double end_drag_;
  double over_flat_slip_;
  double lead_;
};

}  // namespace clayplane
