#include "continuum/cam_clay.hpp"

#include <cmath>
#include <numbers>

#include "clayplane/error.hpp"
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
  y[void_ratio_slot] = initial.void_ratio ? *initial.void_ratio : parameters["e0"];
  if (std::isnan(y[void_ratio_slot])) {
    throw InputError("void_ratio", "cam_clay needs the initial void_ratio, or the parameter e0");
  }
  y[Model::specific_volume] = 1 + y[void_ratio_slot];
  return {};
}

void output(PointView point, const OrientationSet* /*planes*/, std::span<double> out) {
  out[0] = point.state[Model::pc];
}

std::vector<Outline> outlines(PointView point) {
  const double slope = 1 / std::sqrt(point.constants[Model::over_m_squared]);
  const double pc = point.state[Model::pc];
  Outline ellipse{"yield surface"};
  constexpr int segments = 120;
  for (int i = 0; i <= segments; ++i) {
    const double angle = 2 * std::numbers::pi * i / segments;
    ellipse.p.push_back(pc / 2 * (1 + std::cos(angle)));
    ellipse.deviator.push_back(pc / 2 * slope * std::sin(angle));
  }
  const double reach = 0.6 * pc;
  return {ellipse, {"critical state", {reach, 0, reach}, {slope * reach, 0, -slope * reach}}};
}

}  // namespace

const ModelDescription& description() {
  static const ModelDescription model{
      .name = "cam_clay",
      .title = "Modified Cam-clay",
      .source = "Roscoe and Burland (1968)",
      .parameters =
          {
              {.name = "lambda",
               .symbol = "λ",
               .meaning = "slope of normal compression in e-ln p",
               .range = Range::open(0, 10),
               .fit = Range::closed(0.02, 1.5)},
              {.name = "kappa",
               .symbol = "κ",
               .meaning = "slope of swelling in e-ln p",
               .range = Range::open(0, 10),
               .fit = Range::closed(0.002, 0.3)},
              {.name = "M",
               .symbol = "M",
               .meaning = "stress ratio q/p at the critical state",
               .range = Range::open(0, 3),
               .fit = Range::closed(0.4, 2.6)},
              {.name = "nu",
               .symbol = "ν",
               .meaning = "Poisson's ratio",
               .range = Range::open(-1, 0.5),
               .fallback = 0.3,
               .fit = Range::closed(0, 0.45)},
              {.name = "e0",
               .symbol = "e0",
               .meaning = "initial void ratio, used if the initial state gives none",
               .range = Range::open(0, 100),
               .optional = true,
               .fit = Range::closed(0.3, 6)},
          },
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
