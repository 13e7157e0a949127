// The paths of the multi-plane model's reference values. M8 to M10 have local damage.
#pragma once

#include <string_view>

#include "tests/reference/multiplane_reference.hpp"

namespace reference {

struct Case {
  std::string_view id;
  std::string_view preset;
  double cement;
  Path path;

  [[nodiscard]] bool has_local_damage() const { return id[0] == 'M' && cement > 0; }
  [[nodiscard]] bool is_axisymmetric() const {
    const Vector& leg = path.legs.front();
    return leg[1] == leg[2] && leg[3] == 0;
  }
  [[nodiscard]] Clay clay() const {
    Clay made = preset == "ariake" ? ariake(cement) : singapore();
    made.local_damage = has_local_damage();
    return made;
  }
};

inline const std::vector<Case>& cases() {
  using enum Test;
  // clang-format off
  static const std::vector<Case> all{
      {"M1",  "ariake",    0,  {200, 200, undrained_cell, {{0.15}}}},
      {"M2",  "ariake",    0,  {200, 200, undrained_cell, {{-0.15}}}},
      {"M3",  "ariake",    0,  {200, 200, drained_cell,   {{0.15}}}},
      {"M4",  "ariake",    0,  {25,  200, drained_cell,   {{0.15}}}},
      {"M5",  "ariake",    0,  {20,  20,  strains,        {{0.25}}}},
      {"M6",  "ariake",    0,  {200, 200, strains,        {{0, 0, 0, 0.2}}}},
      {"M7",  "singapore", 0,  {300, 300, undrained_cell, {{0.15}}}},
      {"M8",  "ariake",    6,  {200, 200, undrained_cell, {{0.15}}}},
      {"M9",  "ariake",    9,  {200, 200, undrained_cell, {{0.15}}}},
      {"M10", "ariake",    18, {200, 200, undrained_cell, {{0.15}}}},
      {"S1",  "ariake",    6,  {200, 200, undrained_cell, {{0.15}}}},
      {"S2",  "ariake",    9,  {200, 200, undrained_cell, {{0.15}}}},
      {"S3",  "ariake",    18, {200, 200, undrained_cell, {{0.15}}}},
      {"S4",  "ariake",    9,  {200, 200, strains,        {{0.15, -0.075, -0.075}}}},
      {"S5",  "ariake",    9,  {200, 200, strains,        {{0, 0, 0, 0.25}}}},
      {"S6",  "ariake",    9,  {200, 200, strains,        {{0.10, -0.03, -0.07, 0.05, -0.04, 0.03}}}},
      {"S7",  "ariake",    18, {200, 200, strains,        {{0.12, 0, -0.12}}}},
      {"S8",  "ariake",    9,  {200, 200, strains,        {{0, 0, 0, 0.12}, {0, 0, 0, -0.24}}}},
      {"S9",  "ariake",    9,  {200, 200, drained_simple_shear, {{0, 0, 0, 0.25}}}},
      {"S10", "ariake",    18, {100, 100, drained_cell,   {{0.1}}}}};
  // clang-format on
  return all;
}

}  // namespace reference
