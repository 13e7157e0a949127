// The range of an axis and its round ticks.
#pragma once

#include <array>
#include <limits>
#include <span>
#include <string>
#include <vector>

#include "report/svg/chart.hpp"

namespace clayplane::figures {

/// Whether a value has a place on such an axis.
bool is_drawable(double value, Scale scale = Scale::linear);

/// The least and the greatest of some drawable values.
struct Extent {
  Scale scale = Scale::linear;
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void add(double value);
  void add(std::span<const double> values);
  [[nodiscard]] bool empty() const { return low > high; }
};

/// How much room the ticks have.
struct Room {
  double length = 300;     ///< of the axis, px
  double spacing = 40;     ///< least distance between ticks, px
  bool horizontal = true;  ///< labels stand side by side, so their width counts
};

inline constexpr double tick_font = 11;

class Ruler {
 public:
  struct Tick {
    double value;
    std::string label;  ///< empty for a minor tick
  };

  /// Holds `extent` and what `axis` asks for. Empty or constant data get a range too.
  Ruler(Extent extent, const Axis& axis, Room room);

  /// 0 at the low end and 1 at the high end; NaN for a value that is not drawable.
  [[nodiscard]] double fraction(double value) const;
  [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }
  [[nodiscard]] std::array<double, 2> range() const { return {low_, high_}; }
  [[nodiscard]] double widest_label() const;

 private:
  void divide_evenly(Extent extent, const Axis& axis, Room room);
  void divide_by_decades(Extent extent, Room room);
  [[nodiscard]] bool labels_fit(Room room) const;

  Scale scale_;
  double low_ = 0;
  double high_ = 1;
  std::vector<Tick> ticks_;
};

}  // namespace clayplane::figures
