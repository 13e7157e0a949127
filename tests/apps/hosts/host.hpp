// One integration point, as a finite-element program keeps it.
#pragma once

#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include <gtest/gtest.h>

#include "apps/hosts/block.hpp"
#include "apps/hosts/props.hpp"
#include "clayplane/clayplane.h"
#include "integration/kernels/registry.hpp"

namespace clayplane::umat::testing {

using Numbers = std::vector<double>;

/// Heap allocations so far on this thread.
std::size_t allocations();

inline const Settings standard_clay{
    {"lambda", 0.2}, {"kappa", 0.04}, {"M", 1.0}, {"nu", 0.3}, {"e0", 1.0}};

inline std::string_view first_preset(const ModelDescription& model) {
  return model.presets.empty() ? "" : model.presets[0].name;
}

/// With the first preset, these make a clay of any model, with an oblique bedding if it has one.
inline Settings sample_settings(const ModelDescription& model) {
  Settings settings = model.presets.empty() ? standard_clay : Settings{};
  const auto set_if_known = [&](const char* name, const Value& value) {
    if (find_parameter(model.parameters, name)) settings[name] = value;
  };
  set_if_known("bedding", Vector3{3, 1, -2});
  set_if_known("fabric_anisotropy", 0.2);
  set_if_known("orientations", 50.0);
  return settings;
}

inline MaterialBlock sample_block(const ModelDescription& model, Settings more = {}) {
  more.merge(sample_settings(model));
  return material_block(model.name, first_preset(model), more);
}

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
    double pnewdt = 1e36;
    clayplane_umat_(stress.data(), statev.data(), ddsdde.data(), {}, {}, {}, {}, {}, {}, {}, {},
                    dstran.data(), {}, {}, {}, {}, {}, {}, {}, &ndi, &nshr, &ntens, &nstatv,
                    props.data(), &nprops, {}, drot ? drot->data() : nullptr,
                    has_pnewdt ? &pnewdt : nullptr, {}, {}, {}, &element, &point, {}, {}, {}, {});
    return pnewdt >= 1;
  }

  Numbers props;
  Numbers stress;
  Numbers statev;
  Numbers ddsdde;
  int ndi = 3;
  bool has_pnewdt = true;
};

/// What `work` prints on a thread of its own, which has not yet said anything.
template <class Work>
std::string messages_of(Work work) {
  ::testing::internal::CaptureStderr();
  std::thread(work).join();
  return ::testing::internal::GetCapturedStderr();
}

}  // namespace clayplane::umat::testing
