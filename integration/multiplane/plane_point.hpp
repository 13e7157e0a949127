// One multi-plane point on its way through an increment.
#pragma once

#include <utility>

#include "integration/multiplane/plane_kernel.hpp"
#include "integration/multiplane/plane_sum.hpp"
#include "planes/linearisation.hpp"

namespace clayplane::multiplane {

/// N is 6 for the full set of planes, and 2 for rings.
template <int N>
class PlanePoint {
 public:
  /// The state moves from `from` to `to`, and then back and forth between that and `spare`.
  PlanePoint(const PlaneSettings& settings, const double* constants, const double* from, double* to,
             double* spare, PlaneThreads threads = {})
      : law(law_of(constants)),
        shared(shared_state_of(from)),
        axes(shared.frame),
        stress(axes.of_stress(shared.stress.data())),
        slip_law(slip_law_of(law, shared)),
        settings_(settings),
        threads_(threads),
        swept_(swept_end(law, shared)),
        trial_(swept_),
        state_(from),
        next_(to),
        spare_(spare) {}

  [[nodiscard]] double p() const { return over_root_3 * stress[0]; }
  /// What errors of stress are relative to, kPa.
  [[nodiscard]] double stress_scale() const {
    return std::sqrt(stress.squaredNorm() + square(law.stress_floor));
  }
  [[nodiscard]] Operator<N> elastic_stiffness() const { return isotropic_stiffness<N>(law, p()); }

  /// Sweeps the planes to a guess of the substep. Fails only where the model has no meaning. With
  /// the `rate` at the end, over the length of the substep, the error is found and taken off.
  Status linearise(const Change<N>& guess, Linearisation<N>& line,
                   const Change<N>* rate = nullptr) {
    const Tensor<double> end = tensor_of<N>(stress + guess.stress);
    if (!(mean(end) >= least_pressure)) {
      return is_finite(mean(end)) ? Status::stress_vanished : Status::no_convergence;
    }
    const double void_ratio = void_ratio_after(guess);
    trial_ = LoadEnd(law, end, void_ratio);
    if (void_ratio <= 0 || trial_.critical_void_ratio <= 0) return Status::void_ratio_vanished;

    trial_shear_step_ = shear_step_of<N>(guess.strain);
    const PlaneLoad load = plane_load(law, slip_law, swept_, trial_, trial_shear_step_,
                                      shared.unswept_damage + guess.damage, settings_.tolerance);
    const LoadRate load_rate = rate != nullptr ? rate_of_load(guess, *rate) : LoadRate{};
    const PlaneArrays& planes = *settings_.planes;
    SweepSums sums;
    sum_planes(N == 2 ? settings_.kernel->rings : settings_.kernel->full_set,
               {&law, &load, &planes, state_ + shared_slots, next_ + shared_slots, 0, planes.padded,
                rate != nullptr ? &load_rate : nullptr},
               threads_, sums);
    line = multiplane::linearise<N>(law, load, trial_, guess,
                                    stored<N>(shared.unswept_strain) + guess.strain, sums,
                                    planes.rings);
    return is_finite(line.offset.sum()) ? Status::ok : Status::no_convergence;
  }

  /// Ends a substep whose last sweep was to `swept`, and gave `line`.
  void advance(const Change<N>& swept, const Linearisation<N>& line, const Change<N>& solution) {
    stress += solution.stress;
    shared.void_ratio = void_ratio_after(solution);
    stored<N>(shared.unswept_stress) = solution.stress - swept.stress;
    stored<N>(shared.unswept_strain) = line.residual + (solution.strain - swept.strain);
    shared.unswept_damage = solution.damage - swept.damage;
    shared.shear_step = trial_shear_step_;
    shared.damage_rate = solution.damage / trial_shear_step_;
    stored<N>(shared.stiffness) = line.stiffness;
    swept_ = trial_;
    dropped_.setZero();
    state_ = next_;
    std::swap(next_, spare_);
  }

  /// Takes the last correction as swept. Where the path turns, its strain was mostly slip, and
  /// would be taken up elastically. The planes are then off their surfaces by that correction.
  void drop_correction() {
    if (stored<N>(shared.unswept_stress).squaredNorm() > 0) {
      dropped_ = stored<N>(shared.unswept_stress);
      swept_ = LoadEnd(law, tensor_of<N>(stress), shared.void_ratio);
    }
    shared.unswept_stress = shared.unswept_strain = {};
  }

  /// Undoes that for the stress, and returns the change that leads back to where the planes are.
  /// Flat planes that are off their surfaces slip by much, however short the substep.
  Coordinates<N> return_to_planes() {
    if (dropped_.squaredNorm() > 0)
      swept_ = LoadEnd(law, tensor_of<N>(stress - dropped_), shared.void_ratio);
    return -dropped_;
  }

  /// Where the planes are now. The part before them is written by store().
  [[nodiscard]] const double* state() const { return state_; }
  /// Only after a substep.
  void store() const { put_shared_state(spare_, shared); }

  const ContactLaw law;
  SharedState shared;  ///< its stress is the caller's to keep
  const WorkingAxes<N> axes;
  Coordinates<N> stress;
  SlipLaw slip_law;

 private:
  [[nodiscard]] double void_ratio_after(const Change<N>& change) const {
    return shared.void_ratio - law.specific_volume * (3 * over_root_3) * change.strain[0];
  }

  [[nodiscard]] LoadRate rate_of_load(const Change<N>& guess, const Change<N>& rate) const {
    const DensitySlopes density(law, trial_);
    const double shear = shear_measure_of<N>(rate.strain);
    return {tensor_of<N>(rate.stress),
            density.by_stress * rate.stress[0] + density.by_strain * rate.strain[0], shear,
            guess.damage / trial_shear_step_ * shear};
  }

  const PlaneSettings& settings_;
  PlaneThreads threads_;
  LoadEnd swept_;
  LoadEnd trial_;
  Coordinates<N> dropped_ = Coordinates<N>::Zero();
  double trial_shear_step_ = 0;
  const double* state_;
  double* next_;
  double* spare_;
};

}  // namespace clayplane::multiplane
