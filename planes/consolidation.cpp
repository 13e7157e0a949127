// A specimen starts at (e0, s_pi0), is compressed isotropically to pc and swells to p. With an
// isotropic fabric that has a closed form; otherwise it shears the planes and has to be integrated.
#include "planes/consolidation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "clayplane/error.hpp"
#include "core/initial_state.hpp"
#include "planes/linearisation.hpp"
#include "planes/orientations.hpp"

namespace clayplane::multiplane {
namespace {

/// The closure at which the cap, s_pi0 exp(z/c_p) + p_b exp(z/c_p - xi_n z), reaches `pressure`.
double closure_at(const ContactLaw& law, double pressure) {
  if (pressure <= law.intrinsic_cap + law.bonding_pressure) return 0;
  // The cap is convex in the closure, so Newton's method falls steadily from the unbonded value.
  double z = law.closure_index * std::log(pressure / law.intrinsic_cap);
  for (int i = 0; i < 100; ++i) {
    const double intrinsic = law.intrinsic_cap * std::exp(z / law.closure_index);
    const double bonded =
        law.bonding_pressure * std::exp(z / law.closure_index - law.normal_damage * z);
    const double step = (intrinsic + bonded - pressure) /
                        ((intrinsic + bonded) / law.closure_index - law.normal_damage * bonded);
    z -= step;
    if (step < 1e-15) break;
  }
  return z;
}

/// The elastic normal strain from s_pi0 to `pressure`.
double elastic_strain(const ContactLaw& law, double pressure) {
  const auto integral = [&](double s) {
    return s >= law.stress_floor ? std::log(s / law.stress_floor) : s / law.stress_floor - 1;
  };
  return (integral(pressure) - integral(law.intrinsic_cap)) / law.stiffness;
}

/// The shortest turn that takes the bedding's normal to axis 1.
Matrix3 bedding_frame(Vector3 d) {
  if (d[0] < 0) d = {-d[0], -d[1], -d[2]};
  const double h = 1 / (1 + d[0]);
  return {d[0],
          d[1],
          d[2],
          0 - d[1],
          1 - h * d[1] * d[1],
          0 - h * d[1] * d[2],
          0 - d[2],
          0 - h * d[1] * d[2],
          1 - h * d[2] * d[2]};
}

void check_pressure(const ContactLaw& law, const char* field, double pressure) {
  if (critical_void_ratio(law, pressure) <= 0) {
    throw InputError(
        field, fmt::format("{} is {:.6g} kPa, but the critical void ratio reaches "
                           "zero at {:.6g} kPa",
                           field, pressure, 100 * std::exp(law.critical_void_ratio / law.lambda)));
  }
}

/// Stores the point with no path to continue.
void forget_path(const ContactLaw& law, const SharedState& from, double shear_step, double* state) {
  SharedState shared{.stress = from.stress,
                     .void_ratio = from.void_ratio,
                     .frame = from.frame,
                     .shear_step = shear_step,
                     .damage_law = from.damage_law};
  stored<6>(shared.stiffness) = isotropic_stiffness<6>(law, mean(tensor_at(from.stress.data())));
  put_shared_state(state, shared);
}

/// Puts the point at rest at its stress, with the slip that its planes need to carry it.
void come_to_rest(const ContactLaw& law, const OrientationSet& planes, const char* field,
                  const SharedState& shared, double* state) {
  forget_path(law, shared, 0, state);
  const LoadEnd at = swept_end(law, shared_state_of(state));
  if (law.fabric_anisotropy == 0 && q_squared(at.stress) <= 1e-24 * square(mean(at.stress))) return;
  const std::size_t padded = planes.arrays().padded;
  double* slips = state + shared_slots;
  for (std::size_t i = 0; i < padded; ++i) {
    slips[i] = resting_slip(law, at, planes.normal(i), plane_of(slips, padded, i));
    if (std::isnan(slips[i])) {
      throw InputError(
          field, fmt::format("with this {} some planes cannot carry the initial stress", field));
    }
  }
}

}  // namespace

Approach start(const Parameters& parameters, const InitialState& initial,
               const OrientationSet* planes, std::span<const double> constants,
               std::span<double> state) {
  const ContactLaw law = law_of(constants.data());
  const Tensor<double> stress = tensor_at(initial.stress.data());
  const double p = mean(stress);
  // A p above pc is no contradiction here: the specimen is consolidated further, to p.
  const double pc = initial.pc && *initial.pc < p ? p : preconsolidation(initial, p);
  check_pressure(law, "p", p);

  Approach approach;
  double from = p;
  double closure = closure_at(law, pc);
  if (law.fabric_anisotropy != 0) {
    check_pressure(law, "pc", pc);
    from = std::min(pc, law.intrinsic_cap / std::max(law.branch_axial, law.branch_radial));
    closure = 0;
    approach = {{Vector6{pc, pc, pc}, Vector6{p, p, p}, initial.stress}, 3};
  } else if (q_squared(stress) > 1e-24 * p * p) {
    approach = {{initial.stress}, 1};
  }

  SharedState shared{};
  shared.damage_law = parameters.choice("damage") == "local" ? local_damage : spread_damage;
  shared.stress = approach.leg_count == 0 ? initial.stress : Vector6{from, from, from};
  shared.frame = bedding_frame(parameters.direction("bedding"));
  shared.void_ratio = law.specific_volume * (1 - 3 * (closure + elastic_strain(law, from))) - 1;
  if (initial.void_ratio && law.fabric_anisotropy == 0) shared.void_ratio = *initial.void_ratio;
  if (shared.void_ratio <= 0) {
    throw InputError(initial.pc ? "pc" : "p",
                     fmt::format("compression to {:.6g} kPa leaves a void ratio of {:.4g}", pc,
                                 shared.void_ratio));
  }

  const double chi =
      law.bonding_pressure / law.intrinsic_cap * std::exp(-law.normal_damage * closure);
  const double first_yield = law.intrinsic_cap + law.bonding_pressure;
  const PlaneState<double> plane{0, law.cohesion, closure > 0 ? pc : first_yield, chi};
  const std::size_t padded = planes->arrays().padded;
  for (std::size_t i = 0; i < padded; ++i) put_plane(&state[shared_slots], padded, i, plane);
  come_to_rest(law, *planes, "fabric_anisotropy", shared, state.data());
  return approach;
}

void settle(const InitialState& initial, const OrientationSet* planes,
            std::span<const double> constants, std::span<double> state) {
  const ContactLaw law = law_of(constants.data());
  SharedState shared = shared_state_of(state.data());
  if (!initial.void_ratio && slip_law_of(law, shared) == SlipLaw::spread) {
    return forget_path(law, shared, least_shear_step, state.data());  // bonds keep their overstress
  }
  // Loading has changed the void ratio that start() set.
  shared.void_ratio = initial.void_ratio.value_or(shared.void_ratio);
  come_to_rest(law, *planes, initial.void_ratio ? "void_ratio" : "stress", shared, state.data());
}

}  // namespace clayplane::multiplane
