#include "continuum/coupled_anisotropy.hpp"

#include <fmt/core.h>

#include <cmath>

#include "clayplane/error.hpp"
#include "continuum/describing.hpp"
#include "core/initial_state.hpp"

namespace clayplane::coupled_anisotropy {
namespace {

constexpr double kpa_per_kg_cm2 = 98.0665;

/// N and beta make one-dimensional compression at K0 a path of the model.
void derive_shapes(const Parameters& parameters, std::span<double> k) {
  const double k0 = parameters["k0"];
  const double slope = parameters["M"];
  const double eta0 = 3 * (1 - k0) / (1 + 2 * k0);
  if (eta0 >= slope) {
    throw InputError("k0", fmt::format("k0 is {}, which is q/p = {:.4g}, but that must be below M, "
                                       "which is {}",
                                       k0, eta0, slope));
  }
  const double t = (slope - eta0) / (1 + slope * eta0);
  const double u = 1.5 * eta0 / square(slope);
  const double a = (std::sqrt(u * u + 4 * u + 4 * square(eta0 / slope)) - u) / 2;
  k[Model::over_n_squared] = 1 / (t * (t + 2 * eta0));
  k[Model::over_m_squared] = 1 / square(slope);
  k[Model::beta] = std::sqrt((1 - a) / u);
  k[Model::over_eta0] = 1 / eta0;
}

void derive_coupling(const Parameters& parameters, std::span<double> k) {
  const bool logarithmic = parameters.choice("coupling") == "logarithmic";
  const char* name = logarithmic ? "c_pl" : "c_p";
  if (!parameters.has(name)) {
    throw InputError(name, fmt::format("{} is missing, and {} coupling needs it", name,
                                       parameters.choice("coupling")));
  }
  if (logarithmic && parameters["mu_v"] == 0) {
    throw InputError("mu_v",
                     "mu_v is 0, but logarithmic coupling needs a prestrain; give one, or "
                     "set coupling = \"linear\"");
  }
  k[Model::coupling] = parameters[name];
  k[Model::is_logarithmic] = logarithmic ? 1 : 0;
}

void derive(const Parameters& parameters, std::span<double> k) {
  require_below(parameters, "kappa", "lambda");
  const double volume = 1 + parameters["e0"];
  k[Model::over_ks] = parameters.has("ks") ? 1 / parameters["ks"] : volume / parameters["kappa"];
  k[Model::chi] = parameters.has("chi") ? parameters["chi"]
                                        : volume / (parameters["lambda"] - parameters["kappa"]);
  k[Model::shear_modulus] = parameters["shear_modulus"];
  k[Model::demise_rate] = parameters["gamma"];
  k[Model::rotation_rate] = parameters["delta"];
  k[Model::axis_hardens] = parameters.choice("hardening") == "axis" ? 1 : 0;
  derive_shapes(parameters, k);
  derive_coupling(parameters, k);
}

/// The c of the surface through a stress, at the tilt of state y. None passes where w <= 0.
double centre_through(const double* k, const double* y, const Tensor<double>& stress) {
  double probe[Model::evolving_count] = {};
  put_tensor(probe, stress);
  put_tensor(probe + Model::tilt, tensor_at(y + Model::tilt));
  const Model::Ellipsoid at(k, probe);
  return at.along > 0 ? at.yield.value / (2 * at.along) : infinity;
}

/// Where the surface cuts the isotropic axis, over c.
double pc_per_centre(const double* k, const double* y) {
  return 1 / centre_through(k, y, Tensor<double>::isotropic(1));
}

double initial_centre(const Parameters& parameters, const InitialState& initial, const double* k,
                      const double* y) {
  const double least = centre_through(k, y, tensor_at(y));
  if (std::isinf(least)) {
    throw InputError("stress",
                     "the initial stress lies outside a yield surface of any size: it "
                     "is too far in extension across the bedding");
  }
  const double scale = pc_per_centre(k, y);
  if (initial.pc || initial.ocr) return preconsolidation(initial, least * scale) / scale;

  const double per_sigma_vc = (1 + 2 * parameters["k0"]) / 6;
  if (!parameters.has("sigma_vc")) return least;
  const double centre = parameters["sigma_vc"] * per_sigma_vc;
  if (centre < least * (1 - 1e-6)) {
    throw InputError(
        q_squared(tensor_at(y)) == 0 ? "p" : "stress",
        fmt::format(
            "the initial stress lies outside the yield surface left by sigma_vc = {} kPa, "
            "which yields at an isotropic p of {:.4g} kPa; start lower and add an isotropic "
            "stage, or give pc, ocr or a sigma_vc of at least {:.7g} kPa",
            parameters["sigma_vc"], centre * scale, least / per_sigma_vc));
  }
  return std::max(centre, least);
}

Approach start(const Parameters& parameters, const InitialState& initial,
               const OrientationSet* /*planes*/, std::span<const double> k, std::span<double> y) {
  const Tensor<double> stress = tensor_at(initial.stress.data());
  const Tensor<double> bedding = outer(parameters.direction("bedding"));
  put_tensor(y.data(), stress);
  put_tensor(&y[Model::reference_stress], stress);
  put_tensor(&y[Model::prestrain], parameters["mu_v"] * bedding);
  const double tilt = parameters.has("theta0") ? std::tan(parameters["theta0"] * radians_per_degree)
                                               : 1 / k[Model::over_eta0];
  put_tensor(&y[Model::tilt], tilt * deviator(bedding));
  y[Model::reference_work] = parameters["mu_v"] * dot(bedding, stress);
  if (k[Model::is_logarithmic] > 0 && y[Model::reference_work] <= 0) {
    throw InputError("stress",
                     fmt::format("the initial stress across the bedding is {:.4g} kPa, but "
                                 "logarithmic coupling needs it above 0",
                                 dot(bedding, stress)));
  }
  y[Model::centre] = initial_centre(parameters, initial, k.data(), y.data());
  y[void_ratio_slot] = initial.void_ratio.value_or(parameters["e0"]);
  y[Model::specific_volume] = 1 + y[void_ratio_slot];
  return {};
}

void output(PointView point, const OrientationSet* /*planes*/, std::span<double> out) {
  const double* y = point.state.data();
  const Tensor<double> tilt = tensor_at(y + Model::tilt);
  const Tensor<double> prestrain = tensor_at(y + Model::prestrain);
  out[0] = y[Model::centre] * pc_per_centre(point.constants.data(), y);
  out[1] = std::atan(std::sqrt(1.5 * dot(tilt, tilt))) / radians_per_degree;
  out[2] = y[Model::centre];
  out[3] = trace(prestrain);
  out[4] = shear_measure(prestrain);
}

void rotate(const Matrix3& rotation, std::span<double> y) {
  for (const std::size_t slot : {Model::prestrain, Model::tilt, Model::reference_stress}) {
    put_tensor(&y[slot], rotated(rotation, tensor_at(&y[slot])));
  }
}

std::vector<Outline> outlines(PointView point) {
  const double* k = point.constants.data();
  const double* y = point.state.data();
  const double axis = std::atan(1.5 * y[Model::tilt]);
  const Outline surface = traced("yield surface", [&](double angle) -> OutlinePoint {
    const double p = std::cos(axis + angle);
    const double q = std::sin(axis + angle);
    const double reach =
        y[Model::centre] / centre_through(k, y, {p + 2 * q / 3, p - q / 3, p - q / 3});
    return {reach * p, reach * q};
  });
  const double slope = 1 / std::sqrt(k[Model::over_m_squared]);
  return {surface, wedge("critical state", 2 * y[Model::centre], slope, -slope)};
}

ParameterTable parameter_table() {
  ParameterInfo void_ratio = void_ratio_parameter(
      "void ratio that lambda and kappa refer to; also the initial one, if none is given");
  void_ratio.optional = false;
  return {
      lambda_parameter(),
      kappa_parameter(),
      void_ratio,
      slope_parameter(),
      {.name = "shear_modulus",
       .symbol = "G",
       .unit = "kPa",
       .meaning = "elastic shear modulus without coupling",
       .range = Range::open(0, greatest_stress),
       .fit = Range::closed(500, 200'000)},
      {.name = "k0",
       .symbol = "K0",
       .meaning =
           "earth pressure at rest in normal consolidation; sets the surface's shape and tilt",
       .range = Range::open(0, 1),
       .fit = Range::closed(0.25, 0.9)},
      {.name = "gamma",
       .symbol = "γ",
       .meaning = "rate at which compaction under a low stress ratio undoes the tilt",
       .range = Range::closed(0, 1e4),
       .fit = Range::closed(1, 200)},
      {.name = "delta",
       .symbol = "δ",
       .meaning = "rate at which plastic shear strain first tilts the surface",
       .range = Range::closed(0, 1e4),
       .fallback = 100},
      {.name = "coupling",
       .meaning = "how the prestrain enters the elastic law",
       .fallback = 0,
       .kind = ParameterKind::choice,
       .choices = {"logarithmic", "linear"}},
      {.name = "c_pl",
       .symbol = "Cpl",
       .meaning = "strength of logarithmic coupling",
       .range = Range::closed(0, 10),
       .optional = true,
       .fit = Range::closed(0.001, 0.3)},
      {.name = "c_p",
       .symbol = "Cp",
       .unit = "1/kPa",
       .meaning = "strength of linear coupling",
       .range = Range::closed(0, 1),
       .optional = true,
       .fit = Range::closed(1e-5, 5e-3)},
      bedding_parameter("normal of the bedding: the direction of consolidation"),
      {.name = "sigma_vc",
       .symbol = "σvc",
       .unit = "kPa",
       .meaning = "vertical consolidation stress; sizes the surface unless pc or ocr is given",
       .range = Range::open(0, greatest_stress),
       .optional = true,
       .fit = Range::closed(10, 2000)},
      {.name = "mu_v",
       .symbol = "μv",
       .meaning = "plastic strain of that consolidation, along the bedding's normal",
       .range = Range::closed(0, 1),
       .fit = Range::closed(0.05, 0.8)},
      {.name = "hardening",
       .meaning =
           "what grows with compaction: the centre (as printed) or the semi-axis (as computed)",
       .fallback = 0,
       .kind = ParameterKind::choice,
       .choices = {"centre", "axis"}},
      {.name = "ks",
       .symbol = "ks",
       .meaning = "elastic volume strain per ln p, in place of kappa/(1 + e0)",
       .range = Range::open(0, 10),
       .optional = true,
       .fit = Range::closed(5e-4, 0.1),
       .role = ParameterRole::swelling_strain_slope},
      {.name = "chi",
       .symbol = "χ",
       .meaning = "growth of ln c per plastic volume strain, in place of (1 + e0)/(lambda - kappa)",
       .range = Range::open(0, 1e6),
       .optional = true,
       .fit = Range::closed(2, 100),
       .role = ParameterRole::hardening_rate},
      {.name = "theta0",
       .symbol = "θ0",
       .unit = "degrees",
       .meaning = "initial tilt of the surface, in place of that of the K0 line",
       .range = Range::closed(0, 70),
       .optional = true},
  };
}

std::vector<Preset> presets() {
  const Preset printed{
      "kaolin",
      "the kaolin of Mitchell (1972), as the paper calibrates it; delta is an order of magnitude",
      {{"lambda", 0.423},
       {"kappa", 0.0177},
       {"e0", 4.18},
       {"M", 0.85},
       {"shear_modulus", 25'000.0},
       {"k0", 0.575},
       {"gamma", 25.0},
       {"delta", 100.0},
       {"c_pl", 0.01851},
       {"c_p", 0.03362 / kpa_per_kg_cm2},
       {"sigma_vc", 245.0},
       {"mu_v", 0.467}}};
  Preset computed{"kaolin_as_computed",
                  "kaolin, with the hardening that nearly recovers the paper's own run (inferred)",
                  printed.values};
  computed.values.insert({{"hardening", "axis"}, {"chi", 2.76 / 0.4053}});
  return {printed, computed};
}

}  // namespace

const ModelDescription& description() {
  static const ModelDescription model{
      .name = "coupled_anisotropy",
      .title = "Elastoplastic coupling with a rotating yield surface",
      .source = "Hueckel and Tutumluer (1994)",
      .parameters = parameter_table(),
      .presets = presets(),
      .state = {{"c", "kPa", "mean stress at the centre of the yield surface"},
                {"prestrain", "", "plastic prestrain mu, in tensor components", 6},
                {"tilt", "", "tilt b of the yield surface", 6},
                {"reference_stress", "kPa", "the initial stress", 6},
                {"reference_work", "kPa", "M0: the initial mu : stress"},
                {"specific_volume", "", "1 + the initial void ratio"}},
      .outputs = {{"pc", "kPa", "where the yield surface cuts the isotropic axis"},
                  {"theta", "degrees", "tilt of the yield surface from the isotropic axis"},
                  {"c", "kPa", "mean stress at the centre of the yield surface"},
                  {"prestrain_v", "", "volumetric part of the plastic prestrain"},
                  {"prestrain_d", "", "deviatoric size of the plastic prestrain"}},
      .constant_count = Model::constant_count,
      .derive = derive,
      .start = start,
      .output = output,
      .rotate = rotate,
      .outlines = outlines,
      .is_axisymmetric = bedding_is_axial,
  };
  return model;
}

}  // namespace clayplane::coupled_anisotropy
