// One implicit substep of a multi-plane point.
//
// The planes answer a stress with a strain, so a substep is Newton's method on the six stresses.
// Its first guess extrapolates the last substep to second order. The distance from that guess to
// the solution is of third order, like the error, and serves to estimate it; on a smooth path one
// sweep is therefore enough. Where the path turns there is nothing to extrapolate, and it starts
// again from a substep so short that its error is negligible whatever the planes do.
#pragma once

#include <algorithm>
#include <cmath>

#include "integration/control/error_control.hpp"
#include "integration/control/mixed_control.hpp"
#include "integration/multiplane/linearisation.hpp"

namespace clayplane {

template <class Drive>
class ImplicitStepper {
 public:
  /// The state moves from `from` to `to` and then back and forth between that and `spare`.
  ImplicitStepper(const PlanePoint& point, Drive& drive, const double* from, double* to,
                  double* spare)
      : point_(point),
        drive_(drive),
        tolerance_(point.settings.tolerance),
        short_step_(0.3 * std::sqrt(tolerance_)),
        head_(multiplane::head_of(from)),
        state_(from),
        next_(to),
        spare_(spare) {}

  [[nodiscard]] const double* state() const { return state_; }

  /// Prepares the increment, and returns the size of its first substep.
  double first_size() {
    rescale();
    const auto last = as_column(head_.last_strain);
    bool reverses = false;
    if constexpr (Drive::mixed) {
      // Past a peak a falling stress could be softening or unloading. It is unloading.
      if (is_driven_by_stress()) {
        predict(elastic_stiffness());
        elastic_strain_ = length(slope_.strain);
        reverses = dot_strains(slope_.strain, last) <= 0;
      }
    }
    if (!reverses) {
      predict(head_.stiffness);
      reverses = dot_strains(slope_.strain, last) <= 0;
    }
    if (reverses) {
      head_.stiffness = elastic_stiffness();
      predict(head_.stiffness);
    }

    const double strain = length(slope_.strain);
    const bool turns = reverses || dot_strains(slope_.strain, last) < 0.95 * strain * length(last);
    if (turns) forgive_owed_strain();
    if (turns) head_.last_strain = {};
    const double shortest = short_step_ / elastic_size(slope_);
    return turns ? shortest : std::max(shortest, head_.stride / strain);
  }

  SubstepResult<double> attempt(double size, bool /*running*/) {
    if (!is_finite(slope_.strain.sum())) return {0, code(Status::singular_control), true, 1};
    const auto last = as_column(head_.last_strain);
    const double squared = dot_strains(last, last);
    const double reach =
        squared > 0 ? square(size * dot_strains(slope_.strain, last) / squared) : 0;
    // Each term meets the control. A stray shear stress would shift slip among planes unseen.
    forecast_.strain = size * slope_.strain + reach * bend_.strain;
    // Owed strain is a small part of a like substep, but would swamp a much shorter one.
    if (length(as_column(head_.owed_strain)) > 0.1 * length(forecast_.strain))
      forgive_owed_strain();
    forecast_.stress = size * slope_.stress + reach * bend_.stress + taken_back_;
    is_short_ =
        elastic_size({forecast_.stress - taken_back_, forecast_.strain}) <= 1.1 * short_step_;

    size_ = size;
    const Status fault = solve();
    if (fault != Status::ok) {
      failures_ += is_short_ ? 1 : 0;
      return {0, code(blame(fault)), failures_ > most_failures, 1};
    }
    const double error = is_short_ ? std::min(error_, 1e-4) : error_;
    if (error <= 1 && elastic_strain_ > 0 &&
        length(change_.strain) > failure_softness * size * elastic_strain_) {
      return {0, code(Status::beyond_failure), true, 1};
    }
    // An error that one cut did not cure comes from a kink, and falls only as fast as the step.
    const bool at_kink = error > 1 && was_rejected_;
    was_rejected_ = error > 1;
    return {at_kink ? error * error * error : error, 0, false, 1};
  }

