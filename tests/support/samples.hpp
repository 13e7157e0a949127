// A material of every registered model, and random work for it, for tests and benchmarks.
#pragma once

#include <algorithm>
#include <cmath>
#include <random>
#include <string>
#include <vector>

#include "integration/kernels/registry.hpp"
#include "tests/support/cam_clay_path.hpp"

namespace clayplane::testing {

struct Sample {
  std::string name;
  Material material;

  [[nodiscard]] bool has_planes() const { return !description_of(material).plane_state.empty(); }
  /// Whether it has a preconsolidation pressure.
  [[nodiscard]] bool consolidates() const {
    const std::vector<VariableInfo>& outputs = description_of(material).outputs;
    return has_planes() || std::ranges::find(outputs, "pc", &VariableInfo::name) != outputs.end();
  }
};

/// For a model without a preset: the values of the standard workload if that is its model, else the
/// middle of the fitting bounds for each parameter without a default.
inline Settings typical_settings(const ModelDescription& model) {
  const Material standard = StandardWorkload::material().with({{"e0", StandardWorkload::e0}});
  if (model.name == standard.model()) return standard.parameters();
  Settings settings;
  for (const ParameterInfo& info : model.parameters) {
    const bool is_wanted = !info.optional || info.role == ParameterRole::initial_void_ratio;
    const double low = info.fit.low;
    const double high = info.fit.high;
    if (!is_wanted || !std::isnan(info.fallback) || !std::isfinite(high - low)) continue;
    settings.emplace(info.name, low > 0 ? std::sqrt(low * high) : (low + high) / 2);
  }
  return settings;
}

/// Every preset of a model, with each of the paper's cement contents where it has the constants.
inline std::vector<Sample> presets_of(const ModelDescription& model) {
  if (model.presets.empty())
    return {{"typical", Material(model.name, "", typical_settings(model))}};
  std::vector<Sample> all;
  for (const Preset& preset : model.presets) {
    const Material material(model.name, preset.name);
    all.push_back({std::string(preset.name), material});
    if (!preset.values.contains("b_c1")) continue;
    for (const int cement : {6, 9, 12, 18}) {
      all.push_back({std::string(preset.name) + "_" + std::to_string(cement),
                     material.with({{"cement", static_cast<double>(cement)}})});
    }
  }
  return all;
}

/// The first preset of each model.
inline std::vector<Sample> one_of_each_model() {
  std::vector<Sample> samples;
  for (const ModelDescription* model : all_models()) {
    samples.push_back({std::string(model->name), presets_of(*model).front().material});
  }
  return samples;
}

inline Sample cemented_sample() {
  return {"multiplane_cemented", Material("multiplane", "ariake", {{"cement", 9.0}})};
}

/// The same numbers with every standard library, unlike the standard distributions.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
  }
  double log_uniform(double low, double high) { return low * std::pow(high / low, uniform()); }

  /// A strain increment of that length in any direction, but with a tenth of its volume change.
  Vector6 mostly_shear(double length) {
    Vector6 strain;
    for (double& component : strain) component = uniform(-1, 1) + uniform(-1, 1) + uniform(-1, 1);
    const double volume = 0.3 * (strain[0] + strain[1] + strain[2]);
    double squared = 0;
    for (std::size_t i = 0; i < 6; ++i) squared += square(strain[i] -= i < 3 ? volume : 0);
    for (double& component : strain) component *= length / std::sqrt(squared);
    return strain;
  }

 private:
  std::mt19937_64 engine_;
};

/// Points that differ in everything: OCR 1 to 8, the direction of strain, its size over two
/// decades.
struct MixedWork {
  MixedWork(std::size_t size, double smallest) {
    Dice dice(size);
    for (std::size_t i = 0; i < size; ++i) {
      initials.push_back({.stress = {200, 200, 200}, .ocr = dice.log_uniform(1, 8)});
      const Vector6 strain = dice.mostly_shear(dice.log_uniform(smallest, 100 * smallest));
      increments.insert(increments.end(), strain.begin(), strain.end());
    }
  }

  std::vector<InitialState> initials;
  std::vector<double> increments;
};

}  // namespace clayplane::testing
