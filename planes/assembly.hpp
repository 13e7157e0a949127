// From the point to its planes and back: the load that they share, and the sum of their answers.
#pragma once

#include "planes/multiplane.hpp"
#include "planes/sweep.hpp"

namespace clayplane::multiplane {

/// e_c at mean stress p (eq. 5).
double critical_void_ratio(const ContactLaw& law, double p);

/// The load from the swept state of `from` to a stress, a density e/e_c and a shear strain eps_d.
PlaneLoad plane_load(const ContactLaw& law, const Head& from, const Vector6& stress, double density,
                     double shear_step);

/// The strain of all planes over a substep and its derivatives, in the specimen's axes.
struct Response {
  Vector6 strain;
  Matrix6 compliance;     ///< by the end stress, at fixed tan phi_p; not symmetric
  Vector6 by_friction;    ///< by ln tan phi_p
  Vector6 by_shear_step;  ///< by eps_d, through the damage limit
};

/// Eqs. A12 and A18.
Response assemble(const ContactLaw& law, const SweepSums& sums, const Matrix3& frame, bool rings);

/// The elastic stiffness if every plane had the same normal stress.
Matrix6 isotropic_stiffness(const ContactLaw& law, double normal_stress);

/// Turns a point's head but for its stress. The planes, being fixed in the frame, turn with it.
void rotate(const Matrix3& rotation, std::span<double> state);

}  // namespace clayplane::multiplane
