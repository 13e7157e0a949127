// What an increment asks for, S dsig + E deps = b, in the coordinates of one point.
#pragma once

#include "core/parameters.hpp"
#include "integration/control/mixed_control.hpp"
#include "planes/linearisation.hpp"

namespace clayplane::multiplane {

template <int N>
class Increment {
 public:
  /// `control` is null if `b` is the strain. `modulus` is a stiffness of the clay, by which
  /// stresses are compared with strains.
  Increment(const Control* control, const double* b, const WorkingAxes<N>& axes, double modulus) {
    if (control == nullptr) {
      target_ = axes.of_strain(b);
      return;
    }
    // A row on the components of stress is a strain, and one on those of strain is a stress.
    Rows rows;
    double stress_asked = 0;
    double strain_asked = 0;
    for (int i = 0; i < 6; ++i) {
      const Eigen::Map<const Coordinates<6>> on_stress(&control->stress[6 * i]);
      const Eigen::Map<const Coordinates<6>> on_strain(&control->strain[6 * i]);
      const double stress_weight = modulus * on_stress.cwiseAbs().sum();
      const double scale = 1 / std::max(stress_weight + on_strain.cwiseAbs().sum(), 1e-200);
      rows.col(i) << (scale * modulus) * axes.of_strain(on_stress.data()),
          scale * axes.of_stress(on_strain.data()), scale * b[i];
      (stress_weight > 0 ? stress_asked : strain_asked) += std::abs(scale * b[i]);
    }
    // Under that share the stresses asked for may only be undoing rounding.
    is_driven_by_stress_ = stress_asked > 0.01 * strain_asked;
    if constexpr (N == 2) put_independent_first(rows);
    on_stress_ = rows.template topLeftCorner<N, N>().transpose() / modulus;
    on_strain_ = rows.template block<N, N>(N, 0).transpose();
    target_ = rows.template block<1, N>(2 * N, 0).transpose();
    is_mixed_ = true;
  }

  [[nodiscard]] bool is_driven_by_stress() const { return is_driven_by_stress_; }

  /// How a material with dsig = stiffness deps + offset meets the control.
  struct Response {
    Change<N> whole;   ///< to the whole increment, without the offset; NaN if there is none
    Change<N> offset;  ///< what the offset adds
  };

  [[nodiscard]] Response respond(const Operator<N>& stiffness, const Coordinates<N>& offset) const {
    if (!is_mixed_) return {{stiffness * target_, target_}, {offset}};
    const Pair strains = solve(system(stiffness), -(on_stress_ * offset));
    return {{stiffness * strains.col(0), strains.col(0)},
            {offset + stiffness * strains.col(1), strains.col(1)}};
  }

  /// The whole increment of a linear material.
  [[nodiscard]] Change<N> under(const Operator<N>& stiffness) const {
    return respond(stiffness, Coordinates<N>::Zero()).whole;
  }

  /// Whether the control's equations have a determinant of the same sign for both stiffnesses.
  [[nodiscard]] bool is_oriented_alike(const Operator<N>& one, const Operator<N>& other) const {
    return !is_mixed_ || (system(one).determinant() > 0) == (system(other).determinant() > 0);
  }

 private:
  /// A column for each constraint: its terms in stress, those in strain, and b.
  using Rows = Eigen::Matrix<double, 2 * N + 1, 6>;
  using Pair = Eigen::Matrix<double, N, 2>;

  /// Under an axisymmetric control, four of the six constraints vanish or repeat the others.
  static void put_independent_first(Rows& rows) {
    auto terms = rows.template topRows<2 * N>();
    Eigen::Index pick = 0;
    terms.colwise().squaredNorm().maxCoeff(&pick);
    rows.col(0).swap(rows.col(pick));
    const Coordinates<2 * N> first = terms.col(0).normalized();
    (terms.colwise().squaredNorm() - (first.transpose() * terms).cwiseAbs2()).maxCoeff(&pick);
    rows.col(1).swap(rows.col(std::max<Eigen::Index>(pick, 1)));
  }

  [[nodiscard]] Operator<N> system(const Operator<N>& stiffness) const {
    return on_stress_.lazyProduct(stiffness) + on_strain_;
  }

  /// For the right-hand sides target_ and `second`.
  [[nodiscard]] Pair solve(const Operator<N>& matrix, const Coordinates<N>& second) const {
    Pair sides;
    sides << target_, second;
    if constexpr (N == 2) {
      const double size = matrix.row(0).cwiseAbs().sum() * matrix.row(1).cwiseAbs().sum();
      if (!(std::abs(matrix.determinant()) > 1e-13 * size)) return Pair::Constant(unset);
      return matrix.inverse() * sides;
    } else {
      double rows[6][8];
      Eigen::Map<Eigen::Matrix<double, 6, 8, Eigen::RowMajor>> all(rows[0]);
      all << matrix, sides;
      if (solve_rows<double, 2>(rows)) return Pair::Constant(unset);
      return all.rightCols<2>();
    }
  }

  Operator<N> on_stress_;
  Operator<N> on_strain_;
  Coordinates<N> target_;
  bool is_mixed_ = false;
  bool is_driven_by_stress_ = false;
};

}  // namespace clayplane::multiplane
