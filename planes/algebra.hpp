// Vectors and matrices of coordinates: six for the full set of planes, two for rings.
#pragma once

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>

#include "planes/point_state.hpp"

namespace clayplane::multiplane {

template <int N>
using Coordinates = Eigen::Matrix<double, N, 1>;
template <int N>
using Operator = Eigen::Matrix<double, N, N>;

/// The first N coordinates of a vector or a matrix of SharedState.
template <int N>
auto stored(Vector6& values) {
  return Eigen::Map<Coordinates<N>>(values.data());
}
template <int N>
auto stored(const Vector6& values) {
  return Eigen::Map<const Coordinates<N>>(values.data());
}
template <int N>
auto stored(Matrix6& values) {
  return Eigen::Map<Operator<N>, 0, Eigen::OuterStride<6>>(values.data());
}
template <int N>
auto stored(const Matrix6& values) {
  return Eigen::Map<const Operator<N>, 0, Eigen::OuterStride<6>>(values.data());
}

/// In the axes of the bedding.
template <int N>
Tensor<double> tensor_of(const Coordinates<N>& x) {
  Vector6 all{};
  stored<N>(all) = x;
  return clayplane::tensor_of(all);
}

/// eps_d of a strain.
template <int N>
double shear_measure_of(const Coordinates<N>& strain) {
  return std::sqrt((2.0 / 3) * strain.template tail<N - 1>().squaredNorm());
}

/// Between coordinates and the user's components, whose shear strains are engineering strains.
template <int N>
class WorkingAxes {
 public:
  explicit WorkingAxes(const Matrix3& frame) : axes_(frame) {}

  [[nodiscard]] Coordinates<N> of_stress(const double* stress) const {
    return of(tensor_at(stress));
  }
  [[nodiscard]] Coordinates<N> of_strain(const double* strain) const {
    return of(from_engineering(strain));
  }
  [[nodiscard]] Tensor<double> stress(const Coordinates<N>& x) const {
    return axes_.to_specimen(tensor_of<N>(x));
  }
  [[nodiscard]] Vector6 strain(const Coordinates<N>& x) const { return to_engineering(stress(x)); }

  /// Row by row.
  [[nodiscard]] Matrix6 stiffness(const Operator<N>& of_coordinates) const {
    Eigen::Matrix<double, 6, N> by_coordinate;
    for (int j = 0; j < N; ++j) put_tensor(&by_coordinate(0, j), stress(of_coordinates.col(j)));
    Matrix6 components;
    for (int i = 0; i < 6; ++i) put_tensor(&components[6 * i], stress(by_coordinate.row(i)));
    return components;
  }

 private:
  [[nodiscard]] Coordinates<N> of(const Tensor<double>& a) const {
    return stored<N>(coordinates_of(axes_.to_bedding(a)));
  }

  BeddingAxes axes_;
};

}  // namespace clayplane::multiplane
