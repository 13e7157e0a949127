#include "report/charts/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace clayplane::report {
namespace {

/// Ranks less their mean, which is the same whatever the ties.
std::vector<double> centred_ranks(std::span<const double> values) {
  std::vector<double> centred = ranks(values);
  for (double& rank : centred) rank -= (values.size() + 1) / 2.0;
  return centred;
}

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

double percentile(std::span<const double> sorted, double share) {
  const double position = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)], position - below);
}

std::vector<double> ranks(std::span<const double> values) {
  std::vector<double> sorted(values.begin(), values.end());
  std::sort(sorted.begin(), sorted.end());
  std::vector<double> out;
  out.reserve(values.size());
  for (const double value : values) {
    const auto [from, to] = std::equal_range(sorted.begin(), sorted.end(), value);
    out.push_back(static_cast<double>((from - sorted.begin()) + (to - sorted.begin()) + 1) / 2);
  }
  return out;
}

double rank_correlation(std::span<const double> x, std::span<const double> y) {
  const std::vector<double> a = centred_ranks(x);
  const std::vector<double> b = centred_ranks(y);
  const double norm = std::sqrt(dot(a, a) * dot(b, b));
  return norm > 0 ? dot(a, b) / norm : 0;
}

double correlation_ratio(std::span<const double> groups, std::span<const double> y) {
  struct Bin {
    double sum = 0;
    double size = 0;
  };
  const std::vector<double> centred = centred_ranks(y);
  std::map<double, Bin> by_name;
  for (std::size_t i = 0; i < centred.size(); ++i) {
    Bin& group = by_name[groups[i]];
    group.sum += centred[i];
    group.size += 1;
  }
  double between = 0;
  for (const auto& [name, group] : by_name) between += group.sum * group.sum / group.size;
  const double total = dot(centred, centred);
  return total > 0 ? std::sqrt(between / total) : 0;
}

Histogram histogram(std::span<const double> values) {
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  // Rice's rule for the number of bins, then the nearest round width.
  const double wanted = (*high - *low) / (2 * std::cbrt(static_cast<double>(values.size())));
  double width = 1;
  if (wanted > 0) {
    const double decade = std::pow(10.0, std::floor(std::log10(wanted)));
    const double mantissa = wanted / decade;
    width = decade * (mantissa < 1.5 ? 1 : mantissa < 3.2 ? 2 : mantissa < 7 ? 5 : 10);
  }
  // The nudge puts a value that is on an edge but for round-off into the bin that starts there.
  const auto bin = [&](double value) { return std::floor(value / width + 1e-9); };
  Histogram out = {bin(*low) * width, width, {}};
  out.counts.resize(static_cast<std::size_t>(bin(*high) - bin(*low)) + 1);
  for (const double value : values) ++out.counts[static_cast<std::size_t>(bin(value) - bin(*low))];
  return out;
}

}  // namespace clayplane::report
