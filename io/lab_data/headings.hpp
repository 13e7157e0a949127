// What a column's heading says: a name, a unit, and whether a stress is effective or total.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "io/lab_data/table.hpp"

namespace clayplane {

struct ColumnName {
  /// In lower case, without blanks, signs, "effective" or "total". The operators / * + ^ stay if
  /// they stand between two terms, and so does a minus before all.
  std::string key;
  std::string unit;  ///< as the heading or the row of units has it; may be empty or unknown
  bool effective = false;
  bool total = false;
};

ColumnName name_of(const Heading& heading);

/// By its heading, with or without the unit, or by its number from 1. Throws InputError.
std::size_t find_column(const Table& table, std::string_view heading, const char* key);

/// Its heading, or its number if it has none.
std::string label_of(const Table& table, std::size_t column);

/// Such as "its headings are 'a', 'b'".
std::string list_headings(const Table& table);

}  // namespace clayplane
