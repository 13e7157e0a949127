#include "planes/tracer.hpp"

#include <algorithm>
#include <cmath>

#include "planes/assembly.hpp"

namespace clayplane {
namespace {

using multiplane::Head;
using multiplane::head_of;
using multiplane::law_of;

Vector3 times(const Matrix3& m, const Vector3& v) {
  return {m[0] * v[0] + m[1] * v[1] + m[2] * v[2], m[3] * v[0] + m[4] * v[1] + m[5] * v[2],
          m[6] * v[0] + m[7] * v[1] + m[8] * v[2]};
}

PlaneFrame<double> frame_of(const ContactLaw& law, const Vector3& n) {
  return {law, n[0], n[1], n[2]};
}

}  // namespace

const std::array<VariableInfo, local_quantity_count>& local_quantities() {
  static const std::array<VariableInfo, local_quantity_count> quantities{{
      {"normal_stress", "kPa", "normal stress on the plane"},
      {"shear_stress", "kPa", "size of the shear stress on the plane"},
      {"normal_stiffness", "kPa", "elastic normal stiffness"},
      {"normal_strain", "", "total normal strain"},
      {"shear_strain", "", "size of the total shear strain"},
      {"slip", "", "accumulated plastic slip"},
      {"closure", "", "plastic normal strain of the cap"},
      {"cohesion", "kPa", "bond cohesion"},
      {"bonding_ratio", "", "normal yield stress over that of the unbonded clay, less 1"},
      {"mobilisation", "", "the plane's stress ratio over its peak value tan phi_p"},
  }};
  return quantities;
}

PlaneTracer::PlaneTracer(std::span<const double> constants, const OrientationSet& summed,
                         const OrientationSet* set, std::span<const Vector3> extra)
    : constants_(constants.begin(), constants.end()),
      summed_padded_(summed.arrays().padded),
      from_set_(set != nullptr ? set->size() : 0) {
  planes_.reserve(from_set_ + extra.size());
  for (std::size_t i = 0; i < from_set_; ++i) planes_.push_back({set->normal(i), set->weight(i)});
  for (const Vector3& normal : extra) planes_.push_back({normal});
}

void PlaneTracer::begin(const double* state) {
  const ContactLaw law = law_of(constants_.data());
  for (std::size_t i = 0; i < planes_.size(); ++i) {
    Plane& plane = planes_[i];
    if (i >= from_set_) plane.normal = times(head_of(state).frame, plane.normal);
    plane.weight *= frame_of(law, plane.normal).fabric(law);
    // At the start the planes differ in nothing but their slip, which the first load gives.
    plane.state = multiplane::plane_of(state, summed_padded_, 0);
    plane.state.slip = 0;
  }
  last_.assign(state, state + multiplane::head_slots);
}

void PlaneTracer::follow(const double* state) {
  const bool is_first = last_.empty();
  if (is_first) begin(state);
  const ContactLaw law = law_of(constants_.data());
  const Head head = head_of(state);
  const PlaneLoad load = multiplane::plane_load(law, head_of(last_.data()), head.swept_stress,
                                                head.swept_density, head.shear_step);
  double most_slip = 0;
  for (std::size_t i = 0; i < summed_padded_; ++i) {
    most_slip = std::max(most_slip, std::abs(state[multiplane::head_slots + i]));
  }

  for (Plane& plane : planes_) {
    const PlaneFrame<double> frame = frame_of(law, plane.normal);
    const Traction<double> start(load.from, frame);
    const Traction<double> end(load.to, frame);
    Slip<double> slip = slide<true>(law, load, end, plane.state);
    // Nothing holds back a plane that is nearer to failure than any that is summed.
    const double room = std::max(most_slip - std::abs(plane.state.slip), 0.0);
    slip.amount = slip.margin > 0 ? std::min(slip.amount, room) : room;
    const PlaneResponse<double> local =
        respond<true>(law, load, frame, start, end, slip, plane.state);
    plane.normal_strain += local.normal_strain;
    for (std::size_t k = 0; k < 3; ++k) plane.shear_strain[k] += local.shear_strain[k];
  }
  if (is_first) zero_strains();
  last_.assign(state, state + multiplane::head_slots);
}

void PlaneTracer::zero_strains() {
  for (Plane& plane : planes_) {
    plane.normal_strain = 0;
    plane.shear_strain = {};
  }
}

PlaneReading PlaneTracer::read(std::size_t index) const {
  const ContactLaw law = law_of(constants_.data());
  const Head head = head_of(last_.data());
  const Plane& plane = planes_[index];
  const PlaneState<double>& state = plane.state;
  const PlaneLoad load = multiplane::plane_load(law, head, head.stress, head.swept_density, 0);
  const Traction<double> traction(load.to, frame_of(law, plane.normal));
  const double shear = std::hypot(traction.shear[0], traction.shear[1], traction.shear[2]);
  const double strength = load.peak_friction * (traction.normal + law.cot_phi * state.cohesion);
  const double hardening = state.cap / (law.intrinsic_cap * (1 + state.bonding_ratio));
  return {times(transposed(head.frame), plane.normal),
          plane.weight,
          {traction.normal, shear, law.stiffness * std::max(traction.normal, law.stress_floor),
           plane.normal_strain,
           std::hypot(plane.shear_strain[0], plane.shear_strain[1], plane.shear_strain[2]),
           std::abs(state.slip), law.closure_index * std::log(std::max(hardening, 1.0)),
           state.cohesion, state.bonding_ratio, shear / strength}};
}

}  // namespace clayplane
