// A material for callers that bring one point at a time and keep its state themselves.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "integration/engine.hpp"

namespace clayplane::hosts {

/// It works on the calling thread and in that thread's own scratch, which only ever grows.
class PointLaw {
 public:
  /// Room for an update. It lasts until the thread's next call of scratch().
  struct Scratch {
    double* workspace;
    std::span<double> before;
    std::span<double> after;
  };

  /// `values` must be in range. Throws InputError.
  PointLaw(const ModelDescription& model, std::span<const double> values, double tolerance);

  /// Whether set_parameters() can make this the law that the constructor would make.
  [[nodiscard]] bool can_become(const ModelDescription& model, std::span<const double> values,
                                double tolerance) const;
  /// Allocates nothing. Throws InputError.
  void set_parameters(std::span<const double> values);

  [[nodiscard]] std::size_t state_size() const { return state_size_; }
  [[nodiscard]] Scratch scratch() const;

  /// Fills `scratch.before`. Throws InputError.
  void start(const InitialState& initial, const Scratch& scratch) const;

  /// Takes `scratch.before` to `scratch.after`. If a kind of tangent is asked for, a failure gives
  /// the elastic one.
  Status update(const Scratch& scratch, const Vector6& strain, std::optional<Tangent> kind,
                Matrix6& tangent) const;

  /// Turns whatever the state holds with a direction, except the stress.
  void rotate_fabric(const Matrix3& rotation, std::span<double> state) const;

  /// Lets a state of release 1.0 go on under the law that it began with. Others stay as they are.
  void upgrade(std::span<double> state) const;

  /// See ModelDescription::caveat.
  [[nodiscard]] std::string_view caveat(std::span<const double> state) const;

 private:
  Engine engine_;
  std::size_t state_size_;
  std::size_t workspace_size_;
  std::vector<double> values_;
  std::vector<double> constants_;
};

/// Orthogonal and right-handed, to the precision that a host may have kept.
bool is_rotation(const Matrix3& r);

}  // namespace clayplane::hosts
