// The derivatives of a state by the strain increment, carried through the accepted substeps. Those
// of the stress at the end are the consistent tangent.
//
// Each stage of a substep is evaluated again on dual numbers, with the decisions of the update
// held. Where the update has no derivative, `gap` or one of the derivatives is not finite.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/dual.hpp"
#include "integration/continuum/explicit_stepper.hpp"

namespace clayplane {

/// Nothing but packs. Pass j holds the derivatives by strain j of a point in each lane or, for a
/// lone point, those by another strain in each lane.
template <class Model, class T>
struct Sensitivity {
  T passes[6][integrated_count<Model>()];
  SubstepShift<T> shifts[HasElasticRegion<Model> ? 6 : 1];
  T was_cut;  ///< 1 or 0
  T gap;      ///< 0, or NaN where the derivatives are known not to hold

  CLAYPLANE_INLINE void clear(std::size_t pass_count) {
    for (std::size_t j = 0; j < pass_count; ++j) {
      CLAYPLANE_UNROLL
      for (T& derivative : passes[j]) derivative = T(0);
      if constexpr (HasElasticRegion<Model>) shifts[j] = {T(0), T(0), T(0)};
    }
    was_cut = gap = T(0);
  }

  CLAYPLANE_INLINE void give_up(const MaskOf<T>& lanes) {
    gap = select(lanes, T(no_derivative), gap);
  }
};

/// The derivatives of the strain increment itself: six packs for each pass.
template <class T, bool lone>
struct StrainDirections {
  static constexpr std::size_t width = lane_count<T>;
  static constexpr std::size_t pass_count = lone ? (6 + width - 1) / width : 6;

  struct Table {
    alignas(64) double values[pass_count * 6 * width];
  };
  static constexpr Table table = [] {
    Table unit{};
    for (std::size_t j = 0; j < pass_count; ++j) {
      for (std::size_t n = 0; n < width; ++n) {
        const std::size_t strain = lone ? j * width + n : j;
        if (strain < 6) unit.values[(6 * j + strain) * width + n] = 1;
      }
    }
    return unit;
  }();
};

/// Register r of a wider pack.
template <class T, class Wide>
CLAYPLANE_INLINE T part_of(const Wide& x, std::size_t r) {
  return load<T>(reinterpret_cast<const double*>(&x) + r * lane_count<T>);
}

/// Carries a Sensitivity through one substep.
template <class Model, class T>
class SubstepDerivative {
 public:
  /// For register r of `lanes`, which have just tried the substep `taken`.
  template <class Wide>
  CLAYPLANE_INLINE SubstepDerivative(const Lanes<Model, Wide, StrainDrive<Wide>>& lanes,
                                     const TakenSubstep<Model, Wide>& taken, std::size_t r,
                                     Sensitivity<Model, T>& carried)
      : carried_(carried) {
    using Directions = StrainDirections<T, lane_count<Wide> == 1>;
    pass_count_ = Directions::pass_count;
    directions_ = Directions::table.values;
    copy_part(lanes.constants, r, constants_);
    copy_part(lanes.drive, r, drive_);
    copy_part(taken, r, taken_);
  }

  [[gnu::noinline]] void carry(double tolerance) {
    band_ = surface_band * tolerance;
    const MaskOf<T> accepted = taken_.is_accepted > 0.0;
    const Verdict<T>& verdict = taken_.verdict;
    const MaskOf<T> cut = verdict.before.running() && verdict.fault == 0.0 && verdict.cut < 1.0;
    carried_.was_cut = select(cut, T(1), carried_.was_cut);
    const bool shifts = HasElasticRegion<Model> && any(carried_.was_cut > 0.0);
    for (std::size_t j = 0; j < pass_count_; ++j) {
      passes_[j].size = shifts ? SubstepShift<T>(carried_.shifts[j]).follow(verdict, T(0)) : T(0);
    }
    if (any(accepted || cut)) follow_stages(accepted || cut);
    if (!shifts) return;
    for (std::size_t j = 0; j < pass_count_; ++j) {
      carried_.shifts[j].follow(verdict, any(cut) ? follow_cut(cut, j) : T(0));
    }
  }

 private:
  using D = Dual<T>;
  static constexpr std::size_t count = Model::mechanism_count;
  static constexpr std::size_t integrated = integrated_count<Model>();

  enum class Stage : std::uint8_t {
    first,
    later,
    predicting,  ///< as the first, and makes the first estimate of the heading
    opening,     ///< and the later ones
  };

  /// What the stages of one pass share.
  struct Pass {
    T start[integrated];
    T size;
    T drift[count];
    T slope[count];
    Tensor<T> heading;
  };

