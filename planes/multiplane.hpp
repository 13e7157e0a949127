// The multi-plane model of Zhang, Yin, Hicher and Huang (2013): the layout of one point.
#pragma once

#include <cstddef>
#include <cstring>
#include <span>

#include "core/model.hpp"
#include "planes/contact.hpp"

namespace clayplane::multiplane {

const ModelDescription& description();

/// The part of a point's state that comes before its planes.
///
/// The last Newton correction of a substep is applied to the stress but not swept over the planes.
/// They stay at `swept_stress`, and the strain that they still owe is taken up in the next substep.
/// That saves the sweep which would only confirm convergence, and loses nothing.
struct Head {
  Vector6 stress;
  double void_ratio;
  Matrix3 frame;  ///< rows: the bedding's axes, its normal first
  Vector6 swept_stress;
  double swept_density;  ///< e/e_c
  double shear_step;     ///< eps_d of the last substep
  Vector6 owed_strain;

  // What the integrator predicts the next substep from.
  Matrix6 stiffness;
  Vector6 last_strain;  ///< zero if there is no path to continue
  Vector6 bend;         ///< the last stress change, less what the stiffness before it foresaw
  double stride;        ///< the size of strain that the error allows

  double sweeps;  ///< made so far; a measure of cost
};

inline constexpr std::size_t head_slots = sizeof(Head) / sizeof(double);

inline Head head_of(const double* state) {
  Head head;
  std::memcpy(&head, state, sizeof head);
  return head;
}

inline void put_head(double* state, const Head& head) { std::memcpy(state, &head, sizeof head); }

inline ContactLaw law_of(const double* constants) {
  ContactLaw law;
  std::memcpy(&law, constants, sizeof law);
  return law;
}

inline PlaneState<double> plane_of(const double* state, std::size_t padded, std::size_t i) {
  const double* slot = state + head_slots + i;
  return {slot[0], slot[padded], slot[2 * padded], slot[3 * padded]};
}

inline void put_plane(double* state, std::size_t padded, std::size_t i,
                      const PlaneState<double>& plane) {
  double* slot = state + head_slots + i;
  slot[0] = plane.slip;
  slot[padded] = plane.cohesion;
  slot[2 * padded] = plane.cap;
  slot[3 * padded] = plane.bonding_ratio;
}

}  // namespace clayplane::multiplane
