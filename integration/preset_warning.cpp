// preset_warning() of core/model.hpp. It is here since it looks inside a Material.
#include "core/model.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace clayplane {
namespace {

/// Whether some property still follows the cement content at the rate that the preset gave it.
bool keeps_a_cement_rate(const Material& material, const Preset& preset) {
  const Parameters parameters = parameters_of(material);
  return std::ranges::any_of(description_of(material).parameters, [&](const ParameterInfo& info) {
    if (info.rate_of.empty() || parameters.has(info.rate_of)) return false;
    const auto given = preset.values.find(info.name);
    return given != preset.values.end() && given->second == Value(parameters[info.name]);
  });
}

}  // namespace

std::string preset_warning(const Material& material) {
  const std::vector<Preset>& presets = description_of(material).presets;
  const auto preset = std::ranges::find(presets, material.preset(), &Preset::name);
  if (preset == presets.end()) return {};
  const double cement = parameters_of(material)[ParameterRole::cement_content];
  if (!(cement > 0) || preset->cement.holds(cement) || !keeps_a_cement_rate(material, *preset)) {
    return {};
  }
  return fmt::format(
      "the cement content is beyond the data of the preset '{}', which run {} %; its cement laws "
      "are exponential, so strength and stiffness may be wrong many times over",
      preset->name, preset->cement.text());
}

}  // namespace clayplane
