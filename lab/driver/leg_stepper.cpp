#include "lab/driver/leg_stepper.hpp"

#include <algorithm>

#include "lab/driver/row.hpp"

namespace clayplane::lab {
namespace {

/// Enough to bisect to the last bit. Only a variable that jumps across its target uses them up,
/// and the leg then ends just after the jump.
constexpr int most_trials = 120;

}  // namespace

double LegStepper::next_stop() const {
  if (rows_done_ + 1 >= rows_) return 1;
  return span_ * static_cast<double>(rows_done_ + 1) / static_cast<double>(rows_);
}

double LegStepper::aim() const {
  const double stop = next_stop();
  if (too_far_ > 0) return std::min(closer_aim(), stop);
  const double step = std::min(std::max(limits_.first, 0.1 * position_), limits_.longest);
  // A step is stretched a little rather than leave a sliver before the stop.
  return stop - position_ < 1.25 * step ? stop : position_ + step;
}

/// The secant method, kept between the position and what is known to be too far.
double LegStepper::closer_aim() const {
  if (trials_ >= most_trials) return too_far_;
  const double secant = newer_.position - newer_.gap * (newer_.position - older_.position) /
                                              (newer_.gap - older_.gap);
  const double room = too_far_ - position_;
  const double ceiling = too_far_is_certain_ ? too_far_ : too_far_ + room;
  if (secant > position_ && secant < ceiling) return secant;
  return too_far_is_certain_ ? position_ + room / 2 : too_far_;
}

void LegStepper::remember(Sample sample) {
  older_ = too_far_ > 0 ? newer_ : Sample{position_, gap_};
  newer_ = sample;
  ++trials_;
}

bool LegStepper::overshoots(double position, double gap) {
  if (!(gap < -Watch::tolerance) || position <= position_ || trials_ >= most_trials) return false;
  remember({position, gap});
  too_far_ = position;
  too_far_is_certain_ = true;
  return true;
}

LegStepper::Event LegStepper::accept(double position, double gap) {
  if (too_far_ > 0) remember({position, gap});
  if (position >= too_far_) too_far_ = 0;
  too_far_is_certain_ = false;
  position_ = position;
  gap_ = gap;

  if (gap <= Watch::tolerance) return Event::gap_closed;
  if (position < next_stop()) return Event::none;
  ++rows_done_;
  return position < 1 ? Event::row : Event::end_of_leg;
}

}  // namespace clayplane::lab
