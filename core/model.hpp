// What every model says about itself, outside the hot loop.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "clayplane/types.hpp"
#include "core/parameters.hpp"
#include "core/tensor.hpp"

namespace clayplane {

/// Every state starts with the six stresses and the void ratio.
inline constexpr std::size_t stress_slot = 0;
inline constexpr std::size_t void_ratio_slot = 6;
inline constexpr std::size_t common_slots = 7;

/// No model has more constants, and no continuum model a longer state.
inline constexpr std::size_t most_constants = 32;
inline constexpr std::size_t most_continuum_slots = 64;

/// A point whose mean effective stress falls under this has failed, kPa.
inline constexpr double least_pressure = 1e-6;

struct Preset {
  std::string_view name;
  std::string_view source;  ///< where the values come from, and which are estimates
  Settings values;
  Range cement;  ///< the contents that its data cover, in percent
};

struct VariableInfo {
  std::string name;
  std::string_view unit;
  std::string meaning;
  std::size_t slots = 1;
};

inline std::size_t total_slots(const std::vector<VariableInfo>& variables) {
  std::size_t slots = 0;
  for (const VariableInfo& variable : variables) slots += variable.slots;
  return slots;
}

/// A line in the plane of p and the deviator sigma_11 - sigma_33, for axisymmetric stress.
struct Outline {
  std::string_view name;  ///< such as "yield surface" or "critical state"
  std::vector<double> p;
  std::vector<double> deviator;
};

/// One point's data as plain arrays. Constants follow from the parameters alone; whatever depends
/// on where the point started is part of its state.
struct PointView {
  std::span<const double> constants;
  std::span<const double> state;
};

/// What is left to do after a model has filled in a starting state.
struct Approach {
  /// Stresses to pass through by drained loading; the last is the initial stress.
  std::array<Vector6, 3> legs{};
  std::size_t leg_count = 0;
};

class OrientationSet;

struct ModelDescription {
  std::string_view name;
  std::string_view title;
  std::string_view source;
  ParameterTable parameters;
  std::vector<Preset> presets;
  /// The state after the common slots. Batch files and UMAT state store it in this order.
  std::vector<VariableInfo> state;
  /// Stored after `state`, one array over the planes each; empty for a continuum model.
  std::vector<VariableInfo> plane_state;
  /// The model's own columns of curves.csv.
  std::vector<VariableInfo> outputs;
  std::size_t constant_count = 0;

  /// Fills the constants. Throws InputError for parameters that contradict each other.
  void (*derive)(const Parameters& parameters, std::span<double> constants) = nullptr;

  /// Fills the state from finite inputs with p > 0. Throws InputError if it is impossible.
  /// `planes` is null for a continuum model, here and below.
  Approach (*start)(const Parameters& parameters, const InitialState& initial,
                    const OrientationSet* planes, std::span<const double> constants,
                    std::span<double> state) = nullptr;

  /// Optional: called once the approach has been integrated. Throws InputError.
  void (*settle)(const InitialState& initial, const OrientationSet* planes,
                 std::span<const double> constants, std::span<double> state) = nullptr;

  /// Fills one value for each of `outputs`.
  void (*output)(PointView point, const OrientationSet* planes, std::span<double> out) = nullptr;

  /// Optional: turns whatever the state holds with a direction, except the stress.
  void (*rotate)(const Matrix3& rotation, std::span<double> state) = nullptr;

  /// Optional: the yield or bounding surfaces, and lines worth drawing beside them.
  std::vector<Outline> (*outlines)(PointView point) = nullptr;

  /// Optional: doubts about a starting point that is possible but odd, a sentence each.
  std::vector<std::string> (*warnings)(PointView point) = nullptr;

  /// Optional: why the state that a point has reached cannot be trusted, as a sentence; empty if it
  /// can. It allocates nothing, so it may be asked after every update.
  std::string_view (*caveat)(PointView point, const OrientationSet* planes) = nullptr;

  /// Optional: rewrites a state that release 1.0 stored, so that it goes on under the law that it
  /// began with. Its size stays the same.
  void (*upgrade_state)(std::span<double> state) = nullptr;

  /// Optional: whether a point looks the same after any turn about axis 1, its stress aside.
  bool (*is_axisymmetric)(const Parameters& parameters) = nullptr;

  /// Optional: whether a material with these constants has cohesion, and so may carry tension.
  bool (*has_cohesion)(std::span<const double> constants) = nullptr;
};

const ModelDescription& description_of(const Material& material) noexcept;
/// The parameter array, in the order of the model's table.
std::span<const double> values_of(const Material& material) noexcept;

inline Parameters parameters_of(const Material& material) {
  return {description_of(material).parameters, values_of(material)};
}

/// A sentence if the material takes its preset's cement laws beyond their data; else empty, and
/// nothing is allocated. It is the same for every such content.
std::string preset_warning(const Material& material);

}  // namespace clayplane
