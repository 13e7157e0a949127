#include "integration/multiplane/linearisation.hpp"

#include <Eigen/LU>

#include "integration/multiplane/plane_sum.hpp"

namespace clayplane {
namespace {

/// By 3 x 3 blocks, which Eigen inverts in closed form: several times faster than its pivoted LU.
/// The normal block is regular for as long as the planes are stable together.
Square inverse_of(const Square& compliance, double& determinant) {
  using Block = Eigen::Matrix3d;
  const Block normal = Block(compliance.topLeftCorner<3, 3>()).inverse();
  const Block right = normal * compliance.topRightCorner<3, 3>();
  const Block left = compliance.bottomLeftCorner<3, 3>() * normal;
  const Block rest =
      compliance.bottomRightCorner<3, 3>() - left * compliance.topRightCorner<3, 3>();
  const Block shear = rest.inverse();
  determinant = compliance.topLeftCorner<3, 3>().determinant() * rest.determinant();
  const Block corner = right * shear;
  Square inverse;
  inverse.topLeftCorner<3, 3>() = normal + corner * left;
  inverse.topRightCorner<3, 3>() = -corner;
  inverse.bottomLeftCorner<3, 3>() = -(shear * left);
  inverse.bottomRightCorner<3, 3>() = shear;
  return inverse;
}

}  // namespace

bool same_orientation(const Square& a, const Square& b) {
  return (a.determinant() > 0) == (b.determinant() > 0);
}

void PlanePoint::linearise(const multiplane::Head& head, const double* from, double* to,
                           const Change& guess, Linearisation& out) const {
  Vector6 stress;
  as_column(stress) = as_column(head.stress) + guess.stress;
  const double p = mean(tensor_at(stress.data()));
  const Tensor<double> strain = from_engineering(guess.strain.data());
  const double void_ratio = head.void_ratio - law.specific_volume * trace(strain);
  out.fault = p < least_pressure ? Status::stress_vanished : Status::no_convergence;
  if (!(p >= least_pressure)) return;
  const double critical = multiplane::critical_void_ratio(law, p);
  if (void_ratio <= 0 || critical <= 0) {
    out.fault = Status::void_ratio_vanished;
    return;
  }
  out.density = void_ratio / critical;
  out.shear_step = shear_measure(strain);

  const PlaneLoad load = multiplane::plane_load(law, head, stress, out.density, out.shear_step);
  SweepSums sums;
  sum_planes(settings.sweep,
             {&law, &load, settings.planes, from + multiplane::head_slots,
              to + multiplane::head_slots, 0, settings.planes->padded},
             threads, sums);
  if (!sums.feasible) return;
  const multiplane::Response response =
      multiplane::assemble(law, sums, head.frame, settings.planes->rings);

  // tan phi_p = (e_c/e)^m tan phi ties every plane's slip to p and to the volume.
  const Column by_friction = law.density_exponent * as_column(response.by_friction);
  Square compliance = Eigen::Map<const RowMajorSquare>(response.compliance.data());
  compliance.leftCols<3>().colwise() -= by_friction * (law.lambda / (3 * p * critical));
  double determinant = 0;
  const Square inverse = inverse_of(compliance, determinant);
  out.is_stable = determinant > 0;

  out.owed = as_column(head.owed_strain) + guess.strain - as_column(response.strain);
  out.offset.noalias() = inverse * out.owed;
  out.stiffness = inverse;
  const Column by_volume = inverse * by_friction * (law.specific_volume / void_ratio);
  out.stiffness.leftCols<3>().colwise() -= by_volume;
  if (law.cohesion > 0 && out.shear_step > 0) {
    Column direction;
    put_tensor(direction.data(), (2 / (3 * out.shear_step)) * deviator(strain));
    const Column by_shear = inverse * as_column(response.by_shear_step);
    out.stiffness.noalias() -= by_shear * direction.transpose();
  }
  if (is_finite(out.offset.sum())) out.fault = Status::ok;
}

}  // namespace clayplane
