#include "planes/orientations.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "core/angles.hpp"

namespace clayplane {
namespace {

using std::numbers::pi;

/// Higher degrees cost more to set up than they gain: the plane laws have kinks.
constexpr int highest_degree = 14;

constexpr int harmonic_count(int degree) { return (degree + 1) * (degree + 2) / 2; }

/// The real spherical harmonics of even degree about axis 1, each with a mean square of 1.
/// The first is the constant.
void even_harmonics(const Vector3& n, int degree, double* out) {
  double sectoral = 1;  // the normalised Legendre function of order and degree m, over sin^m
  double cosine = 1;    // sin^m(theta) cos(m phi)
  double sine = 0;
  for (int m = 0; m <= degree; ++m) {
    double before = 0;
    double legendre = sectoral;
    double ratio = 0;
    for (int l = m; l <= degree; ++l) {
      if (l % 2 == 0) {
        *out++ = legendre * cosine;
        if (m > 0) *out++ = legendre * sine;
      }
      const double next_ratio =
          std::sqrt(static_cast<double>((l + 1 - m) * (l + 1 + m)) / ((2 * l + 1) * (2 * l + 3)));
      before = std::exchange(legendre, (n[0] * legendre - ratio * before) / next_ratio);
      ratio = next_ratio;
    }
    sectoral *= std::sqrt((2.0 * m + 3) / (m == 0 ? 1 : 2.0 * m + 2));
    sine = std::exchange(cosine, cosine * n[1] - sine * n[2]) * n[2] + sine * n[1];
  }
}

/// The weights nearest to equal ones that integrate the even harmonics up to `degree` exactly.
std::vector<double> exact_weights(const std::vector<Vector3>& normals, int degree) {
  const auto count = static_cast<double>(normals.size());
  const int size = harmonic_count(degree);
  Eigen::VectorXd values(size);
  Eigen::MatrixXd gram = Eigen::MatrixXd::Zero(size, size);
  for (const Vector3& n : normals) {
    even_harmonics(n, degree, values.data());
    for (int j = 0; j < size; ++j) gram.col(j).tail(size - j) += values[j] * values.tail(size - j);
  }
  // The weights are a sum of harmonics, since the constant is one of them.
  const Eigen::VectorXd shares = (gram / count).ldlt().solve(Eigen::VectorXd::Unit(size, 0));
  std::vector<double> weights;
  weights.reserve(normals.size());
  for (const Vector3& n : normals) {
    even_harmonics(n, degree, values.data());
    weights.push_back(values.dot(shares) / count);
  }
  return weights;
}

/// The plane turned about an axis that is no axis of symmetry of any test, with its normal on the
/// hemisphere about axis 1.
Vector3 turned(const Vector3& normal, double angle) {
  const Eigen::Vector3d n = Eigen::AngleAxisd(angle, Eigen::Vector3d(1, 2, 3).normalized()) *
                            Eigen::Vector3d(normal.data());
  const double sign = n[0] < 0 ? -1 : 1;
  return {sign * n[0], sign * n[1], sign * n[2]};
}

}  // namespace

OrientationSet OrientationSet::spiral(std::size_t count, double rotation) {
  const double golden_angle = pi * (3 - std::sqrt(5.0));
  std::vector<Vector3> normals;
  normals.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    const double cosine = 1 - (i + 0.5) / count;
    const double sine = std::sqrt(1 - cosine * cosine);
    normals.push_back(
        {cosine, sine * std::cos(i * golden_angle), sine * std::sin(i * golden_angle)});
  }
  // With two planes or more to a harmonic the weights stay near equal.
  int degree = highest_degree;
  while (2 * static_cast<std::size_t>(harmonic_count(degree)) > count) degree -= 2;
  const std::vector<double> weights = exact_weights(normals, degree);
  if (rotation != 0) {
    for (Vector3& n : normals) n = turned(n, rotation * radians_per_degree);
  }
  return {normals, weights, degree, false};
}

OrientationSet OrientationSet::rings(std::size_t count) {
  // Fejer's first rule in cos(theta): equal steps of theta, which resolve a slip band wherever it
  // forms, and exact for polynomials of degree under 2 count.
  std::vector<Vector3> normals;
  std::vector<double> weights;
  for (std::size_t i = 0; i < count; ++i) {
    const double theta = (i + 0.5) * pi / (2.0 * count);
    double sum = 1;
    for (std::size_t j = 1; j < count; ++j)
      sum -= 2 * std::cos(2.0 * j * theta) / (4.0 * j * j - 1);
    normals.push_back({std::cos(theta), std::sin(theta), 0});
    weights.push_back(sum / count);
  }
  return {normals, weights, static_cast<int>(2 * count - 1), true};
}

std::size_t OrientationSet::rings_for(std::size_t orientations) {
  return round_up(static_cast<std::size_t>(3 * std::sqrt(orientations)), plane_padding);
}

OrientationSet::OrientationSet(const std::vector<Vector3>& normals,
                               const std::vector<double>& weights, int exact_degree, bool rings)
    : size_(normals.size()), exact_degree_(exact_degree) {
  const std::size_t padded = round_up(size_, plane_padding);
  storage_.resize(4 * padded);
  for (std::size_t i = 0; i < padded; ++i) {
    const Vector3& n = normals[std::min(i, size_ - 1)];
    for (std::size_t axis = 0; axis < 3; ++axis) storage_[axis * padded + i] = n[axis];
    storage_[3 * padded + i] = i < size_ ? weights[i] : 0;
  }
  const double* data = storage_.data();
  arrays_ = {padded, {data, data + padded, data + 2 * padded}, data + 3 * padded, rings};
}

}  // namespace clayplane
