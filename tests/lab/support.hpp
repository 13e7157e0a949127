// Specimens and stages in a few words.
#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "integration/kernels/registry.hpp"
#include "lab/laboratory.hpp"
#include "tests/support/samples.hpp"

namespace clayplane::test {

inline Material ariake(double cement) {
  return Material("multiplane", "ariake", {{"cement", cement}});
}

inline Specimen specimen(const Material& material, const InitialState& initial,
                         std::vector<Stage> stages, Detail detail = Detail::none) {
  check_stages(stages, description_of(material));
  return {material, initial, std::make_shared<const std::vector<Stage>>(std::move(stages)), detail};
}

/// Cam-clay at p = 200 kPa and e = 1.
inline Specimen standard(std::vector<Stage> stages, double ocr = 1, Detail detail = Detail::none) {
  InitialState initial = InitialState::isotropic(200);
  initial.void_ratio = 1;
  initial.ocr = ocr;
  return specimen(testing::StandardWorkload::material(), initial, std::move(stages), detail);
}

/// A pressure that every model's first preset accepts, kPa.
inline constexpr double start_p = 40;

/// Any registered model with its first preset.
inline Specimen sample_of(const ModelDescription& model, std::vector<Stage> stages,
                          Detail detail = Detail::none) {
  return specimen(testing::presets_of(model).front().material, InitialState::isotropic(start_p),
                  std::move(stages), detail);
}

inline SpecimenResult run(const Specimen& one, const Recording& recording = {}) {
  static const Laboratory laboratory;
  return laboratory.run(one, recording);
}

inline Stage triaxial(Drainage drainage, std::vector<Target> until, std::size_t rows = 20) {
  return {.drainage = drainage, .until = std::move(until), .rows = rows};
}

inline std::shared_ptr<const History> history(std::vector<std::string> keys,
                                              std::vector<double> values) {
  const std::size_t width = keys.size();
  return std::make_shared<const History>(History{std::move(keys), {width, std::move(values)}});
}

class EveryModel : public ::testing::TestWithParam<const ModelDescription*> {};

inline std::string model_name(const ::testing::TestParamInfo<const ModelDescription*>& info) {
  return std::string(info.param->name);
}

}  // namespace clayplane::test
