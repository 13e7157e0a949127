#include "apps/hosts/point_law.hpp"

#include <algorithm>
#include <cmath>

#include "core/buffer.hpp"

namespace clayplane::umat {
namespace {

double* scratch(std::size_t size) {
  thread_local Buffer buffer;
  if (buffer.size() < size) buffer.resize(size);
  return buffer.data();
}

}  // namespace

PointLaw::PointLaw(const ModelDescription& model, std::span<const double> values, double tolerance)
    : engine_(model, {model.parameters, values}, {.tolerance = tolerance, .threads = 1}),
      constants_(model.constant_count) {
  set_parameters(values);
}

bool PointLaw::can_become(const ModelDescription& model, std::span<const double> values,
                          double tolerance) const {
  return engine_.options().tolerance == tolerance &&
         engine_.serves(model, {model.parameters, values});
}

void PointLaw::set_parameters(std::span<const double> values) {
  values_.assign(values.begin(), values.end());
  engine_.model().derive({engine_.model().parameters, values_}, constants_);
}

void PointLaw::start(const InitialState& initial, std::span<double> state) const {
  engine_.start({engine_.model().parameters, values_}, initial, constants_, state,
                scratch(engine_.workspace_size()));
}

Status PointLaw::update(std::span<double> state, const Vector6& strain, Tangent kind,
                        Matrix6* tangent) const {
  double* workspace = scratch(engine_.workspace_size() + state.size());
  const std::span<double> after(workspace + engine_.workspace_size(), state.size());
  const PointView before{constants_, state};

  const Status status = engine_.advance(before, strain, after, workspace);
  if (status != Status::ok) {
    if (tangent) *tangent = engine_.tangent(Tangent::elastic, before, {}, state, workspace);
    return status;
  }
  if (tangent) *tangent = engine_.tangent(kind, before, strain, after, workspace);
  std::copy(after.begin(), after.end(), state.begin());
  return status;
}

void PointLaw::rotate_fabric(const Matrix3& rotation, std::span<double> state) const {
  if (engine_.model().rotate) engine_.model().rotate(rotation, state);
}

bool is_rotation(const Matrix3& r) {
  constexpr double slack = 1e-6;
  const Tensor<double> unit = Tensor<double>::isotropic(1);
  const Tensor<double> error = rotated(r, unit) - unit;
  const double volume = r[0] * (r[4] * r[8] - r[5] * r[7]) - r[1] * (r[3] * r[8] - r[5] * r[6]) +
                        r[2] * (r[3] * r[7] - r[4] * r[6]);
  return dot(error, error) < slack * slack && volume > 0;
}

}  // namespace clayplane::umat
