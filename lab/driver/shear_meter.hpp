#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "integration/kernels/job.hpp"
#include "lab/driver/legs.hpp"
#include "lab/result.hpp"

namespace clayplane::lab {

/// What a specimen is under when its shearing stage begins.
struct Consolidation {
  double sigma_11 = 0;
  double sigma_33 = 0;
  double ocr = 0;
};

/// Sums up a shearing stage. It sees every substep, so its figures do not depend on the rows.
///
/// A stage that starts by undoing a shear stress, as extension does after K0 consolidation, has its
/// peak sought from where it begins to load. The stress that it was handed is no strength.
class ShearMeter {
 public:
  /// `row` is the state from which the specimen is sheared, after any approach.
  void begin(const StagePlan& plan, std::span<const double> row);

  /// A substep of the step that is being tried; keep() or take_back() follows that step.
  void add(const SubstepEnd& end);
  void keep(const Vector6& strain);
  void take_back();

  /// The largest q so far, or -1 until the stage loads, and the fraction of its step where it came.
  [[nodiscard]] double peak_q() const;
  [[nodiscard]] double peak_q_at() const { return kept_.peak_q_at; }

  /// Fills in the summary of a stage that got as far as SpecimenResult::end.
  void finish(const Consolidation& before, SpecimenResult& result) const;

 private:
  /// A state, with the test's own strain since the start and its own stress.
  struct Reading {
    double strain = 0;
    double stress = 0;
    Vector6 tensor{};
  };

  struct Tally {
    Vector6 in_step{};  ///< the strain of the step so far; kept only until the stage loads
    bool has_moved = false;
    bool is_loading = false;
    double peak_q_squared = -1;
    double peak_q_at = 0;
    Reading peak;
    std::size_t envelope_size = 0;
  };

  [[nodiscard]] double own_strain(const Vector6& in_step) const;
  [[nodiscard]] double own_stress(const Vector6& stress) const;
  void weigh_q(const Vector6& stress, double done);
  void look_for_loading(const SubstepEnd& end);
  [[nodiscard]] Reading peak_between_substeps() const;
  [[nodiscard]] double strain_at(double stress, double sense) const;
  void fill_peak(SpecimenResult& result) const;

  const StagePlan* plan_ = nullptr;
  bool follows_path_ = false;  ///< if not, eps_d and q stand in for its own strain and stress
  bool is_cyclic_ = false;
  Vector6 on_strain_{};  ///< the weights that give those two
  Vector6 on_stress_{};

  Vector6 strain_{};  ///< of the steps kept
  double own_strain_ = 0;
  Tally kept_;
  Tally trial_;
  /// The start, and each reading that went further in strain than any before it.
  std::vector<Reading> envelope_;
};

}  // namespace clayplane::lab
