#include "continuum/double_surface.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "clayplane/error.hpp"
#include "continuum/describing.hpp"
#include "core/initial_state.hpp"

namespace clayplane::double_surface {
namespace {

double critical_sine(const double* k) { return Model::scaled_sine(k, 1.0, 1.0); }

double peak_sine(const double* k, const double* y) {
  return Model::scaled_sine(k, Model::critical_void_ratio(k, mean(tensor_at(y))),
                            y[void_ratio_slot]);
}

void derive(const Parameters& parameters, std::span<double> k) {
  require_below(parameters, "kappa", "lambda");
  k[Model::kappa] = parameters["kappa"];
  k[Model::lambda] = parameters["lambda"];
  k[Model::over_kappa] = 1 / k[Model::kappa];
  k[Model::over_plastic_index] = 1 / (k[Model::lambda] - k[Model::kappa]);
  k[Model::shear_ratio] = shear_to_bulk(parameters["nu"]);
  k[Model::e_cr0] = parameters["e_cr0"];
  k[Model::tan_phi] = std::tan(parameters["phi"] * radians_per_degree);
  k[Model::over_g_p0] = 1 / parameters["g_p0"];
  k[Model::exponent] = parameters["m"];
  k[Model::dilatancy] = parameters["d"];
  const double slope = Friction(critical_sine(k.data()), 1.0).slope;
  k[Model::over_r_squared] = (6 - slope) / (4.5 * slope);  // eq. 18, with Jaky's K0
  k[Model::greatest_pressure] =
      reference_pressure * std::exp(std::min(k[Model::e_cr0] / k[Model::lambda], 600.0));
}

/// The void ratio of a state whose cap is `spacing` times the critical p on its swelling line.
double void_ratio_at(const double* k, double p, double pc, double spacing) {
  return Model::critical_void_ratio(k, pc) + std::log(spacing) / k[Model::over_plastic_index] +
         k[Model::kappa] * std::log(pc / p);
}

/// A pc that the mean stress has not passed is taken, and the cap widened to hold the shear stress.
double initial_cap(const double* k, const InitialState& initial) {
  const Tensor<double> stress = tensor_at(initial.stress.data());
  const double p = mean(stress);
  const double least = std::sqrt(p * p + q_squared(stress) * k[Model::over_r_squared]);
  return std::max(preconsolidation(initial, initial.pc && *initial.pc >= p ? p : least), least);
}

/// The gamma that puts the stress on a cone about the isotropic axis.
double initial_gamma(const double* k, const double* y) {
  const Lode lode(Model::Cone(k, y).ratio, point_radius);
  if (lode.size < point_radius) return 0;
  const double peak = Friction(peak_sine(k, y), lode.w).slope;
  if (lode.size >= peak) {
    throw InputError("stress",
                     fmt::format("the initial stress has q/p = {:.4g}, but the peak ratio "
                                 "at its void ratio is {:.4g}",
                                 lode.size, peak));
  }
  return Model::half_strain(k, y) * lode.size / (peak - lode.size);
}

Approach start(const Parameters& parameters, const InitialState& initial,
               const OrientationSet* /*planes*/, std::span<const double> k, std::span<double> y) {
  put_tensor(y.data(), tensor_at(initial.stress.data()));
  const double p = mean(tensor_at(y.data()));
  if (p >= k[Model::greatest_pressure]) {
    throw InputError("p", fmt::format("p is {:.10g} kPa, but the critical void ratio of this clay "
                                      "vanishes at {:.4g} kPa",
                                      p, k[Model::greatest_pressure]));
  }
  y[Model::pc] = initial_cap(k.data(), initial);
  y[void_ratio_slot] = initial_void_ratio(
      parameters, initial, void_ratio_at(k.data(), p, y[Model::pc], parameters["spacing"]));
  y[Model::specific_volume] = 1 + y[void_ratio_slot];
  y[Model::gamma] = initial_gamma(k.data(), y.data());
  return {};
}

void output(PointView point, const OrientationSet* /*planes*/, std::span<double> out) {
  const double* k = point.constants.data();
  const double* y = point.state.data();
  out[0] = y[Model::pc];
  out[1] = y[Model::gamma];
  out[2] = Model::Cone(k, y).mobilised;
  out[3] = Model::critical_void_ratio(k, mean(tensor_at(y)));
}

void rotate(const Matrix3& rotation, std::span<double> y) {
  double* ratio = &y[Model::reversal_ratio];
  put_tensor(ratio, rotated(rotation, tensor_at(ratio)));
}

/// Adds the cone where it cuts the triaxial plane, with the opening that it has at the present p.
void add_cone(const double* k, const double* y, double reach, std::vector<Outline>& outlines) {
  const Model::Cone at(k, y);
  const Tensor<double> centre = at.ratio - at.offset;
  const double sine = peak_sine(k, y);
  const auto is_inside = [&](double eta) {
    const Lode lode(Tensor<double>{2 * eta / 3, -eta / 3, -eta / 3} - centre, point_radius);
    return lode.size <= at.mobilised * Friction(sine, lode.w).slope + point_radius;
  };
  const double middle = 1.5 * centre[0];
  if (!is_inside(middle)) return;
  const auto edge = [&](double outside) {
    double inside = middle;
    for (int i = 0; i < 50; ++i) {
      const double between = (inside + outside) / 2;
      (is_inside(between) ? inside : outside) = between;
    }
    return inside;
  };
  outlines.push_back(wedge("shear cone", reach, edge(middle + 3), edge(middle - 3)));
}

std::vector<Outline> outlines(PointView point) {
  const double* k = point.constants.data();
  const double pc = point.state[Model::pc];
  const double height = pc / std::sqrt(k[Model::over_r_squared]);
  std::vector<Outline> found{traced("cap", [&](double angle) -> OutlinePoint {
    return {pc * std::cos(angle), height * std::sin(angle)};
  })};
  add_cone(k, point.state.data(), pc, found);
  found.push_back(critical_wedge(0.8 * pc, critical_sine(k)));
  return found;
}

std::vector<std::string> warnings(PointView point) {
  const double* k = point.constants.data();
  const double* y = point.state.data();
  std::vector<std::string> found;
  warn_if_concave("the peak friction angle", std::max(peak_sine(k, y), critical_sine(k)), found);

  const double looseness =
      y[void_ratio_slot] - void_ratio_at(k, mean(tensor_at(y)), y[Model::pc], 1);
  const double spacing = std::exp(looseness * k[Model::over_plastic_index]);
  const double slope = Friction(critical_sine(k), 1.0).slope;
  const double least = std::sqrt(1 + square(slope) * k[Model::over_r_squared]);
  if (spacing < least) {
    found.push_back(fmt::format(
        "the void ratio and pc imply a spacing of {:.3g}; under {:.3g} the critical state lies "
        "outside the cap, and shearing ends in a steady state short of it",
        spacing, least));
  }
  return found;
}

ParameterTable parameter_table() {
  return {
      kappa_parameter(),
      lambda_parameter(),
      {.name = "e_cr0",
       .symbol = "e_cr0",
       .meaning = "critical void ratio at p = 100 kPa",
       .range = Range::open(0, 100),
       .fit = Range::closed(0.3, 6),
       .role = ParameterRole::critical_void_ratio},
      friction_parameter(),
      {.name = "g_p0",
       .symbol = "G_p0",
       .meaning = "plastic shear stiffness: half the peak takes the plastic strain (p/pc)^m/g_p0",
       .range = Range::closed(1e-3, 1e9),
       .fit = Range::closed(10, 5000)},
      {.name = "d",
       .symbol = "D",
       .meaning = "dilatancy constant",
       .range = Range::closed(0, 100),
       .fallback = 1,
       .fit = Range::closed(0.1, 3)},
      poisson_parameter(0.25),
      {.name = "m",
       .symbol = "m",
       .meaning = "how much overconsolidation stiffens shearing (inferred; 0 for not at all)",
       .range = Range::closed(0, 5),
       .fallback = 2,
       .fit = Range::closed(0, 4)},
      {.name = "spacing",
       .symbol = "S",
       .meaning = "pc over the critical p on its swelling line; gives the initial void ratio",
       .range = Range::closed(1, 100),
       .fallback = 2,
       .fit = Range::closed(1.3, 4)},
      void_ratio_parameter("initial void ratio if the initial state gives none; overrides spacing"),
  };
}

Preset clay(std::string_view name, std::string_view source, const std::array<double, 6>& row) {
  constexpr const char* columns[] = {"kappa", "lambda", "e_cr0", "phi", "g_p0", "d"};
  Preset preset{name, source};
  for (std::size_t i = 0; i < row.size(); ++i) preset.values.emplace(columns[i], row[i]);
  return preset;
}

}  // namespace

const ModelDescription& description() {
  static const ModelDescription model{
      .name = "double_surface",
      .title = "Double-yield-surface model with stress reversal",
      .source = "Yin, Xu and Hicher (2013)",
      .parameters = parameter_table(),
      .presets =
          {
              clay("black", "Black kaolinite clay; Table 1 of the paper",
                   {0.079, 0.244, 1.33, 21.4, 50, 1}),
              clay("white", "White clay; Table 1 of the paper", {0.034, 0.089, 0.653, 23, 70, 1}),
              clay("fujinomori", "Fujinomori clay; Table 1 of the paper",
                   {0.02, 0.093, 0.77, 34, 115, 1.2}),
              clay("mixture", "a mixture of kaolinite, illite and quartz; Table 1 of the paper",
                   {0.034, 0.173, 0.977, 19.2, 40, 0.3}),
              clay("boston_blue", "Boston blue clay; Table 1 of the paper",
                   {0.023, 0.171, 0.986, 35, 155, 1}),
              clay("lower_cromer_till", "Lower Cromer Till; Table 1 of the paper",
                   {0.008, 0.066, 0.435, 30, 170, 0.8}),
          },
      .state = {{"pc", "kPa", "size of the cap"},
                {"gamma_p", "", "plastic shear strain of the cone since the last reversal"},
                {"reversal_ratio", "", "s/p at the last reversal", 6},
                {"specific_volume", "", "1 + the initial void ratio"}},
      .outputs = {{"pc", "kPa", "size of the cap"},
                  {"gamma_p", "", "plastic shear strain of the cone since the last reversal"},
                  {"mobilisation", "",
                   "h: the share of the way from the last reversal to the peak"},
                  {"e_c", "", "critical void ratio at the present p"}},
      .constant_count = Model::constant_count,
      .derive = derive,
      .start = start,
      .output = output,
      .rotate = rotate,
      .outlines = outlines,
      .warnings = warnings,
      .is_axisymmetric = [](const Parameters&) { return true; },
  };
  return model;
}

}  // namespace clayplane::double_surface
