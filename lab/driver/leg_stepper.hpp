// Where to stop along a leg: at its rows, and exactly where a watched value is reached.
#pragma once

#include <cstddef>
#include <cstdint>

namespace clayplane::lab {

/// How finely a leg has to be cut, whatever its rows. Lengths are fractions of the leg.
struct StepLimits {
  double first = 1;  ///< the first step; later ones may be a tenth of the way gone
  double longest = 1;
};

/// One pass along a leg, from position 0 to 1. The caller tries the step to aim(), and tells how
/// it went in terms of the gap: what is left to go to the nearest watched value.
class LegStepper {
 public:
  enum class Event : std::uint8_t { none, row, end_of_leg, gap_closed };

  LegStepper() = default;
  /// `rows` - 1 rows divide [0, `span`] evenly; the last is wherever the pass ends.
  LegStepper(StepLimits limits, std::size_t rows, double span, double gap)
      : limits_(limits), rows_(rows), span_(span), gap_(gap) {}

  [[nodiscard]] double position() const { return position_; }

  /// The position to try next.
  [[nodiscard]] double aim() const;

  /// True if a trial that found this gap went too far, and has to be taken back.
  bool overshoots(double position, double gap);

  Event accept(double position, double gap);

 private:
  struct Sample {
    double position = 0;
    double gap = 0;
  };

  [[nodiscard]] double next_stop() const;
  [[nodiscard]] double closer_aim() const;
  void remember(Sample sample);

  StepLimits limits_;
  std::size_t rows_ = 1;
  double span_ = 1;

  std::size_t rows_done_ = 0;
  double position_ = 0;
  double gap_ = 0;

  /// A position known to lie past the watched value; 0 if there is none.
  double too_far_ = 0;
  /// Whether that was found from the present position. Substeps differ from step to step, so a
  /// finding from an earlier one is good only to the integrator's tolerance.
  bool too_far_is_certain_ = false;
  Sample older_;
  Sample newer_;
  int trials_ = 0;
};

}  // namespace clayplane::lab
