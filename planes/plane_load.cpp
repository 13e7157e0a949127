#include "planes/plane_load.hpp"

#include <algorithm>
#include <cmath>

#include "core/parameters.hpp"

namespace clayplane::multiplane {
namespace {

/// Under this R/p the stress has no direction to speak of, and damage fades out. Only an
/// anisotropic fabric slips there.
constexpr double least_stress_ratio = 1e-4;

/// The sliding range, in tolerances of c0/tan phi. With a tenth of it Newton's method fails often;
/// with five times as much the range is the largest error.
constexpr double sliding_tolerances = 2;

struct MohrCircle {
  double major;  ///< sig_1
  double radius;
};

/// The principal deviator of largest size is a well-conditioned root of the characteristic
/// equation. The other two may be equal, as in every triaxial test, and then the cubic gives only
/// half their digits. So they are found from what is left of the tensor without the first.
MohrCircle largest_circle(const Tensor<double>& stress) {
  const Tensor<double> s = deviator(stress);
  const double j2 = 0.5 * dot(s, s);
  if (j2 < 1e-100) return {mean(stress), 0};
  const double unit = std::sqrt(j2 / 3);
  const double lode = determinant(s) / (unit * unit * unit);  // x^3 - 3 x, from -2 to 2
  const double size = std::abs(lode);
  double x = 1.7321 + size * (0.1614 - 0.0138 * size);  // within 1e-3 of the root
  for (int i = 0; i < 3; ++i) x -= (x * (x * x - 3) - size) / (3 * (x * x - 1));
  const double lone = std::copysign(x * unit, lode);

  const Tensor<double> projector =
      (1 / (3 * lone * lone - j2)) * plus_isotropic(matrix_square(s) + lone * s, lone * lone - j2);
  const Tensor<double> rest = plus_isotropic(s - (1.5 * lone) * projector, 0.5 * lone);
  const double half_gap = std::sqrt(0.5 * dot(rest, rest));
  const double major = std::max(lone, -0.5 * lone + half_gap);
  const double minor = std::min(lone, -0.5 * lone - half_gap);
  return {mean(stress) + major, 0.5 * (major - minor)};
}

}  // namespace

double critical_void_ratio(const ContactLaw& law, double p) {
  return law.critical_void_ratio - law.lambda * std::log(p * 0.01);
}

LoadEnd::LoadEnd(const ContactLaw& law, const Tensor<double>& end_stress, double void_ratio)
    : stress(end_stress),
      critical_void_ratio(multiplane::critical_void_ratio(law, mean(end_stress))),
      density(void_ratio / critical_void_ratio) {
  const double m = law.density_exponent;
  const double peak_friction = law.tan_phi / (m == 1 ? density : std::pow(density, m));
  hardening = {peak_friction, peak_friction / law.slip_stiffness};
}

DensitySlopes::DensitySlopes(const ContactLaw& law, const LoadEnd& at)
    : by_stress(over_root_3 * law.lambda / (mean(at.stress) * at.critical_void_ratio)),
      by_strain(-3 * over_root_3 * law.specific_volume / (at.density * at.critical_void_ratio)) {}

LoadEnd swept_end(const ContactLaw& law, const SharedState& shared) {
  const Tensor<double> stress =
      BeddingAxes(shared.frame).to_bedding(tensor_at(shared.stress.data()));
  return {law, stress - clayplane::tensor_of(shared.unswept_stress), shared.void_ratio};
}

PlaneLoad plane_load(const ContactLaw& law, SlipLaw slip_law, const LoadEnd& from,
                     const LoadEnd& to, double shear_step, double damaging_slip, double tolerance) {
  const double dilatancy = law.dilatancy * law.cot_phi;
  PlaneLoad load{.slip_law = slip_law,
                 .from = from.stress,
                 .to = to.stress,
                 .start = from.hardening,
                 .end = to.hardening,
                 .dilatancy = dilatancy * ((from.density + to.density) / 2 - 1),
                 .end_dilatancy = dilatancy * (to.density - 1),
                 .dilatancy_by_density = dilatancy * to.density / 2,
                 .shear_step = shear_step,
                 .damaging_slip = damaging_slip};
  if (slip_law != SlipLaw::spread) return load;

  const Tensor<double> middle = 0.5 * (from.stress + to.stress);
  const MohrCircle circle = largest_circle(middle);
  const double radius =
      std::sqrt(square(circle.radius) + square(least_stress_ratio * mean(middle)));
  load.sliding_range = sliding_tolerances * tolerance * law.cohesion * law.cot_phi;
  load.major_stress = circle.major;
  load.coulomb_scale = 1 / (radius * (law.tan_phi + std::sqrt(1 + square(law.tan_phi))));
  return load;
}

double resting_slip(const ContactLaw& law, const LoadEnd& at, const Vector3& normal,
                    const PlaneState<double>& plane) {
  const Traction<double> traction(at.stress, law, normal.data());
  const PlaneStress<double> stress{traction.normal, std::sqrt(squared_shear(traction.shear))};
  const double margin = at.hardening.margin(stress, law.cot_phi * plane.cohesion);
  return margin > 0 ? std::max(std::abs(plane.slip), at.hardening.demand(stress) / margin) : unset;
}

}  // namespace clayplane::multiplane