  void accept(bool accepted, double done) {
    if (!accepted) return;
    const double strain = length(change_.strain);
    const double stride = strain * step_factor(is_short_ ? std::min(error_, 1e-4) : error_);
    // A sliver that ends an increment says less about the path than the substep before it did.
    if (error_ > 1e-4 || strain > 0.3 * length(as_column(head_.last_strain))) {
      as_column(head_.bend) = change_.stress - taken_back_ - stiffness() * change_.strain;
      bend_ = {change_.stress - taken_back_ - size_ * slope_.stress,
               change_.strain - size_ * slope_.strain};
      if (error_ > 1) forget_bend();
      as_column(head_.last_strain) = change_.strain;
      head_.stride = stride;
    }

    const Vector6 before = head_.stress;
    as_column(head_.swept_stress) = as_column(before) + guess_.stress;
    as_column(head_.stress) += change_.stress;
    head_.void_ratio -= point_.law.specific_volume * change_.strain.template head<3>().sum();
    head_.swept_density = line_.density;
    head_.shear_step = line_.shear_step;
    as_column(head_.owed_strain) = line_.owed + (change_.strain - guess_.strain);
    Eigen::Map<RowMajorSquare>(head_.stiffness.data()) = line_.stiffness;
    if constexpr (Drive::mixed) {
      drive_.tally(true, before.data(), head_.stress.data(), change_.strain.data(), done);
    }
    multiplane::put_head(next_, head_);
    state_ = next_;
    std::swap(next_, spare_);
    taken_back_.setZero();
    rescale();
    if constexpr (Drive::mixed) slope_.strain = next_slope_;
    slope_.stress.noalias() = line_.stiffness * slope_.strain;
    if (!is_short_) failures_ = 0;
    snaps_ = is_short_ && stress_squared(change_.stress) * over_scale_ > square(3 * short_step_);
  }

 private:
  static constexpr int usual_sweeps = 8;
  static constexpr int most_failures = 30;
  /// The trapezoidal rule's error over the distance to a second-order extrapolation.
  static constexpr double error_share = 1.0 / 6;

  template <class A, class B>
  static double dot_strains(const A& a, const B& b) {
    return dot(from_engineering(a.data()), from_engineering(b.data()));
  }
  template <class A>
  static double length(const A& strain) {
    return std::sqrt(dot_strains(strain, strain));
  }
  static Change between(const Change& a, const Change& b, double share) {
    return {a.stress + share * (b.stress - a.stress), a.strain + share * (b.strain - a.strain)};
  }
  static double stress_squared(const Column& stress) {
    return dot(tensor_at(stress.data()), tensor_at(stress.data()));
  }

  [[nodiscard]] auto stiffness() const {
    return Eigen::Map<const RowMajorSquare>(head_.stiffness.data());
  }
  [[nodiscard]] Matrix6 elastic_stiffness() const {
    return multiplane::isotropic_stiffness(point_.law, mean(tensor_at(head_.stress.data())));
  }

  /// The stress change of a substep, or that of its strain taken elastically, over the stress.
  [[nodiscard]] double elastic_size(const Change& change) const {
    return std::max(0.4 * point_.law.stiffness * length(change.strain),
                    std::sqrt(stress_squared(change.stress) * over_scale_));
  }

  /// Drops the owed strain, and takes back the correction of stress that came with it. The planes
  /// stay as they are: moving them off their yield surfaces by a hair would stop running bonds.
  void forgive_owed_strain() {
    head_.owed_strain = {};
    taken_back_ = as_column(head_.swept_stress) - as_column(head_.stress);
    if (stress_squared(taken_back_) * over_scale_ > square(20 * tolerance_)) {
      head_.swept_stress = head_.stress;  // not our correction: the caller has set the stress
      taken_back_.setZero();
    }
  }

