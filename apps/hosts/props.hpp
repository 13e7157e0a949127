// How a material is written as numbers for a host. Users' input files depend on these layouts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/model.hpp"

namespace clayplane::hosts {

/// Each takes the entries of its header_table(), then the model's parameters in their order.
enum class Interface : std::uint8_t {
  umat,  ///< Abaqus's; two places come before the header
  udsm,  ///< PLAXIS's user-defined soil model
  mgis,  ///< MFront's generic interface
};

inline constexpr double props_version = 1;
inline constexpr std::size_t most_udsm_props = 50;

/// An input deck holds neither NaN nor infinity, so these stand in for them.
inline constexpr double not_given = -999;
inline constexpr double deck_infinity = 1e30;
/// PLAXIS starts every field at 0, so there an optional parameter of 0 is not given. This is 0.
inline constexpr double udsm_zero = 1e-30;

/// Places in the UMAT's PROPS, from 0.
namespace prop {
enum : std::size_t { version, model, first_option };
}  // namespace prop

/// The options of an interface. In each, 0 is the default.
const ParameterTable& header_table(Interface host);

/// The place in all_models(), from 1.
int model_number(const ModelDescription& model);
/// Null if there is no such model.
const ModelDescription* numbered_model(double number);
/// The model that the UMAT's PROPS name. Throws InputError.
const ModelDescription& umat_model(std::span<const double> props);

/// One place of the header or of the model's parameters.
struct PropsEntry {
  std::string name;  ///< a direction's ends in _x, _y or _z
  const ParameterInfo* info = nullptr;
};
std::vector<PropsEntry> props_entries(Interface host, const ModelDescription& model);

/// What a host's numbers say.
struct Props {
  /// Throws InputError, which names the place. Allocates only for a larger model than the last.
  void read(Interface host, const ModelDescription& of_model, std::span<const double> props);

  const ModelDescription* model = nullptr;
  std::optional<Tangent> tangent;    ///< empty if the host wants none
  bool last_shears_swapped = false;  ///< the host's order is 12, 23, 13
  double tolerance = 0;
  double stress_unit = 1;            ///< the host's, in kPa
  std::optional<double> bulk_water;  ///< kPa
  InitialState initial;              ///< without its stress
  std::vector<double> values;
  /// A parameter whose 0 was taken for padding, though it could have been meant.
  const ParameterInfo* doubtful_zero = nullptr;
};

/// `header` and `values` are parameter arrays of header_table() and of the model.
std::vector<double> write_props(Interface host, std::span<const double> header,
                                const ModelDescription& model, std::span<const double> values);

}  // namespace clayplane::hosts
