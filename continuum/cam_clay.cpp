#include "continuum/cam_clay.hpp"

#include <cmath>

#include "continuum/describing.hpp"
#include "core/initial_state.hpp"

namespace clayplane::cam_clay {
namespace {

void derive(const Parameters& parameters, std::span<double> k) {
  require_below(parameters, "kappa", "lambda");
  k[Model::over_kappa] = 1 / parameters["kappa"];
  k[Model::over_plastic_index] = 1 / (parameters["lambda"] - parameters["kappa"]);
  k[Model::over_m_squared] = 1 / square(parameters["M"]);
  k[Model::shear_ratio] = shear_to_bulk(parameters["nu"]);
}

Approach start(const Parameters& parameters, const InitialState& initial,
               const OrientationSet* /*planes*/, std::span<const double> k, std::span<double> y) {
  const Tensor<double> stress = tensor_at(initial.stress.data());
  const double p = mean(stress);
  put_tensor(y.data(), stress);
  y[Model::pc] = preconsolidation(initial, p + q_squared(stress) * k[Model::over_m_squared] / p);
  y[void_ratio_slot] = initial_void_ratio(parameters, initial, unset);
  y[Model::specific_volume] = 1 + y[void_ratio_slot];
  return {};
}

void output(PointView point, const OrientationSet* /*planes*/, std::span<double> out) {
  out[0] = point.state[Model::pc];
}

std::vector<Outline> outlines(PointView point) {
  const double slope = 1 / std::sqrt(point.constants[Model::over_m_squared]);
  const double pc = point.state[Model::pc];
  const Outline ellipse = traced("yield surface", [&](double angle) -> OutlinePoint {
    return {pc * square(std::cos(angle)), pc * slope * std::sin(angle) * std::cos(angle)};
  });
  return {ellipse, wedge("critical state", 0.6 * pc, slope, -slope)};
}

}  // namespace

const ModelDescription& description() {
  static const ModelDescription model{
      .name = "cam_clay",
      .title = "Modified Cam-clay",
      .source = "Roscoe and Burland (1968)",
      .parameters = {lambda_parameter(), kappa_parameter(), slope_parameter(),
                     poisson_parameter(0.3),
                     void_ratio_parameter("initial void ratio if the initial state gives none")},
      .state = {{"pc", "kPa", "preconsolidation pressure"},
                {"specific_volume", "", "1 + the initial void ratio"}},
      .outputs = {{"pc", "kPa", "preconsolidation pressure"}},
      .constant_count = Model::constant_count,
      .derive = derive,
      .start = start,
      .output = output,
      .outlines = outlines,
      .is_axisymmetric = [](const Parameters&) { return true; },
  };
  return model;
}

}  // namespace clayplane::cam_clay
