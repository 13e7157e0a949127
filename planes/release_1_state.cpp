// Reads the state of a point as release 1.0 stored it. Only local damage existed then.
#include "planes/algebra.hpp"
#include "planes/point_state.hpp"

namespace clayplane::multiplane {
namespace {

/// In the specimen's axes, with engineering strains. The planes that follow have not changed.
struct Release1State {
  Vector6 stress;
  double void_ratio;
  Matrix3 frame;
  Vector6 swept_stress;
  double swept_density;
  double shear_step;
  Vector6 unswept_strain;
  Matrix6 stiffness;  ///< row by row
  Vector6 last_strain;
  Vector6 curvature;  ///< over last_strain
  double next_length;
  double sweep_count;
};

static_assert(sizeof(Release1State) == sizeof(SharedState));

}  // namespace

void upgrade_state(std::span<double> state) {
  if (state[shared_slots - 1] < 0) return;
  Release1State old;
  std::memcpy(&old, state.data(), sizeof old);
  const WorkingAxes<6> axes(old.frame);

  SharedState now{.stress = old.stress,
                  .void_ratio = old.void_ratio,
                  .frame = old.frame,
                  .shear_step = old.shear_step,
                  .damage_law = local_damage};
  const Coordinates<6> last = axes.of_strain(old.last_strain.data());
  const double stretch = last.norm() > 0 ? old.next_length / last.norm() : 0;
  stored<6>(now.unswept_stress) =
      axes.of_stress(old.stress.data()) - axes.of_stress(old.swept_stress.data());
  stored<6>(now.unswept_strain) = axes.of_strain(old.unswept_strain.data());
  stored<6>(now.next_strain) = stretch * last;
  stored<6>(now.curvature) = square(stretch) * axes.of_stress(old.curvature.data());
  const Eigen::Map<const Eigen::Matrix<double, 6, 6, Eigen::RowMajor>> stiffness(
      old.stiffness.data());
  for (int j = 0; j < 6; ++j) {
    const Vector6 strain = axes.strain(Coordinates<6>::Unit(j));
    const Coordinates<6> stress = stiffness * stored<6>(strain);
    stored<6>(now.stiffness).col(j) = axes.of_stress(stress.data());
  }
  put_shared_state(state.data(), now);
}

}  // namespace clayplane::multiplane
