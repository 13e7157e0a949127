// The layout of the UMAT's PROPS and STATEV. Users' input decks and restart files depend on it.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/model.hpp"

namespace clayplane::umat {

inline constexpr double props_version = 1;
inline constexpr double statev_version = 1;

/// An input deck holds neither NaN nor infinity, so these stand in for them.
inline constexpr double not_given = -999;
inline constexpr double deck_infinity = 1e30;

/// Places in PROPS, from 0. The model's parameters follow, in the order of its table.
namespace prop {
enum : std::size_t {
  version,
  model,  ///< the place in all_models(), from 1
  tangent,
  shear_order,
  tolerance,
  stress_unit,
  pc,
  ocr,
  void_ratio,
  first_parameter,
};
}  // namespace prop

/// Places in STATEV, from 0. The state of the model follows, in the engine's units and signs.
namespace statev {
enum : std::size_t {
  version,  ///< 0 until the first call has set the point up
  model,
  pc,  ///< these three are the user's: if not 0, they replace those of PROPS for one point
  ocr,
  void_ratio,
  first_state,
};
}  // namespace statev

/// Describes PROPS from prop::tangent up to the model's parameters. In each, 0 is the default.
const ParameterTable& header_table();

/// What a PROPS array says.
struct Props {
  /// Throws InputError, which names the place in PROPS. Allocates only for a larger model than
  /// the last.
  void read(std::span<const double> props);

  const ModelDescription* model = nullptr;
  double model_number = 0;
  Tangent tangent = Tangent::consistent;
  bool last_shears_swapped = false;  ///< the host's order is 12, 23, 13
  double tolerance = 0;
  double stress_unit = 1;  ///< the host's, in kPa
  InitialState initial;    ///< without its stress
  std::vector<double> values;
};

/// `header` and `values` are parameter arrays of header_table() and of the model.
std::vector<double> write_props(std::span<const double> header, const ModelDescription& model,
                                std::span<const double> values);

}  // namespace clayplane::umat
