// Arithmetic on columns of readings, in which NaN is a gap.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace clayplane::series {

using View = std::span<const double>;

/// NaN if there are only gaps.
inline double first(View values) {
  const auto found =
      std::find_if_not(values.begin(), values.end(), [](double v) { return std::isnan(v); });
  return found != values.end() ? *found : std::numeric_limits<double>::quiet_NaN();
}

inline double lowest(View values) {
  double low = first(values);
  for (const double value : values) low = std::fmin(low, value);
  return low;
}

inline double highest(View values) {
  double high = first(values);
  for (const double value : values) high = std::fmax(high, value);
  return high;
}

inline double range(View values) { return highest(values) - lowest(values); }
inline double size(View values) { return std::fmax(highest(values), -lowest(values)); }

/// a x + b y.
inline std::vector<double> sum(double a, View x, double b, View y) {
  std::vector<double> result(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) result[i] = a * x[i] + b * y[i];
  return result;
}

/// a x + b.
inline std::vector<double> scaled(double a, View x, double b = 0) {
  std::vector<double> result(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) result[i] = a * x[i] + b;
  return result;
}

/// Since the first value.
inline std::vector<double> change(View values) { return scaled(1, values, -first(values)); }

/// The root of the mean square of x - y; NaN if no row has both.
inline double distance(View x, View y) {
  double squares = 0;
  double count = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (std::isnan(x[i] - y[i])) continue;
    squares += (x[i] - y[i]) * (x[i] - y[i]);
    ++count;
  }
  return count > 0 ? std::sqrt(squares / count) : std::numeric_limits<double>::quiet_NaN();
}

/// The root of the mean square about the mean.
inline double scatter(View values) {
  double total = 0;
  double count = 0;
  for (const double value : values) {
    total += std::isnan(value) ? 0 : value;
    count += std::isnan(value) ? 0 : 1;
  }
  return distance(values, std::vector<double>(values.size(), total / std::max(count, 1.0)));
}

/// Whether x and y, since their first values, go opposite ways.
inline bool opposed(View x, View y) {
  const std::vector<double> dx = scaled(1 / std::max(range(x), 1e-12), change(x));
  const std::vector<double> dy = scaled(1 / std::max(range(y), 1e-12), change(y));
  return distance(dx, scaled(-1, dy)) < 0.2 * distance(dx, dy);
}

}  // namespace clayplane::series
