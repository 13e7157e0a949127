// The statistics behind the bands, the histograms and the ranking of inputs. Values are finite.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace clayplane::report {

/// Linear between the order statistics of `sorted`, which is not empty. `share` is from 0 to 1.
double percentile(std::span<const double> sorted, double share);

/// From 1; equal values share the mean of their ranks.
std::vector<double> ranks(std::span<const double> values);

/// Spearman's coefficient; 0 if either is constant.
double rank_correlation(std::span<const double> x, std::span<const double> y);

/// The root of the share of the variance of the ranks of `y` that lies between the groups. Equal
/// values of `groups` name one group.
double correlation_ratio(std::span<const double> groups, std::span<const double> y);

/// Bin i holds the values from first + i width up to, but without, the next edge.
struct Histogram {
  double first = 0;
  double width = 1;
  std::vector<std::size_t> counts;
};

/// Bins of a round width, between round edges. `values` is not empty.
Histogram histogram(std::span<const double> values);

}  // namespace clayplane::report
