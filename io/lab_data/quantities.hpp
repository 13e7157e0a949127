// Which column of a table holds which quantity.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/lab_data/cells.hpp"
#include "io/lab_data/measurements.hpp"

namespace clayplane {

struct LabQuantity {
  std::string_view name;  ///< as in curves.csv
  Dimension dimension;
  /// Its usual names in lower case, without blanks, signs or "effective", each between bars.
  std::string_view names;
  /// Names that count only if no column has one of the usual ones.
  std::string_view vague_names;
};

std::span<const LabQuantity> quantities();

/// Throws InputError with the nearest name.
const LabQuantity& find_quantity(std::string_view name, std::string_view key);

struct Match {
  const LabQuantity* quantity;
  std::size_t column;
  std::string unit;        ///< as the heading or the row of units has it; may be empty or unknown
  bool own_name = false;   ///< the heading is the name in curves.csv
  bool has_datum = false;  ///< a pore pressure that includes the back pressure
};

/// The case's own mapping, then the usual names; in the order of quantities().
/// Throws InputError if that leaves a choice, or finds nothing.
std::vector<Match> match_columns(const Table& table, const DataSource& source);

/// By its heading, with or without the unit, or by its number from 1. Throws InputError.
std::size_t find_column(const Table& table, std::string_view heading, const char* key);

}  // namespace clayplane
