// From the point to its planes: what they all share during a substep.
#pragma once

#include "planes/point_state.hpp"

namespace clayplane::multiplane {

/// Stands in for a deps_d of zero, at which the drag is infinite.
inline constexpr double least_shear_step = 1e-30;

/// e_c at mean stress p (eq. 5).
double critical_void_ratio(const ContactLaw& law, double p);

/// One end of a substep, in the axes of the bedding.
struct LoadEnd {
  LoadEnd(const ContactLaw& law, const Tensor<double>& end_stress, double void_ratio);

  Tensor<double> stress;
  double critical_void_ratio;
  double density;  ///< e/e_c
  SlipHardening hardening;
};

/// The derivatives of ln(e/e_c) by the isotropic coordinates.
struct DensitySlopes {
  DensitySlopes(const ContactLaw& law, const LoadEnd& at);

  double by_stress;
  double by_strain;
};

/// Where the planes of a point were last swept to.
LoadEnd swept_end(const ContactLaw& law, const SharedState& shared);

PlaneLoad plane_load(const ContactLaw& law, SlipLaw slip_law, const LoadEnd& from,
                     const LoadEnd& to, double shear_step, double damaging_slip, double tolerance);

/// The slip with which a plane carries a stress at rest, if that is more than it has. NaN if no
/// slip is enough.
double resting_slip(const ContactLaw& law, const LoadEnd& at, const Vector3& normal,
                    const PlaneState<double>& plane);

}  // namespace clayplane::multiplane