  /// Whether the stresses asked for matter beside the strains; they may only be undoing rounding.
  [[nodiscard]] bool is_driven_by_stress() const {
    double stress = 0;
    double strain = 0;
    for (std::size_t i = 0; i < 6; ++i) {
      if (drive_.increment[i] == 0) continue;
      const double weight = Eigen::Map<const Column>(drive_.on_stress[i]).cwiseAbs().sum();
      if (weight > 0) {
        stress += std::abs(drive_.increment[i]) / weight;
      } else {
        strain += std::abs(drive_.increment[i]);
      }
    }
    return stress > 0.01 * point_.law.stiffness * mean(tensor_at(head_.stress.data())) * strain;
  }

  /// Finds the slope at a stiffness, and what the stored bend comes to under this control.
  void predict(const Matrix6& tangent) {
    const Eigen::Map<const RowMajorSquare> matrix(tangent.data());
    bend_ = {as_column(head_.bend), Column::Zero()};
    if constexpr (Drive::mixed) {
      bend_.strain = solve_control(matrix, bend_.stress, slope_.strain);
      bend_.stress.noalias() += matrix * bend_.strain;
    } else {
      slope_.strain = Eigen::Map<const Column>(drive_.increment);
    }
    slope_.stress.noalias() = matrix * slope_.strain;
  }

  void forget_bend() {
    head_.bend = {};
    bend_ = {Column::Zero(), Column::Zero()};
  }

  void rescale() {
    over_scale_ = 1 / (stress_squared(as_column(head_.stress)) + square(point_.law.stress_floor));
  }

  /// Newton's next guess, which meets the control exactly.
  Change corrected() {
    if constexpr (Drive::mixed) {
      const Column offset = guess_.stress + line_.offset - line_.stiffness * guess_.strain;
      const Column strain =
          solve_control(line_.stiffness, offset, next_slope_) + size_ * next_slope_;
      return {offset + line_.stiffness * strain, strain};
    } else {
      return {guess_.stress + line_.offset, guess_.strain};
    }
  }

  /// For dsig = tangent deps + offset, finds the strain of the whole increment without the offset,
  /// and returns the strain that the offset adds.
  Column solve_control(const Square& tangent, const Column& offset, Column& slope) const {
    double offsets[2][6] = {};
    double targets[2][6] = {};
    double strains[2][6];
    std::copy_n(offset.data(), 6, offsets[1]);
    std::copy_n(drive_.increment, 6, targets[0]);
    const bool singular = drive_.solve(reinterpret_cast<const double(&)[6][6]>(*tangent.data()),
                                       offsets, targets, strains);
    slope = Eigen::Map<const Column>(strains[0]);
    if (singular) slope.fill(unset);
    return Eigen::Map<const Column>(strains[1]);
  }

  /// The squared distance between two changes, in tolerances.
  [[nodiscard]] double distance(const Change& a, const Change& b) const {
    double squared = stress_squared(a.stress - b.stress) * over_scale_;
    if constexpr (Drive::mixed) {
      const Column apart = a.strain - b.strain;
      squared +=
          dot_strains(apart, apart) / (square(strain_scale) + dot_strains(a.strain, a.strain));
    }
    return squared / square(tolerance_);
  }

  [[nodiscard]] bool has_converged() const {
    const Column owed = line_.owed + (change_.strain - guess_.strain);
    // Whether a bond keeps running turns on a small part of the slip, so it must be known better.
    const double share = (point_.law.cohesion > 0 ? 3 : 20) * short_step_;
    const double allowed = share * length(change_.strain) + 0.3 * tolerance_ / point_.law.stiffness;
    return square(error_share) * distance(change_, guess_) <= 1 && length(owed) <= allowed;
  }

