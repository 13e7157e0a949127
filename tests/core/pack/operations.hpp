// The operations of a kernel's number type on plain arrays, so that baseline code can test them.
#pragma once

#include <cstddef>
#include <cstdint>

#include "clayplane/types.hpp"

namespace clayplane::testing {

enum class Operation : std::uint8_t {
  sum,
  difference,
  product,
  quotient,
  negative,
  least,
  greatest,
  size,
  root,
  reciprocal,
  reciprocal_root,
  exponential,
  logarithm,
  comparisons,  ///< a bit for each of < <= > >= == and is_finite
  logic,        ///< a bit for each of (a < 0) && (b < 0), the same with ||, and !(a < 0)
  derivative,   ///< by a, of a function that uses every operation of Dual
};

struct PackOperations {
  Isa isa;
  std::size_t lanes;
  /// On `lanes` values.
  void (*apply)(Operation operation, const double* a, const double* b, double* out);
  /// lane_bits() of a < 0, with any() in bit 30 and all() in bit 31.
  unsigned (*negative_lanes)(const double* a);
  /// Rows of six into six columns, by load_rows() and lane().
  void (*transpose)(const double* rows, double* columns);
  /// By set_lane().
  void (*reverse)(const double* a, double* out);
};

extern const PackOperations operations_scalar, operations_avx2, operations_avx512,
    operations_portable;

}  // namespace clayplane::testing
