#include "planes/multiplane.hpp"

#include "planes/assembly.hpp"
#include "planes/cementation.hpp"
#include "planes/consolidation.hpp"
#include "planes/distributions.hpp"
#include "planes/parameters.hpp"

namespace clayplane::multiplane {
namespace {

void derive(const Parameters& parameters, std::span<double> constants) {
  const ContactLaw law = contact_law(parameters);
  std::memcpy(constants.data(), &law, sizeof law);
}

bool is_axisymmetric(const Parameters& parameters) {
  const Vector3 bedding = parameters.direction("bedding");
  return bedding[1] == 0 && bedding[2] == 0;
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
                {"swept_stress", "kPa", "the stress that the planes were last taken to", 6},
                {"swept_density", "", "e/e_c at that stress"},
                {"shear_step", "", "shear strain of the last substep"},
                {"owed_strain", "", "strain that the planes have yet to take up", 6},
                {"stiffness", "kPa", "tangent at the end of the last substep", 36},
                {"last_strain", "", "strain of the last substep", 6},
                {"bend", "kPa", "second-order part of its stress change", 6},
                {"stride", "", "size of the next substep"},
                {"sweeps", "", "sweeps over the planes so far"}},
      .plane_state = {{"slip", "", "plastic slip; negative while damage is at its limit"},
                      {"cohesion", "kPa", "bond cohesion"},
                      {"cap", "kPa", "normal yield stress"},
                      {"bonding_ratio", "", "bonding ratio"}},
      .outputs = distribution_columns(),
      .constant_count = sizeof(ContactLaw) / sizeof(double),
      .derive = derive,
      .start = start,
      .settle = settle,
      .output = measure_distributions,
      .rotate = rotate,
      .is_axisymmetric = is_axisymmetric,
      .has_cohesion = [](std::span<const double> k) { return law_of(k.data()).cohesion > 0; },
  };
  return model;
}

}  // namespace clayplane::multiplane