  /// Leaves the substep in change_ and its error in error_, or gives up early on a large error.
  Status solve() {
    guess_ = forecast_;
    Change base = guess_;  // the last guess that was an improvement
    double base_owed = infinity;
    int retreats = 0;
    for (int sweep = 0; sweep < (is_short_ ? 10 * usual_sweeps : usual_sweeps); ++sweep) {
      point_.linearise(head_, state_, next_, guess_, line_);
      head_.sweeps += 1;
      const bool sound = line_.fault == Status::ok;
      if (!sound && base_owed == infinity) {
        if (!is_short_ || line_.fault != Status::no_convergence || sweep > 17) return line_.fault;
        relax_shear(sweep);
        continue;
      }
      const double owed = sound ? length(line_.owed) : infinity;
      if (!sound || (owed > base_owed && retreats < 2)) {
        guess_ = between(base, guess_, 0.4);
        ++retreats;
        continue;
      }
      snaps_ = snaps_ || (sweep >= usual_sweeps && !is_controllable());
      change_ = corrected();
      error_ = square(error_share) * distance(change_, forecast_);
      if (!is_finite(error_)) return Status::no_convergence;
      if (has_converged()) return Status::ok;
      base = guess_;
      base_owed = owed;
      retreats = 0;
      if (is_short_ || error_ <= 4) {
        guess_ = change_;
      } else if (sweep == 0 && owed > 0.5 * length(guess_.strain)) {
        // A plane near failure is almost rigid-plastic. A good forecast can miss its slip by a hair
        // and find it elastic, so look a hair further before believing the error.
        guess_ = between(guess_, change_, 0.1 / std::sqrt(error_));
        base_owed = std::numeric_limits<double>::max();
      } else {
        return Status::ok;
      }
    }
    return line_.fault == Status::ok ? Status::no_convergence : line_.fault;
  }

  /// Whether the last sweep's equations have the determinant's sign of elastic ones. Where it
  /// differs, the path folds back under this control.
  [[nodiscard]] bool is_controllable() const {
    if constexpr (Drive::mixed) {
      const Eigen::Map<const RowMajorSquare> on_stress(&drive_.on_stress[0][0]);
      const Eigen::Map<const RowMajorSquare> on_strain(&drive_.on_strain[0][0]);
      const Matrix6 elastic = elastic_stiffness();
      return line_.is_stable ==
             same_orientation(
                 on_stress.lazyProduct(line_.stiffness) + on_strain,
                 on_stress.lazyProduct(Eigen::Map<const Square>(elastic.data())) + on_strain);
    } else {
      return line_.is_stable;
    }
  }

  /// Moves a guess that some plane cannot carry towards isotropic stress, further each time.
  void relax_shear(int tries) {
    const Column stress = as_column(head_.stress) + forecast_.stress;
    Column shear;
    put_tensor(shear.data(), deviator(tensor_at(stress.data())));
    guess_.stress = forecast_.stress - std::min(std::ldexp(1e-5, tries), 0.9) * shear;
  }

  /// Why no solution was found.
  [[nodiscard]] Status blame(Status fault) const {
    if (fault != Status::no_convergence) return fault;
    if (elastic_strain_ > 0) return Status::beyond_failure;
    if (snaps_) return Status::no_unique_response;
    const double p = mean(tensor_at(head_.stress.data()));
    return p * p * over_scale_ < 1e-6 ? Status::stress_vanished : fault;
  }

  const PlanePoint& point_;
  Drive& drive_;
  double tolerance_;
  /// Relative to the stress. Even at first order such a substep errs by a tenth of the tolerance.
  double short_step_;
  multiplane::Head head_;
  const double* state_;
  double* next_;
  double* spare_;

  double elastic_strain_ = 0;  ///< of the whole increment if a stress drives it, else 0
  double over_scale_ = 0;      ///< one over the squared size of the stress
  Change slope_;               ///< over the whole increment, at the present stiffness
  Change bend_;                ///< the second-order part of the last substep
  Column taken_back_ = Column::Zero();
  Column next_slope_;

  double size_ = 0;
  Change forecast_;
  Change guess_;
  Change change_;
  Linearisation line_;
  double error_ = 0;
  bool is_short_ = false;
  bool was_rejected_ = false;
  int failures_ = 0;    ///< of short substeps, since the last longer one
  bool snaps_ = false;  ///< the stress has begun to move without strain
};

}  // namespace clayplane
