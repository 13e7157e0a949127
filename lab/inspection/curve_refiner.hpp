#pragma once

#include <cstddef>
#include <span>

#include "lab/inspection/step_replay.hpp"

namespace clayplane::lab {

/// Finds the states between the rows of a curve that a drawing needs to follow the path: a stiff
/// clay can pass its peak within one row. It fills SpecimenResult::between_rows.
class CurveRefiner {
 public:
  CurveRefiner(StepReplay& replay, SpecimenResult& result);

  /// The specimen has taken a share `reached` of a step, from `before` to SpecimenResult::end.
  void follow(const ReplayState& before, const Step& step, double reached);

 private:
  /// The size of a change of stress and of strain.
  struct Change {
    double stress = 0;
    double strain = 0;
  };

  static Change change_between(std::span<const double> a, std::span<const double> b);
  /// The greater of a change's two shares of what the stage has covered so far.
  [[nodiscard]] double relative(Change change) const;
  void bisect(const ReplayState& from, std::span<const double> to, const Step& step, double share);
  void keep(const ReplayState& state);

  StepReplay* replay_;
  SpecimenResult* result_;
  CommonRow stage_start_{};
  double stage_ = 0;
  Change covered_;
  std::size_t replays_ = 0;
};

}  // namespace clayplane::lab
