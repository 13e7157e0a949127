#include "clayplane/material.hpp"

#include <algorithm>

#include "clayplane/error.hpp"
#include "core/names.hpp"
#include "integration/kernels/registry.hpp"

namespace clayplane {

Material::Material(std::string_view model, std::string_view preset, const Settings& settings)
    : description_(&find_model(model)), values_(default_values(description_->parameters)) {
  if (!preset.empty()) {
    const std::vector<Preset>& presets = description_->presets;
    const auto found = std::find_if(presets.begin(), presets.end(),
                                    [&](const Preset& p) { return same_word(p.name, preset); });
    if (found == presets.end()) {
      throw InputError("preset", unknown_name("preset", preset, names_of(presets)));
    }
    preset_ = found->name;
    for (const auto& [name, value] : found->values) {
      assign(description_->parameters, values_, name, value);
    }
  }
  apply(settings);
}

void Material::apply(const Settings& settings) {
  for (const auto& [name, value] : settings) assign(description_->parameters, values_, name, value);
  check_ranges(description_->parameters, values_);
  std::array<double, most_constants> constants;
  description_->derive(parameters_of(*this), {constants.data(), description_->constant_count});
}

Material Material::with(const Settings& settings) const {
  Material changed = *this;
  changed.apply(settings);
  return changed;
}

std::string_view Material::model() const noexcept { return description_->name; }

Settings Material::parameters() const { return to_settings(description_->parameters, values_); }

const ModelDescription& description_of(const Material& material) noexcept {
  return *material.description_;
}

std::span<const double> values_of(const Material& material) noexcept { return material.values_; }

}  // namespace clayplane
