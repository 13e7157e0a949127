// Rows of a table as CSV, and as packed bytes for HDF5 and for tables in memory.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "clayplane/run.hpp"

namespace clayplane {

struct ColumnHead {
  std::string name;
  std::string_view unit;
  bool is_text = false;
};
using TableHeader = std::vector<ColumnHead>;

/// Appends cells in either form or both; a null string turns its form off.
class RowWriter {
 public:
  RowWriter(std::string* csv, std::string* packed) : csv_(csv), packed_(packed) {}

  [[nodiscard]] bool is_on() const { return csv_ != nullptr || packed_ != nullptr; }

  /// In the fewest digits that read back to the same bits. NaN is an empty cell.
  void numbers(std::span<const double> values);
  void number(double value) { numbers({&value, 1}); }
  /// In CSV, a text that a spreadsheet would take for a formula gets an apostrophe before it.
  void text(std::string_view value);
  void end_row();

 private:
  std::string* csv_;
  std::string* packed_;
};

std::string csv_header(const TableHeader& columns);

/// Adds packed rows to a table, and gives it its columns if it has none.
void unpack_rows(std::string_view packed, const TableHeader& columns, ResultTable& table);

}  // namespace clayplane
