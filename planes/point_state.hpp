// The stored state of a multi-plane point: what its planes share, and then the planes.
#pragma once

#include <cstddef>
#include <cstring>
#include <span>

#include "planes/contact_law.hpp"
#include "planes/coordinates.hpp"

namespace clayplane::multiplane {

/// As SharedState::damage_law. Release 1.0 kept a count there, so its states are told by the sign.
inline constexpr double spread_damage = -1;
inline constexpr double local_damage = -2;

/// Vectors after `frame` are the coordinates of planes/coordinates.hpp, so they turn with the
/// frame.
///
/// The last Newton correction of a substep is applied to the stress, but not swept over the planes;
/// they take it up in the next substep. That saves the sweep which would only confirm convergence.
struct SharedState {
  Vector6 stress;
  double void_ratio;
  Matrix3 frame;  ///< rows: the bedding's axes, its normal first

  Vector6 unswept_stress;
  Vector6 unswept_strain;
  double unswept_damage;  ///< damaging slip
  double shear_step;      ///< deps_d of the last sweep; 0 if the planes were put at rest

  // What the next substep is predicted from.
  Matrix6 stiffness;    ///< at the end of the last substep, column by column
  Vector6 next_strain;  ///< along the path, as long as the error allows; zero if there is no path
  Vector6 curvature;    ///< the second-order part of the stress change over that strain
  double damage_rate;   ///< damaging slip over deps_d

  /// A point keeps the law that it began with.
  double damage_law;
};

inline constexpr std::size_t shared_slots = sizeof(SharedState) / sizeof(double);
inline constexpr std::size_t law_slots = sizeof(ContactLaw) / sizeof(double);
inline constexpr std::size_t plane_slots = sizeof(PlaneState<double>) / sizeof(double);

inline SharedState shared_state_of(const double* state) {
  SharedState shared;
  std::memcpy(&shared, state, sizeof shared);
  return shared;
}

inline void put_shared_state(double* state, const SharedState& shared) {
  std::memcpy(state, &shared, sizeof shared);
}

inline ContactLaw law_of(const double* constants) {
  ContactLaw law;
  std::memcpy(&law, constants, sizeof law);
  return law;
}

inline SlipLaw slip_law_of(const ContactLaw& law, const SharedState& shared) {
  if (law.cohesion == 0) return SlipLaw::unbonded;
  return shared.damage_law == local_damage ? SlipLaw::local : SlipLaw::spread;
}

/// Whether bonds resist fast slip, which is what makes softening converge.
inline bool has_drag(const ContactLaw& law, SlipLaw slip_law) {
  return slip_law == SlipLaw::spread && is_finite(law.damage_limit);
}

/// `planes` are the four arrays of PlaneState.
inline PlaneState<double> plane_of(const double* planes, std::size_t padded, std::size_t i) {
  return {planes[i], planes[padded + i], planes[2 * padded + i], planes[3 * padded + i]};
}

inline void put_plane(double* planes, std::size_t padded, std::size_t i,
                      const PlaneState<double>& plane) {
  planes[i] = plane.slip;
  planes[padded + i] = plane.cohesion;
  planes[2 * padded + i] = plane.cap;
  planes[3 * padded + i] = plane.bonding_ratio;
}

/// Turns tensors between the specimen's axes and the bedding's.
class BeddingAxes {
 public:
  explicit BeddingAxes(const Matrix3& frame)
      : frame_(frame), is_turned_(frame != Matrix3{1, 0, 0, 0, 1, 0, 0, 0, 1}) {}

  [[nodiscard]] Tensor<double> to_bedding(const Tensor<double>& a) const {
    return is_turned_ ? rotated(frame_, a) : a;
  }
  [[nodiscard]] Tensor<double> to_specimen(const Tensor<double>& a) const {
    return is_turned_ ? rotated(transposed(frame_), a) : a;
  }

 private:
  Matrix3 frame_;
  bool is_turned_;
};

/// This is ModelDescription::upgrade_state. It leaves a state of this release as it is.
void upgrade_state(std::span<double> state);

}  // namespace clayplane::multiplane