  template <class From, class To>
  CLAYPLANE_INLINE static void copy_part(const From& from, std::size_t r, To& to) {
    constexpr std::size_t packs = sizeof(To) / sizeof(T);
    constexpr std::size_t lanes = sizeof(From) / (packs * sizeof(double));
    const auto* source = reinterpret_cast<const double*>(&from) + r * lane_count<T>;
    _Pragma("GCC unroll 8") for (std::size_t s = 0; s < packs; ++s) {
      reinterpret_cast<T*>(&to)[s] = lanes == 1 ? T(source[s]) : load<T>(source + s * lanes);
    }
  }

  /// In the form of Shu and Osher, each stage is a weighted mean of the start and an Euler step.
  CLAYPLANE_INLINE void follow_stages(const MaskOf<T>& lanes) {
    CLAYPLANE_UNROLL
    for (std::size_t i = 0; i < integrated; ++i) state_[i] = taken_.start[i];
    if constexpr (Reverses<Model>) follow_opening(lanes);
    // All lanes of a vector make their first try together, so no point's bits depend on another's.
    if (Model::is_small && !Reverses<Model> && all(taken_.verdict.before.tries == 0.0)) {
      evaluate<Model::is_small>(Stage::first, lanes, T(1));
    } else {
      evaluate(Stage::first, lanes, T(1));
    }
    const MaskOf<T> refined = lanes && taken_.is_refined > 0.0;
    evaluate(Stage::later, lanes, select(refined, T(0.25), T(0.5)));
    if (any(refined)) evaluate(Stage::later, refined, T(2.0 / 3));
  }

  /// Repeats the iteration for the heading of a point surface. A reversal after the start of the
  /// increment moves as the search for it happens to end, and a point without a heading may open
  /// any way.
  CLAYPLANE_INLINE void follow_opening(const MaskOf<T>& lanes) {
    heading_ = Tensor<T>::zero();
    for (std::size_t j = 0; j < pass_count_; ++j) passes_[j].heading = heading_;
    const MaskOf<T> is_late = taken_.reverses > 0.0 && taken_.verdict.before.done > 0.0;
    carried_.give_up(lanes && (is_late || (taken_.opens > 0.0 && taken_.headings == 0.0)));
    for (int round = 0;; ++round) {
      turns_ = lanes && taken_.headings > static_cast<double>(round);
      if (!any(turns_)) return;
      evaluate(round == 0 ? Stage::predicting : Stage::opening, no_lanes<T>(), T(1));
    }
  }

  /// Returns the derivative of the cut in pass j, and takes the substep back in the lanes that were
  /// cut. One that was cut short of any surface has a reversal ahead.
  [[gnu::noinline]] T follow_cut(const MaskOf<T>& lanes, std::size_t j) {
    D k[Model::constant_count];
    D y[Model::variable_count];
    Standing<D, count> standing;
    set_values(k, y, standing);
    const Pass& pass = passes_[j];
    T* derivatives = carried_.passes[j];
    CLAYPLANE_UNROLL
    for (std::size_t i = 0; i < integrated; ++i) {
      y[i] = {y[i].value, derivatives[i]};
      derivatives[i] = select(lanes, pass.start[i], derivatives[i]);
    }
    CLAYPLANE_UNROLL
    for (std::size_t m = 0; m < count; ++m) {
      standing.drift[m] = {taken_.drift[m], pass.drift[m]};
      standing.slope[m] = {taken_.slope[m], pass.slope[m]};
    }
    const D cut = first_crossing<Model>(lanes, k, y, standing, band_);
    carried_.give_up(lanes && taken_.verdict.cut < 0.9999 * cut.value);
    return cut.derivative;
  }

  /// In `lanes`, makes the state start + weight (state + change - start), with its derivatives.
  /// The values are the same in every pass, so the compiler lifts them out of the loop. A `fresh`
  /// state does not depend on the strain yet, which saves most of the work.
  template <bool fresh = false>
  [[gnu::noinline]] void evaluate(Stage stage, const MaskOf<T>& stage_lanes,
                                  const T& stage_weight) {
    const MaskOf<T> lanes = stage_lanes;
    const T weight = stage_weight;
    D size = D::constant(taken_.size);
    D k[Model::constant_count];
    D y[Model::variable_count];
    const StrainDrive<T> increment = drive_;
    StrainDrive<D> drive;
    Standing<D, count> standing;
    set_values(k, y, standing);

    Rate<Model, D> rate;
    std::size_t j = 0;
    do {
      Pass& pass = passes_[j];
      T* derivatives = carried_.passes[j];
      CLAYPLANE_UNROLL
      for (std::size_t i = 0; i < (fresh ? 0 : integrated); ++i)
        y[i] = {y[i].value, derivatives[i]};
      if (HasElasticRegion<Model> && !fresh) size = {size.value, pass.size};
      CLAYPLANE_UNROLL
      for (std::size_t i = 0; i < 6; ++i) {
        drive.increment[i] = {increment.increment[i],
                              load<T>(directions_ + (6 * j + i) * lane_count<T>)};
        if constexpr (Reverses<Model>) standing.heading[i].derivative = pass.heading[i];
      }
      if (stage != Stage::later) {
        CLAYPLANE_UNROLL
        for (std::size_t i = 0; i < integrated; ++i) pass.start[i] = y[i].derivative;
      }
      find_rate(stage, k, y, drive, size, standing, pass, rate);
      CLAYPLANE_UNROLL
      for (std::size_t i = 0; i < integrated; ++i) {
        const T euler = y[i].derivative + rate.change[i].derivative;
        derivatives[i] = select(lanes, between(pass.start[i], euler, weight), y[i].derivative);
      }
    } while (++j < pass_count_);

    CLAYPLANE_UNROLL
    for (std::size_t i = 0; i < integrated; ++i) {
      const T euler = y[i].value + rate.change[i].value;
      state_[i] = select(lanes, between(taken_.start[i], euler, weight), y[i].value);
    }
  }

