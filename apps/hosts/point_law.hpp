// A material for callers that bring one point at a time and keep its state themselves.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "integration/engine.hpp"

namespace clayplane::umat {

/// It works on the calling thread and in that thread's own scratch, which only ever grows.
class PointLaw {
 public:
  /// `values` must be in range. Throws InputError.
  PointLaw(const ModelDescription& model, std::span<const double> values, double tolerance);

  /// Whether set_parameters() can make this the law that the constructor would make.
  [[nodiscard]] bool can_become(const ModelDescription& model, std::span<const double> values,
                                double tolerance) const;
  /// Allocates nothing. Throws InputError.
  void set_parameters(std::span<const double> values);

  [[nodiscard]] std::size_t state_size() const { return engine_.state_size(); }

  /// Throws InputError.
  void start(const InitialState& initial, std::span<double> state) const;

  /// A failure leaves `state` as it was and gives the elastic tangent. `tangent` may be null.
  Status update(std::span<double> state, const Vector6& strain, Tangent kind,
                Matrix6* tangent) const;

  /// Turns whatever the state holds with a direction, except the stress.
  void rotate_fabric(const Matrix3& rotation, std::span<double> state) const;

 private:
  Engine engine_;
  std::vector<double> values_;
  std::vector<double> constants_;
};

/// Orthogonal and right-handed, to the precision that a host may have kept.
bool is_rotation(const Matrix3& r);

}  // namespace clayplane::umat
