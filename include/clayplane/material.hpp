#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "clayplane/types.hpp"

namespace clayplane {

struct ModelDescription;

/// A parameter's value: a number, the name of a choice, or a direction. A number given for a
/// direction is an angle in degrees, from axis 1 towards axis 2.
using Value = std::variant<double, std::string, Vector3>;
using Settings = std::map<std::string, Value, std::less<>>;

/// A model with checked parameters. `clayplane models` lists the names.
class Material {
 public:
  /// Defaults, then the preset (none if empty), then the settings. Throws InputError.
  explicit Material(std::string_view model, std::string_view preset = {},
                    const Settings& settings = {});

  /// A copy with some parameters changed. Throws InputError.
  [[nodiscard]] Material with(const Settings& settings) const;

  [[nodiscard]] std::string_view model() const noexcept;
  [[nodiscard]] std::string_view preset() const noexcept { return preset_; }

  /// Every parameter that has a value, defaults included.
  [[nodiscard]] Settings parameters() const;

 private:
  friend const ModelDescription& description_of(const Material& material) noexcept;
  friend std::span<const double> values_of(const Material& material) noexcept;

  void apply(const Settings& settings);

  const ModelDescription* description_;
  std::string_view preset_;
  std::vector<double> values_;
};

}  // namespace clayplane