  CLAYPLANE_INLINE static T between(const T& from, const T& to, const T& weight) {
    return from + weight * (to - from);
  }

  CLAYPLANE_INLINE void set_values(D* k, D* y, Standing<D, count>& standing) const {
    CLAYPLANE_UNROLL
    for (std::size_t i = 0; i < Model::constant_count; ++i) k[i] = D::constant(constants_[i]);
    CLAYPLANE_UNROLL
    for (std::size_t i = 0; i < Model::variable_count; ++i) {
      y[i] = D::constant(i < integrated ? state_[i] : taken_.start[i]);
    }
    if constexpr (Reverses<Model>) {
      CLAYPLANE_UNROLL
      for (std::size_t i = 0; i < 6; ++i) standing.heading[i] = {heading_[i], T(0)};
    }
    CLAYPLANE_UNROLL
    for (std::size_t m = 0; m < count; ++m) {
      standing.on_surface[m] = taken_.on_surface[m] > 0.0;
      standing.drift[m] = {taken_.drift[m], T(0)};
    }
  }

  /// As plastic_rate(), with the standing given.
  CLAYPLANE_INLINE void find_rate(Stage stage, const D* k, const D* y, const StrainDrive<D>& drive,
                                  const D& size, Standing<D, count>& standing, Pass& pass,
                                  Rate<Model, D>& rate) {
    const auto local = linearised<Model>(k, y, standing.heading);
    const Influence<D, count> response = influence<count>(local, drive, size);
    const Consistency<D, count> conditions = consistency<false>(local, response);
    if (stage != Stage::later) {
      Standing<D, count> start;
      take_standing<Model>(local, conditions, band_, start);
      CLAYPLANE_UNROLL
      for (std::size_t m = 0; m < count; ++m) {
        pass.drift[m] = start.drift[m].derivative;
        pass.slope[m] = start.slope[m].derivative;
      }
    }
    D excess[count];
    CLAYPLANE_UNROLL
    for (std::size_t m = 0; m < count; ++m) {
      standing.drift[m].derivative = pass.drift[m];
      excess[m] = conditions.load[m] + standing.drift[m] * correcting_share(size);
    }
    D multipliers[count];
    solve_multipliers(conditions, active_set(conditions, standing.on_surface, excess), excess,
                      multipliers);
    if constexpr (count == 1) {
      // Neutral loading, as in the first shearing of an isotropic state, is a kink whose two sides
      // are known. Their mean is what central differences give.
      const Tensor<D>& normal = local.mechanisms[0].normal;
      const D reach = dot(normal, normal) * dot(response.stress[0], response.stress[0]);
      const MaskOf<T> neutral = standing.on_surface[0] && square(excess[0]) < 1e-16 * reach;
      const T mean_rate = 0.5 / conditions.resistance[0][0].value;
      multipliers[0] = select(neutral, D(T(0), mean_rate * excess[0].derivative), multipliers[0]);
    }
    set_change<false>(k, y, local, response, multipliers, rate);

    if constexpr (Reverses<Model>) {
      if (stage != Stage::predicting && stage != Stage::opening) return;
      const Tensor<D> predictor =
          course(local, response, conditions, standing.on_surface, size).predictor;
      D change[integrated];
      CLAYPLANE_UNROLL
      for (std::size_t i = 0; i < integrated; ++i) {
        change[i] = stage == Stage::opening ? rate.change[i] : i < 6 ? predictor[i] : D(0);
      }
      const Tensor<D> heading = select(
          turns_, Model::heading(k, y, standing.heading, predictor, change), standing.heading);
      CLAYPLANE_UNROLL
      for (std::size_t i = 0; i < 6; ++i) {
        heading_[i] = heading[i].value;
        pass.heading[i] = heading[i].derivative;
      }
    }
  }

  T constants_[Model::constant_count];
  StrainDrive<T> drive_;
  TakenSubstep<Model, T> taken_;
  T state_[integrated];
  Tensor<T> heading_;
  MaskOf<T> turns_;  ///< the lanes whose heading is still changing
  Pass passes_[6];
  Sensitivity<Model, T>& carried_;
  const double* directions_;
  std::size_t pass_count_;
  double band_;
};

}  // namespace clayplane
