// Each kind of test as six linear constraints.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "clayplane/types.hpp"
#include "core/tensor.hpp"
#include "lab/stages/stage.hpp"

namespace clayplane::lab {

/// A weighted sum of the six strains and the six stresses, in the order of their columns.
struct Combination {
  std::array<double, 12> weights{};

  /// The sum for a row of a curve.
  [[nodiscard]] double of(std::span<const double> row) const {
    double sum = 0;
    for (std::size_t i = 0; i < weights.size(); ++i) sum += weights[i] * row[column::eps_11 + i];
    return sum;
  }
};

/// The left-hand side of one constraint for a row of a curve.
inline double constrained_value(const Control& control, std::size_t constraint,
                                std::span<const double> row) {
  double sum = 0;
  for (std::size_t j = 0; j < 6; ++j) {
    sum += control.strain[6 * constraint + j] * row[column::eps_11 + j] +
           control.stress[6 * constraint + j] * row[column::sigma_11 + j];
  }
  return sum;
}

/// How a test gets a column to a value.
struct Steering {
  enum class Kind : std::uint8_t {
    held,       ///< it cannot: the test keeps the column as it is
    by_strain,  ///< the column changes by `slope` times the test's own strain
    by_stress,  ///< the column changes by `slope` times the test's own stress
    by_root,    ///< q on a straight stress path: solve for the test's own stress
    by_search,  ///< apply the test's own strain and watch
  };

  Kind kind = Kind::by_search;
  double slope = 0;
};

/// For a test that follows a path, five constraints hold the specimen on it and the sixth, the
/// driver, is either the test's own strain or its own stress. The other tests use `by_strain`
/// alone.
struct Apparatus {
  /// The stage's keys must be columns that suit its test.
  explicit Apparatus(const Stage& stage);

  /// Only for a test that follows a path.
  [[nodiscard]] Steering steering(std::size_t place) const;

  Control by_strain;
  Control by_stress;
  std::size_t driver = 0;
  /// The effective stress whose total stress stays the same. None if the stage is drained.
  std::optional<Combination> confining;
  /// The change of stress for a unit of the test's own stress, if the test fixes its deviator.
  std::optional<Tensor<double>> stress_path;
  /// The shear stress that su is, for a unit of the test's own stress.
  double shear_share = 0.5;
};

/// Whether the stage keeps a specimen symmetric about axis 1.
bool is_axisymmetric(const Stage& stage);

}  // namespace clayplane::lab
