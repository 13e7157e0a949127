#include "planes/multiplane.hpp"

#include <algorithm>
#include <cmath>

#include "core/parameter_rows.hpp"
#include "planes/cementation.hpp"
#include "planes/consolidation.hpp"
#include "planes/distributions.hpp"
#include "planes/orientations.hpp"
#include "planes/parameters.hpp"
#include "planes/point_state.hpp"

namespace clayplane::multiplane {
namespace {

void derive(const Parameters& parameters, std::span<double> constants) {
  const ContactLaw law = contact_law(parameters);
  std::memcpy(constants.data(), &law, sizeof law);
}

bool is_axisymmetric(const Parameters& parameters) {
  return bedding_is_axial(parameters) && parameters["plane_rotation"] == 0;
}

/// The planes, and all that is stored in coordinates, are fixed in the frame and turn with it.
void rotate(const Matrix3& rotation, std::span<double> state) {
  SharedState shared = shared_state_of(state.data());
  const Matrix3 frame = shared.frame;
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 3; ++j) {
      shared.frame[3 * i + j] = rotation[3 * j] * frame[3 * i] +
                                rotation[3 * j + 1] * frame[3 * i + 1] +
                                rotation[3 * j + 2] * frame[3 * i + 2];
    }
  }
  put_shared_state(state.data(), shared);
}

/// At the critical state the leading planes slide at tan phi, so it is Mohr-Coulomb's.
std::vector<Outline> outlines(PointView point) {
  const double sine = std::sin(std::atan(law_of(point.constants.data()).tan_phi));
  const double reach = 2 * mean(tensor_at(point.state.data()));
  return {{"critical state",
           {reach, 0, reach},
           {reach * 6 * sine / (3 - sine), 0, -reach * 6 * sine / (3 + sine)}}};
}

std::string_view caveat(PointView point, const OrientationSet* planes) {
  const ContactLaw law = law_of(point.constants.data());
  const SlipLaw slip_law = slip_law_of(law, shared_state_of(point.state.data()));
  if (slip_law == SlipLaw::unbonded || has_drag(law, slip_law)) return {};
  if (planes->arrays().rings && std::isfinite(law.damage_limit)) return {};
  // The leading planes of Ariake clay have lost this much at about its peak.
  const double softened = 0.9 * law.cohesion;
  const auto cohesions =
      point.state.subspan(shared_slots + planes->arrays().padded, planes->size());
  if (std::ranges::min(cohesions) >= softened) return {};
  if (std::isinf(law.damage_limit)) {
    return "the clay softens with damage_limit = inf, so the result depends on the set of planes; "
           "the default limit converges";
  }
  return "the clay softens under damage = \"local\", so outside an axisymmetric test the result "
         "depends on the set of planes; damage = \"spread\" converges";
}

}  // namespace

const ModelDescription& description() {
  static const ModelDescription model{
      .name = "multiplane",
      .title = "Multi-plane model of cement-treated clay",
      .source = "Zhang, Yin, Hicher and Huang (2013), doi 10.1007/s11709-013-0204-z",
      .parameters = parameter_table(),
      .presets = presets(),
      .state = {{"frame", "", "the bedding's axes, row by row", 9},
                {"unswept_stress", "kPa",
                 "the last correction, which the planes have yet to take up", 6},
                {"unswept_strain", "", "its strain", 6},
                {"unswept_damage", "", "its damaging slip"},
                {"shear_step", "", "shear strain of the last substep"},
                {"stiffness", "kPa", "tangent at the end of the last substep", 36},
                {"next_strain", "", "strain that the error allows for the next substep", 6},
                {"curvature", "kPa", "second-order part of the stress change over that strain", 6},
                {"damage_rate", "", "damaging slip over shear strain in the last substep"},
                {"damage_law", "", "-1 spread, -2 local"}},
      .plane_state = {{"slip", "",
                       "plastic slip; under local damage, negative while that is at its limit"},
                      {"cohesion", "kPa", "bond cohesion"},
                      {"cap", "kPa", "normal yield stress"},
                      {"bonding_ratio", "", "bonding ratio"}},
      .outputs = distribution_columns(),
      .constant_count = law_slots,
      .derive = derive,
      .start = start,
      .settle = settle,
      .output = measure_distributions,
      .rotate = rotate,
      .outlines = outlines,
      .caveat = caveat,
      .upgrade_state = upgrade_state,
      .is_axisymmetric = is_axisymmetric,
      .has_cohesion = [](std::span<const double> k) { return law_of(k.data()).cohesion > 0; },
  };
  return model;
}

}  // namespace clayplane::multiplane
