#include "report/svg/ruler.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "report/svg/text.hpp"

namespace clayplane::figures {
namespace {

/// Data that pass a tick by less than this share of a step do not get another whole step.
constexpr double overhang = 0.15;

/// The series ..., 0.5, 1, 2, 5, 10, ...; 1 is at index 0.
double round_number(int index) {
  constexpr std::array<double, 3> mantissas = {1, 2, 5};
  const int decade = static_cast<int>(std::floor(index / 3.0));
  return mantissas[index - 3 * decade] * std::pow(10.0, decade);
}

/// As round_number() up to 10; then 15, 30, 45, 90, 180, 360, 720 and so on.
double round_angle(int index) {
  if (index <= 3) return round_number(index);
  return index <= 5 ? 15.0 * (index - 3) : std::ldexp(45.0, index - 6);
}

/// The index of the greatest round number that is at most `value`, round-off aside.
int round_index_below(double value) {
  int index = 3 * static_cast<int>(std::floor(std::log10(value))) + 3;
  while (round_number(index) > value * (1 + 1e-9)) --index;
  return index;
}

std::string linear_label(double value, double step, double magnitude) {
  const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(step) + 1e-9)));
  if (magnitude < 1e6 && magnitude >= 1e-4) return fixed(value, decimals);
  return readable(value, 2 + static_cast<int>(std::log10(std::max(magnitude / step, 1.0))));
}

/// Gives a range to data that have none.
Extent widened(Extent extent, double least_span) {
  if (extent.scale == Scale::log) {
    if (extent.empty()) return {Scale::log, 1, 10};
    if (extent.high > extent.low * 1.001) return extent;
    return {Scale::log, extent.low / 2, extent.high * 2};
  }
  if (extent.empty()) return {Scale::linear, 0, 1};
  const double span = extent.high - extent.low;
  const double magnitude = std::max(std::abs(extent.low), std::abs(extent.high));
  if (magnitude < std::max(1e-100, 0.01 * least_span)) return {Scale::linear, -1, 1};
  if (span <= 1e-7 * magnitude) least_span = std::max(least_span, 0.1 * magnitude);
  if (span >= least_span) return extent;
  if (extent.low == 0) return {Scale::linear, 0, least_span};
  const double middle = extent.low + span / 2;
  return {Scale::linear, middle - least_span / 2, middle + least_span / 2};
}

}  // namespace

bool is_drawable(double value, Scale scale) {
  // The bounds leave room to take differences and ratios without overflow.
  return std::abs(value) < 1e150 && (scale == Scale::linear || value > 1e-150);
}

void Extent::add(double value) {
  if (!is_drawable(value, scale)) return;
  low = std::min(low, value);
  high = std::max(high, value);
}

void Extent::add(std::span<const double> values) {
  for (const double value : values) add(value);
}

Ruler::Ruler(Extent extent, const Axis& axis, Room room) : scale_(axis.scale) {
  extent.add(axis.include);
  extent = axis.range ? Extent{scale_, (*axis.range)[0], (*axis.range)[1]}
                      : widened(extent, std::max(axis.least_span, axis.integer ? 1.0 : 0.0));
  if (scale_ == Scale::log && extent.high > 3 * extent.low) {
    divide_by_decades(extent, room);
  } else {
    divide_evenly(extent, axis, room);
  }
  if (!axis.range) return;
  low_ = extent.low;
  high_ = extent.high;
  std::erase_if(
      ticks_, [&](const Tick& tick) { return std::abs(fraction(tick.value) - 0.5) > 0.5 + 1e-9; });
  if (std::ranges::count(ticks_, "", &Tick::label) + 2 > std::ssize(ticks_)) {
    const int digits = 3 + static_cast<int>(std::log10(std::max(-low_, high_) / (high_ - low_)));
    ticks_ = {{low_, readable(low_, digits)}, {high_, readable(high_, digits)}};
  }
}

double Ruler::fraction(double value) const {
  if (!is_drawable(value, scale_)) return std::numeric_limits<double>::quiet_NaN();
  if (scale_ == Scale::log) return std::log(value / low_) / std::log(high_ / low_);
  return (value - low_) / (high_ - low_);
}

double Ruler::widest_label() const {
  double widest = 0;
  for (const Tick& tick : ticks_) widest = std::max(widest, text_width(tick.label, tick_font));
  return widest;
}

bool Ruler::labels_fit(Room room) const {
  const Tick* last = nullptr;
  for (const Tick& tick : ticks_) {
    if (tick.label.empty()) continue;
    if (last != nullptr) {
      const double widths = text_width(last->label, tick_font) + text_width(tick.label, tick_font);
      const double needed = std::max(room.spacing, room.horizontal ? widths / 2 + 5 : 0);
      if ((fraction(tick.value) - fraction(last->value)) * room.length < needed) return false;
    }
    last = &tick;
  }
  return true;
}

void Ruler::divide_evenly(Extent extent, const Axis& axis, Room room) {
  const double span = extent.high - extent.low;
  int index = round_index_below(span / 10);
  if (axis.integer) index = std::max(index, 0);
  for (;; ++index) {
    const double step = axis.degrees ? round_angle(index) : round_number(index);
    const double slack = overhang * std::min(step, span / 3) / step;
    double first = std::floor(extent.low / step + slack);
    const double last = std::ceil(extent.high / step - slack);
    if (scale_ == Scale::log) first = std::max(first, 1.0);
    low_ = std::min(first * step, extent.low);
    high_ = std::max(last * step, extent.high);
    ticks_.clear();
    const double magnitude = std::max(std::abs(low_), std::abs(high_));
    for (int i = 0; i <= static_cast<int>(last - first); ++i) {
      const double value = (first + i) * step;
      ticks_.push_back({value, linear_label(value, step, magnitude)});
    }
    if ((ticks_.size() <= 9 && labels_fit(room)) || step > span) return;
  }
}

void Ruler::divide_by_decades(Extent extent, Room room) {
  const int first = round_index_below(extent.low * 1.02);
  const int last = round_index_below(extent.high / 1.02) + 1;
  low_ = std::min(round_number(first), extent.low);
  high_ = std::max(round_number(last), extent.high);
  const auto first_decade = static_cast<int>(std::floor(std::log10(low_)));
  const auto last_decade = static_cast<int>(std::floor(std::log10(high_) + 1e-9));
  const bool powers = first_decade < -3 || last_decade > 4;
  const int mantissas = last_decade - first_decade > 8 ? 1 : 9;
  room.spacing *= 0.6;
  // Stride 0 labels 1, 2 and 5 in each decade; stride n labels every nth decade.
  for (int stride = 0; stride == 0 || !labels_fit(room); ++stride) {
    ticks_.clear();
    for (int decade = first_decade; decade <= last_decade; ++decade) {
      for (int m = 1; m <= mantissas; ++m) {
        const double value = m * std::pow(10.0, decade);
        if (value < low_ * (1 - 1e-9) || value > high_ * (1 + 1e-9)) continue;
        const bool labelled =
            stride == 0 ? m == 1 || m == 2 || m == 5 : m == 1 && decade % stride == 0;
        const bool raised = powers && m == 1 && (stride > 0 || mantissas == 1);
        ticks_.push_back({value, !labelled ? "" : raised ? power_of_ten(decade) : readable(value)});
      }
    }
  }
}

}  // namespace clayplane::figures
