// A table's columns as quantities, under the names and in the units of curves.csv.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/lab_data/table.hpp"

namespace clayplane {

/// A table and how to read it. Each member has the name of its key in a case file.
struct DataSource {
  std::filesystem::path file;
  TableOptions table;
  /// From a quantity to its column's heading, or to its number from 1: `eps_11 = "Ez"`. An empty
  /// heading leaves the quantity out.
  std::map<std::string, std::string, std::less<>> columns;
  /// From a quantity, "stress" or "strain" to a unit: `strain = "%"`.
  std::map<std::string, std::string, std::less<>> units;
  /// Keeps the rows that hold these values under these headings: `"Stage Number" = "5"`.
  std::map<std::string, std::string, std::less<>> where;
  bool tension_positive = false;
};

struct MeasuredColumn {
  std::string name;            ///< eps_11 ... tau_23, p, q, deviator, eps_v, eps_d, e or u
  std::vector<double> values;  ///< kPa or fractions, compression positive; NaN in a gap
  std::string origin;          ///< such as "column 'Ez' in %"
};

struct Measurements {
  std::string file;
  std::vector<MeasuredColumn> columns;  ///< at least one
  std::vector<std::size_t> lines;       ///< each row's line in the file
  std::vector<std::string> unused;      ///< the headings of the other columns
  std::vector<std::string> warnings;    ///< each starts with the file

  /// Empty if there is no such column.
  [[nodiscard]] std::span<const double> operator[](std::string_view name) const;
};

/// Finds columns by their usual names, and units in the header or the row under it. A column with
/// its name from curves.csv has its unit from there. Throws InputError, with the line to add to the
/// case where the file is ambiguous.
Measurements read_measurements(const DataSource& source);

/// The same for a table that has been read.
Measurements measurements_of(const Table& table, const DataSource& source);

/// The file and its number of rows, then an indented line for each quantity: which column was taken
/// for it, in which unit. Ends with a line break.
std::string describe(const Measurements& measurements);

/// Adds what follows from the columns at hand, such as p and the deviator from the axial and the
/// radial stress. Axes 2 and 3 are taken to be alike unless the file shows otherwise.
void complete_axisymmetric(Measurements& measurements);

}  // namespace clayplane
