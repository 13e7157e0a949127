#include "planes/tracer.hpp"

#include <algorithm>
#include <cmath>

#include "planes/plane_load.hpp"

namespace clayplane {
namespace {

using namespace multiplane;

Vector3 times(const Matrix3& m, const Vector3& v) {
  return {m[0] * v[0] + m[1] * v[1] + m[2] * v[2], m[3] * v[0] + m[4] * v[1] + m[5] * v[2],
          m[6] * v[0] + m[7] * v[1] + m[8] * v[2]};
}

double length(double x, double y, double z) { return std::sqrt(x * x + y * y + z * z); }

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

PlaneTracer::PlaneTracer(TraceKernel kernel, double tolerance, std::span<const double> constants,
                         const OrientationSet& summed, const OrientationSet* set,
                         std::span<const Vector3> extra)
    : kernel_(kernel),
      tolerance_(tolerance),
      law_(law_of(constants.data())),
      summed_padded_(summed.arrays().padded),
      set_(set),
      from_set_(set != nullptr ? set->size() : 0),
      size_(from_set_ + extra.size()),
      padded_(round_up(size_, plane_padding)),
      normals_(std::make_shared<Buffer>(3 * padded_)),
      values_(arrays * padded_) {
  for (std::size_t i = 0; i < padded_; ++i) {
    const std::size_t plane = std::min(i, size_ - 1);
    const Vector3 n = plane < from_set_ ? set->normal(plane) : extra[plane - from_set_];
    for (std::size_t axis = 0; axis < 3; ++axis) (*normals_)[axis * padded_ + i] = n[axis];
  }
}

Vector3 PlaneTracer::normal(std::size_t i) const {
  const Buffer& normals = *normals_;
  return {normals[i], normals[padded_ + i], normals[2 * padded_ + i]};
}

void PlaneTracer::begin(const double* state) {
  const Matrix3 frame = shared_state_of(state).frame;
  // At the start the planes differ in nothing but their slip, which coming to rest gives.
  PlaneState<double> plane = plane_of(state + shared_slots, summed_padded_, 0);
  plane.slip = 0;
  for (std::size_t i = 0; i < padded_; ++i) {
    put_plane(values_.data(), padded_, i, plane);
    if (i < from_set_) continue;
    const Vector3 n = times(frame, normal(i));
    for (std::size_t axis = 0; axis < 3; ++axis) (*normals_)[axis * padded_ + i] = n[axis];
  }
}

void PlaneTracer::follow(const double* state) {
  if (!last_) begin(state);
  const SharedState now = shared_state_of(state);
  const SharedState before = last_.value_or(now);
  last_ = now;
  const SlipLaw slip_law = slip_law_of(law_, now);
  const LoadEnd end = swept_end(law_, now);

  // Without drag, nothing holds back a plane that is nearer to failure than any that is summed.
  const bool rests = now.shear_step == 0;
  double most_slip = has_drag(law_, slip_law) && !rests ? infinity : 0;
  for (std::size_t i = 0; i < summed_padded_; ++i) {
    most_slip = std::max(most_slip, std::abs(state[shared_slots + i]));
  }
  if (rests) {
    for (std::size_t i = 0; i < padded_; ++i) {
      const double slip = resting_slip(law_, end, normal(i), plane_of(values_.data(), padded_, i));
      values_[i] = std::max(std::abs(values_[i]), std::fmin(slip, most_slip));
    }
    return;
  }

  const double damaging_slip =
      before.unswept_damage + now.damage_rate * now.shear_step - now.unswept_damage;
  const PlaneLoad load = plane_load(law_, slip_law, swept_end(law_, before), end, now.shear_step,
                                    damaging_slip, tolerance_);
  const double* normals = normals_->data();
  const PlaneArrays planes{padded_, {normals, normals + padded_, normals + 2 * padded_}};
  kernel_({&law_, &load, &planes, values_.data(), values_.data(), 0, padded_}, most_slip,
          values_.data() + strains * padded_);
}

void PlaneTracer::zero_strains() {
  std::fill_n(values_.data() + strains * padded_, (arrays - strains) * padded_, 0.0);
}

std::vector<PlaneReading> PlaneTracer::read(std::size_t first, std::size_t count) const {
  std::vector<PlaneReading> readings;
  if (!last_) return readings;
  readings.reserve(count);
  const Matrix3 to_specimen = transposed(last_->frame);
  const LoadEnd at(law_, rotated(last_->frame, tensor_at(last_->stress.data())), last_->void_ratio);
  for (std::size_t i = first; i < first + count; ++i) {
    const Vector3 n = normal(i);
    const PlaneState<double> state = plane_of(values_.data(), padded_, i);
    const auto strain = [&](std::size_t k) { return values_[(strains + k) * padded_ + i]; };
    const Traction<double> traction(at.stress, law_, n.data());
    const double shear = length(traction.shear[0], traction.shear[1], traction.shear[2]);
    const double strength =
        at.hardening.peak_friction * (traction.normal + law_.cot_phi * state.cohesion);
    const double hardening = state.cap / (law_.intrinsic_cap * (1 + state.bonding_ratio));
    readings.push_back(
        {times(to_specimen, n),
         i < from_set_ ? set_->weight(i) * law_.fabric(n[0]) : 0,
         {traction.normal, shear, law_.stiffness * std::max(traction.normal, law_.stress_floor),
          strain(0), length(strain(1), strain(2), strain(3)), std::abs(state.slip),
          law_.closure_index * std::log(std::max(hardening, 1.0)), state.cohesion,
          state.bonding_ratio, shear / strength}});
  }
  return readings;
}

}  // namespace clayplane
