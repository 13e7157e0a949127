// The three tangents of a multi-plane point.
//
// Slip is a closed form of the stress at the end, so a single substep from the start of an
// increment to its true end has nearly the derivative of the many that were taken. That costs one
// sweep, and none if there was only one substep. Central differences are the last resort.
#include "integration/multiplane/tangent.hpp"

#include <optional>

#include "core/buffer.hpp"
#include "integration/control/differences.hpp"
#include "integration/multiplane/plane_point.hpp"
#include "integration/multiplane/update.hpp"

namespace clayplane::multiplane {
namespace {

/// How far the single substep may be off, over the tolerance to the power 2/3. An accepted
/// substep's own derivative errs in proportion to that power. This gives 14 % at the default, which
/// only a sharp turn after a peak exceeds, and where the update's own derivative is as rough.
constexpr double most_mismatch = 300;

/// A tiny nudge gives the derivative of one sequence of substeps, which errs by 1e-3 where planes
/// switch, at any tolerance. A nudge of so many tolerances drowns the differences between
/// sequences, and is taken if it is still so small a share of the increment.
constexpr double wide_nudge = 3000;
constexpr double widest_nudge = 3e-3;

Matrix6 elastic_tangent(const PlaneSettings& settings, const double* constants, const double* state,
                        double* workspace) {
  PlanePoint<6> point(settings, constants, state, workspace, nullptr);
  point.slip_law = SlipLaw::none;
  point.drop_correction();
  Linearisation<6> line;
  if (point.linearise({}, line) != Status::ok) line.stiffness.fill(unset);
  return point.axes.stiffness(line.stiffness);
}

/// Nothing if it cannot stand for the update.
std::optional<Operator<6>> one_step_tangent(const PlaneSettings& settings, PointView before,
                                            const Vector6& strain, const SharedState& end,
                                            double* workspace) {
  PlanePoint<6> point(settings, before.constants.data(), before.state.data(), workspace, nullptr);
  Change<6> whole{point.axes.of_stress(end.stress.data()) - point.stress,
                  point.axes.of_strain(strain.data())};
  const double shear = shear_measure_of<6>(whole.strain);
  // The last substep of several takes well under that share.
  if (shear > 0 && end.shear_step > 0.95 * shear) return stored<6>(end.stiffness);

  point.drop_correction();
  whole.damage = end.damage_rate * shear;
  Linearisation<6> line;
  if (point.linearise(whole, line) != Status::ok) return std::nullopt;
  // Along the increment itself the derivative is known: it is the slope at the end.
  const Coordinates<6> miss = (stored<6>(end.stiffness) - line.stiffness) * whole.strain;
  const double size = line.stiffness.norm() * whole.strain.norm();
  if (std::max(miss.norm(), line.offset.norm()) >
      most_mismatch * std::cbrt(square(settings.tolerance)) * size)
    return std::nullopt;
  return line.stiffness + miss * (whole.strain.transpose() / whole.strain.squaredNorm());
}

std::optional<Matrix6> differenced_tangent(const PlaneSettings& settings, PointView before,
                                           const Vector6& strain, const double* after,
                                           double* workspace) {
  double* end = workspace + round_up(state_size(settings), 8);
  const auto stresses_for = [&](double nudge) {
    std::array<Vector6, 12> stresses;
    for (std::size_t copy = 0; copy < 12; ++copy) {
      const Vector6 nudged = differences::nudged(strain, copy, nudge);
      Status status = Status::ok;
      update_point(settings,
                   {.constants = before.constants.data(),
                    .from = before.state.data(),
                    .to = end,
                    .status = &status,
                    .increments = nudged.data(),
                    .workspace = workspace},
                   0);
      std::copy_n(end, 6, stresses[copy].begin());
      if (status != Status::ok) stresses[copy].fill(unset);
    }
    return stresses;
  };
  const double wide = wide_nudge * settings.tolerance;
  if (wide <= widest_nudge * differences::largest(strain)) {
    differences::Differences across;
    across.add(stresses_for(wide), after, wide);
    if (across.is_whole()) return across.tangent;
  }
  return differences::tangent(strain, after, stresses_for);
}

}  // namespace

Matrix6 tangent_of_point(const PlaneSettings& settings, Tangent kind, PointView before,
                         const Vector6& strain, const double* after, double* workspace) noexcept {
  const SharedState end = shared_state_of(after);
  const WorkingAxes<6> axes(end.frame);
  if (kind == Tangent::elastic ||
      axes.of_strain(strain.data()).dot(stored<6>(end.next_strain)) <= 0) {
    return elastic_tangent(settings, before.constants.data(), after, workspace);
  }
  if (kind == Tangent::consistent) {
    if (const auto one = one_step_tangent(settings, before, strain, end, workspace))
      return axes.stiffness(*one);
    if (const auto found = differenced_tangent(settings, before, strain, after, workspace))
      return *found;
  }
  return axes.stiffness(stored<6>(end.stiffness));
}

}  // namespace clayplane::multiplane
