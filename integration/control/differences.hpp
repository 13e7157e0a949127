// The consistent tangent by central differences of the whole update.
//
// The twelve perturbed updates take the same substeps as the update did, because substep sizes come
// from a ladder (see step_factor), unless one of them tips a decision. That shows as a mismatch
// between the forward and the backward difference, and another nudge is tried.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "clayplane/types.hpp"
#include "core/parameters.hpp"

namespace clayplane::differences {

/// Small enough to tip few decisions, and large enough to stand clear of rounding.
inline constexpr double first_nudge = 1e-9;
/// Under this the nudges would change the increment's direction.
inline constexpr double least_increment = 3e-8;

template <class Values>
double largest(const Values& values) {
  double size = 0;
  for (const double x : values) size = std::max(size, std::abs(x));
  return size;
}

/// Copy 2 j has strain j nudged up, and copy 2 j + 1 down.
inline Vector6 nudged(Vector6 strain, std::size_t copy, double nudge) {
  strain[copy / 2] += copy % 2 == 0 ? nudge : -nudge;
  return strain;
}

/// Keeps, for each column, the difference whose two sides agree best.
class Differences {
 public:
  /// A copy that failed has a NaN stress. Returns whether all columns are good now.
  bool add(const std::array<Vector6, 12>& stresses, const double* unnudged, double nudge) {
    const double scale = 1 / nudge;
    for (std::size_t j = 0; j < 6; ++j) {
      const Vector6& up = stresses[2 * j];
      const Vector6& down = stresses[2 * j + 1];
      Vector6 mismatch;
      for (std::size_t i = 0; i < 6; ++i) mismatch[i] = scale * (up[i] + down[i] - 2 * unnudged[i]);
      if (std::isnan(mismatch[0]) || largest(mismatch) >= mismatch_[j]) continue;
      mismatch_[j] = largest(mismatch);
      for (std::size_t i = 0; i < 6; ++i) tangent[6 * i + j] = 0.5 * scale * (up[i] - down[i]);
    }
    return largest(mismatch_) <= 3e-4 * largest(tangent);
  }

  [[nodiscard]] bool is_whole() const { return std::isfinite(largest(mismatch_)); }

  Matrix6 tangent{};

 private:
  Vector6 mismatch_{infinity, infinity, infinity, infinity, infinity, infinity};
};

/// stresses_for(nudge) gives the end stresses of the twelve copies. Nothing if the increment is too
/// small, or if a copy fails at every nudge.
template <class StressesFor>
std::optional<Matrix6> tangent(const Vector6& strain, const double* unnudged,
                               const StressesFor& stresses_for) {
  if (largest(strain) < least_increment) return std::nullopt;
  Differences differences;
  // The last nudge is for an update of so many substeps that any nudge tips some decisions: it is
  // large enough to drown them.
  for (const double nudge : {first_nudge, 3e-11, 3e-4 * largest(strain)}) {
    if (differences.add(stresses_for(nudge), unnudged, nudge)) break;
  }
  // What mismatch remains is a true kink, such as neutral loading; the mean of its sides serves.
  return differences.is_whole() ? std::optional(differences.tangent) : std::nullopt;
}

}  // namespace clayplane::differences
