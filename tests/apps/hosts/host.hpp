// One integration point, as a finite-element program keeps it.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include <gtest/gtest.h>

#include "apps/hosts/block.hpp"
#include "apps/hosts/props.hpp"
#include "apps/hosts/statev.hpp"
#include "clayplane/clayplane.h"
#include "clayplane/error.hpp"
#include "integration/kernels/registry.hpp"
#include "tests/support/samples.hpp"

namespace clayplane::hosts::testing {

using Numbers = std::vector<double>;

/// Heap allocations so far on this thread.
std::size_t allocations();

inline std::string_view first_preset(const ModelDescription& model) {
  return model.presets.empty() ? "" : model.presets[0].name;
}

/// With the first preset, these make a clay of any model, with an oblique bedding if it has one.
inline Settings sample_settings(const ModelDescription& model) {
  Settings settings =
      model.presets.empty() ? clayplane::testing::typical_settings(model) : Settings{};
  const auto set_if_known = [&](const char* name, const Value& value) {
    if (find_parameter(model.parameters, name)) settings[name] = value;
  };
  set_if_known("bedding", Vector3{3, 1, -2});
  set_if_known("fabric_anisotropy", 0.2);
  set_if_known("orientations", 50.0);
  return settings;
}

inline MaterialBlock sample_block(const ModelDescription& model, Settings more = {},
                                  Interface host = Interface::umat) {
  more.merge(sample_settings(model));
  return material_block(model.name, first_preset(model), more, host);
}

// Tension positive, with no two components alike.
inline const Numbers start{-66, -51, -57, 4, -2, 3};
inline const Numbers step{-10e-4, 2e-4, 3e-4, 4e-4, 5e-4, 6e-4};
inline const Numbers no_step(6);

template <class Values>
Numbers scaled(double factor, const Values& values) {
  Numbers result;
  for (const double x : values) result.push_back(factor * x);
  return result;
}

/// Between the orders 12, 13, 23 and 12, 23, 13.
inline Numbers swapped(Numbers v) {
  std::swap(v[4], v[5]);
  return v;
}

inline Numbers turned_stress(const Matrix3& r, const Numbers& stress) {
  return scaled(1, rotated(r, tensor_at(stress.data())).c);
}

inline const Matrix3 turn{2. / 7,  3. / 7,  6. / 7, 6. / 7, 2. / 7,
                          -3. / 7, -3. / 7, 6. / 7, -2. / 7};
inline const Matrix3 turn_by_columns = transposed(turn);

struct Point {
  Point(const MaterialBlock& block, Numbers initial_stress)
      : props(block.props),
        stress(std::move(initial_stress)),
        statev(block.state_variables),
        ddsdde(stress.size() * stress.size()) {}

  /// Whether the increment was taken. Like Kratos, it passes null for what is not used.
  bool advance(const Numbers& dstran, const Matrix3* drot = nullptr) {
    const int ntens = static_cast<int>(stress.size());
    const int nshr = ntens - ndi;
    const int nstatv = static_cast<int>(statev.size());
    const int nprops = static_cast<int>(props.size());
    const int element = 12;
    const int point = 3;
    pnewdt = pnewdt_on_entry;
    clayplane_umat_(stress.data(), statev.data(), ddsdde.data(), {}, {}, {}, {}, {}, {}, {},
                    stran.data(), dstran.data(), {}, {}, {}, {}, {}, {}, {}, &ndi, &nshr, &ntens,
                    &nstatv, props.data(), &nprops, {}, drot ? drot->data() : nullptr,
                    has_pnewdt ? &pnewdt : nullptr, {}, {}, {}, &element, &point, {}, {}, {},
                    &kinc);
    return pnewdt == pnewdt_on_entry;
  }

  Numbers props;
  Numbers stress;
  Numbers statev;
  Numbers ddsdde;
  int ndi = 3;
  bool has_pnewdt = true;
  double pnewdt_on_entry = 1e36;
  double pnewdt = 0;
  Numbers stran = Numbers(6);  ///< this and `kinc` are for the test to advance
  int kinc = 1;
};

class EveryModel : public ::testing::TestWithParam<const ModelDescription*> {
 protected:
  const ModelDescription& model = *GetParam();

  [[nodiscard]] Point point(const Settings& more = {}, const Numbers& stress = start) const {
    return {sample_block(model, more), stress};
  }

  static Point after(int steps, Point point, const Numbers& dstran = step) {
    for (int i = 0; i < steps; ++i) EXPECT_TRUE(point.advance(dstran));
    return point;
  }
};

using CMaterial = std::unique_ptr<clayplane_material, decltype(&clayplane_destroy)>;

inline CMaterial c_material(const ModelDescription& model, std::string_view preset,
                            const Settings& named, double tolerance = 0) {
  std::vector<clayplane_setting> settings;
  for (const auto& [name, value] : named) {
    clayplane_setting& setting = settings.emplace_back(clayplane_setting{name.c_str()});
    if (const auto* number = std::get_if<double>(&value)) setting.number = *number;
    if (const auto* word = std::get_if<std::string>(&value)) setting.choice = word->c_str();
    if (const auto* direction = std::get_if<Vector3>(&value)) setting.direction = direction->data();
  }
  return {clayplane_create(std::string(model.name).c_str(), std::string(preset).c_str(),
                           settings.data(), settings.size(), tolerance, nullptr, 0),
          clayplane_destroy};
}

/// What `work` prints on a thread of its own, which has not yet said anything.
template <class Work>
std::string messages_of(Work work) {
  ::testing::internal::CaptureStderr();
  std::thread(work).join();
  return ::testing::internal::GetCapturedStderr();
}

}  // namespace clayplane::hosts::testing
