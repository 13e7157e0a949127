#include "lab/driver/shear_meter.hpp"

#include <algorithm>
#include <cmath>

#include "core/mohr_circle.hpp"

namespace clayplane::lab {
namespace {

/// The envelope skips a reading unless its strain is this many times the last, which bounds its
/// size however many rows there are.
constexpr double envelope_spacing = 1.001;
/// A curve that ends within this share of its peak has not fallen. On such a plateau the largest
/// value lies wherever the integrator's error puts it, so the peak is taken at the end.
constexpr double plateau = 2e-4;
/// A peak that bends this many times more sharply than the curve beside it is a corner.
constexpr double corner_sharpness = 3;

/// Two sums, which the compiler makes one of pairs.
CLAYPLANE_INLINE double weighted(const Vector6& w, const Vector6& v) {
  return (w[0] * v[0] + (w[2] * v[2] + w[4] * v[4])) + (w[1] * v[1] + (w[3] * v[3] + w[5] * v[5]));
}

/// Whether a change of strain does work against the deviatoric part of a stress.
bool loads(const Vector6& stress, const Vector6& from, const Vector6& to) {
  return dot(deviator(tensor_at(stress.data())),
             from_engineering(to.data()) - from_engineering(from.data())) > 0;
}

/// Mobilised without cohesion, degrees. There is none for a tensile stress.
double friction_angle(const Tensor<double>& stress) {
  const auto [minor, major] = std::minmax({stress[0], stress[1], stress[2]});
  if (std::abs(stress[3]) + std::abs(stress[4]) + std::abs(stress[5]) > 1e-12 * major) {
    return mohr_circle(stress).friction_angle();
  }
  return MohrCircle{(major + minor) / 2, (major - minor) / 2}.friction_angle();
}

}  // namespace

void ShearMeter::begin(const StagePlan& plan, std::span<const double> row) {
  plan_ = &plan;
  follows_path_ = follows_path(plan.stage->test);
  const Apparatus& apparatus = plan.apparatus;
  std::copy_n(&apparatus.by_strain.strain[6 * apparatus.driver], 6, on_strain_.begin());
  std::copy_n(&apparatus.by_stress.stress[6 * apparatus.driver], 6, on_stress_.begin());

  put_tensor(start_.tensor.data(), stress_of(row));
  start_.stress = own_stress(start_.tensor);
  if (const auto& path = apparatus.stress_path) {
    const Tensor<double> off_path = stress_of(row) - start_.stress * *path;
    if (q_squared(off_path) < square(1e-9 * row[column::p]))
      q_squared_per_stress_ = q_squared(*path);
  }
  record_.latest[0] = record_.peak = start_;
  record_.highest_stress = start_.stress;
  if (plan.stage->cycle) record_.furthest = infinity;
}

// These four run at every substep, where a call would cost as much as their work.

CLAYPLANE_INLINE double ShearMeter::own_strain(const Vector6& in_step) const {
  if (follows_path_) return own_strain_ + weighted(on_strain_, in_step);
  return shear_measure(from_engineering(strain_.data()) + from_engineering(in_step.data()));
}

CLAYPLANE_INLINE double ShearMeter::own_stress(const Vector6& stress) const {
  return follows_path_ ? weighted(on_stress_, stress)
                       : std::sqrt(q_squared(tensor_at(stress.data())));
}

CLAYPLANE_INLINE void ShearMeter::weigh_q(const Vector6& stress, double done) {
  const double squared = q_squared(tensor_at(stress.data()));
  if (squared <= record_.peak_q_squared) return;
  record_.peak_q_squared = squared;
  record_.peak_q_at = done;
}

CLAYPLANE_INLINE void ShearMeter::read(const SubstepEnd& end, double strain, double stress) {
  const std::size_t number = record_.count++;
  record_.latest[number % window] = {strain, stress, end.stress};
  if (std::abs(strain) > record_.furthest) {
    record_.furthest = envelope_spacing * std::abs(strain);
    envelope_[record_.envelope_size++] = {strain, stress};
  }
  if (!record_.is_loading) return;

  if (std::abs(stress) > std::abs(record_.highest_stress)) {
    record_.highest = number;
    record_.highest_stress = stress;
    record_.highest_at = end.done;
  } else if (number == record_.highest + flank) {
    place_peak();
  }
}

/// Most substeps load along a straight stress path. What the others need is kept out of line.
void ShearMeter::add(const SubstepEnd& end) {
  if (record_.envelope_size >= record_.usual_until) return add_any(end);
  read(end, own_strain_ + weighted(on_strain_, end.strain), weighted(on_stress_, end.stress));
}

[[gnu::noinline]] void ShearMeter::add_any(const SubstepEnd& end) {
  if (!record_.is_loading) look_for_loading(end);
  if (record_.is_loading && !is_proportional()) weigh_q(end.stress, end.done);
  if (record_.envelope_size == envelope_.size()) envelope_.resize(2 * envelope_.size() + 96);
  if (record_.is_loading && is_proportional()) record_.usual_until = envelope_.size();
  read(end, own_strain(end.strain), own_stress(end.stress));
}

[[gnu::noinline]] void ShearMeter::place_peak() { record_.peak = peak_near_highest(); }

void ShearMeter::look_for_loading(const SubstepEnd& end) {
  if (record_.count == 1 && loads(start_.tensor, {}, end.strain)) {
    record_.is_loading = true;
    weigh_q(start_.tensor, 0);
  } else if (loads(end.stress, record_.in_step, end.strain)) {
    record_.is_loading = true;
    record_.highest = record_.count;
    record_.highest_stress = own_stress(end.stress);
    record_.highest_at = end.done;
    weigh_q(end.stress, end.done);
  }
  record_.in_step = end.strain;
}

void ShearMeter::remember() {
  if (!remembered_) remembered_ = std::make_unique<Record>();
  *remembered_ = record_;
}

void ShearMeter::keep(const Vector6& strain) {
  own_strain_ = own_strain(strain);
  for (std::size_t i = 0; i < 6; ++i) strain_[i] += strain[i];
  record_.in_step = {};
}

double ShearMeter::peak_q() const {
  if (!record_.is_loading) return -1;
  const double highest = record_.highest_stress;
  return std::sqrt(is_proportional() ? q_squared_per_stress_ * highest * highest
                                     : record_.peak_q_squared);
}

/// A rounded peak is flat, so its strain is far from that of the highest substep. It is the vertex
/// of the parabola through that and its neighbours. Substeps end on corners, which need no such
/// aid.
ShearMeter::Reading ShearMeter::peak_near_highest() const {
  const auto at = [&](int i) -> const Reading& {
    return record_.latest[(record_.highest + static_cast<std::size_t>(i)) % window];
  };
  const std::size_t after = record_.count - 1 - record_.highest;
  if (record_.highest < flank || after == 0) return at(0);
  const auto run = [&](int i) { return at(i + 1).strain - at(i).strain; };
  const auto slope = [&](int i) { return (at(i + 1).stress - at(i).stress) / run(i); };
  const auto bend = [&](int i) { return (slope(i) - slope(i - 1)) / (run(i - 1) + run(i)); };
  const auto is_like_peak = [&](int i) { return corner_sharpness * bend(i) / bend(0) > 1; };
  const bool is_rounded = run(-1) * run(0) > 0 && slope(-1) * slope(0) < 0 && is_like_peak(-1) &&
                          (after < flank || is_like_peak(1));
  if (!is_rounded) return at(0);

  const double vertex = (at(-1).strain + at(0).strain - slope(-1) / bend(0)) / 2;
  Tensor<double> stress = Tensor<double>::zero();
  for (const int i : {-1, 0, 1}) {
    double weight = 1;
    for (const int j : {-1, 0, 1}) {
      if (j != i) weight *= (vertex - at(j).strain) / (at(i).strain - at(j).strain);
    }
    stress = stress + weight * tensor_at(at(i).tensor.data());
  }
  Reading peak{vertex, at(0).stress};
  put_tensor(peak.tensor.data(), stress);
  return peak;
}

/// The strain at which the envelope first gets to a stress, on the side of the sign of `sense`.
double ShearMeter::strain_at(double stress, double sense) const {
  EnvelopePoint before{0, start_.stress};
  for (const EnvelopePoint& point : std::span(envelope_).first(record_.envelope_size)) {
    if (point.strain * sense <= 0) continue;
    if ((point.stress - stress) * sense >= 0) {
      const double share = (stress - before.stress) / (point.stress - before.stress);
      return before.strain + share * (point.strain - before.strain);
    }
    before = point;
  }
  return unset;
}

void ShearMeter::fill_peak(SpecimenResult& result) const {
  const double highest = record_.highest_stress;
  Reading peak = record_.latest[(record_.count - 1) % window];
  result.shear[shear_column::phi_peak] = result.shear[shear_column::phi_end];
  if (std::abs(peak.stress - highest) > plateau * std::abs(highest)) {
    peak = record_.count > record_.highest + flank ? record_.peak : peak_near_highest();
    result.shear[shear_column::phi_peak] = friction_angle(tensor_at(peak.tensor.data()));
  }
  result.stress_at_peak = peak.tensor;
  result.shear[shear_column::strain_at_peak] = peak.strain;

  const double half = (highest - start_.stress) / 2;
  if (follows_path_ && plan_->stage->test != TestKind::simple_shear && half != 0) {
    result.shear[shear_column::e50] = half / strain_at(start_.stress + half, half < 0 ? -1 : 1);
  }
}

void ShearMeter::finish(const Consolidation& before, SpecimenResult& result) const {
  const Stage& stage = *plan_->stage;
  ShearSummary& summary = result.shear;
  summary[shear_column::stage_peak_q] =
      record_.is_loading ? peak_q() : std::sqrt(q_squared(tensor_at(start_.tensor.data())));
  summary[shear_column::phi_end] = friction_angle(stress_of(result.end));
  if (!stage.cycle) fill_peak(result);
  if (follows_path_ && drainage_of(stage) == Drainage::undrained) {
    summary[shear_column::su] = plan_->apparatus.shear_share * std::abs(record_.highest_stress);
  }
  if (stage.test == TestKind::unconfined) {
    summary[shear_column::qu] = summary[shear_column::stage_peak_q];
    return;  // it is not consolidated
  }
  summary[shear_column::su_ratio] = summary[shear_column::su] / before.sigma_11;
  summary[shear_column::k0_before_shear] = before.sigma_33 / before.sigma_11;
  summary[shear_column::ocr_before_shear] = before.ocr;
}

}  // namespace clayplane::lab
