// A measured test as the user describes it, and the parts that its columns play.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "calibration/readings.hpp"
#include "calibration/strength.hpp"
#include "clayplane/material.hpp"
#include "lab/stages/stage.hpp"

namespace clayplane::calibration {

/// Members are named after their keys.
struct MeasuredTest {
  std::string name;
  Settings material;  ///< where this specimen differs, as in its cement content
  InitialState initial;
  /// The readings are of the last one and drive it; its `until` only cuts them short.
  std::vector<Stage> stages;
  Readings readings;
  std::optional<Strength> strength;  ///< in place of readings; the stages then run as they are
  std::vector<std::string> control;  ///< chosen by the kind of test if empty, as is `compare`
  std::vector<std::string> compare;
  std::optional<std::array<double, 2>> window;  ///< of the size of the loaded strain
  bool from_first_row = false;                  ///< strains and u count from there, not from zero
  double weight = 1;
  bool validation = false;  ///< compared, but not fitted
};

/// The place in a curve of a measured quantity.
std::size_t column_of(std::string_view name);

bool is_stress(std::string_view name);
double initial_pressure(const MeasuredTest& test);

// These throw InputError whose field is the key at fault.

/// Fills in `control` and `compare` where they are empty.
void choose_columns(MeasuredTest& test);
/// The strain that `window` limits.
std::string windowed_strain(const MeasuredTest& test);
void check_measured(const std::vector<std::string>& names, const char* key,
                    const Readings& readings);

}  // namespace clayplane::calibration
