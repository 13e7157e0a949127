// The fabric tensor of a local quantity x is F = sum(w x n (x) n)/sum(w x), with trace 1. Its
// anisotropy index is sqrt(3/2 a:a) with a = 15/2 dev(F): 0 if x is the same on all planes.
#include "planes/distributions.hpp"

#include <algorithm>
#include <cmath>

#include "planes/orientations.hpp"
#include "planes/point_state.hpp"

namespace clayplane::multiplane {
namespace {

struct Distributed {
  const char* word;
  const char* meaning;
};

constexpr std::array<Distributed, 4> quantities{{{"stress", "normal stress"},
                                                 {"stiffness", "normal stiffness"},
                                                 {"slip", "slip"},
                                                 {"bonds", "cohesion"}}};

/// Slip under this is the rounding error of an isotropic stress, and has no distribution.
constexpr double negligible = 1e-12;

Tensor<double> fabric_tensor(Tensor<double> sum, const Matrix3& frame, bool rings) {
  if (trace(sum) < negligible) return Tensor<double>::isotropic(1.0 / 3);
  if (rings) sum = {sum[0], (sum[1] + sum[2]) / 2, (sum[1] + sum[2]) / 2, 0, 0, 0};
  return BeddingAxes(frame).to_specimen((1 / trace(sum)) * sum);
}

}  // namespace

std::vector<VariableInfo> distribution_columns() {
  std::vector<VariableInfo> columns{
      {"mean_slip", "", "plastic slip, averaged over the planes"},
      {"max_slip", "", "plastic slip of the plane that has slipped most"},
      {"mean_cohesion", "kPa", "bond cohesion, averaged over the planes"},
      {"mean_bonding_ratio", "", "bonding ratio, averaged over the planes"}};
  for (const auto& [word, meaning] : quantities) {
    columns.push_back(
        {std::string("anisotropy_") + word, "", std::string("anisotropy index of ") + meaning});
  }
  for (const auto& [word, meaning] : quantities) {
    for (const char* component : {"11", "22", "33", "12", "13", "23"}) {
      columns.push_back({std::string("fabric_") + word + "_" + component, "",
                         std::string("fabric tensor of ") + meaning});
    }
  }
  return columns;
}

void measure_distributions(PointView point, const OrientationSet* planes, std::span<double> out) {
  const ContactLaw law = law_of(point.constants.data());
  const SharedState shared = shared_state_of(point.state.data());
  const Tensor<double> stress =
      BeddingAxes(shared.frame).to_bedding(tensor_at(shared.stress.data()));
  std::array<Tensor<double>, quantities.size()> sums{};
  double most_slip = 0;
  double bonding_ratio = 0;
  for (std::size_t i = 0; i < planes->size(); ++i) {
    const Vector3 n = planes->normal(i);
    const PlaneState<double> plane =
        plane_of(&point.state[shared_slots], planes->arrays().padded, i);
    const double weight = planes->weight(i) * law.fabric(n[0]);
    const double normal_stress = Traction<double>(stress, law, n.data()).normal;
    const double values[] = {normal_stress, std::max(normal_stress, law.stress_floor),
                             std::abs(plane.slip), plane.cohesion};
    for (std::size_t k = 0; k < sums.size(); ++k)
      sums[k] = sums[k] + (weight * values[k]) * outer(n);
    most_slip = std::max(most_slip, std::abs(plane.slip));
    bonding_ratio += weight * plane.bonding_ratio;
  }

  out[0] = trace(sums[2]);
  out[1] = most_slip;
  out[2] = trace(sums[3]);
  out[3] = bonding_ratio;
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const Tensor<double> fabric = fabric_tensor(sums[k], shared.frame, planes->arrays().rings);
    out[4 + k] = 7.5 * std::sqrt(q_squared(fabric));
    put_tensor(&out[4 + sums.size() + 6 * k], fabric);
  }
}

}  // namespace clayplane::multiplane
