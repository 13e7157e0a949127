// A table with a row for each specimen: its strength, and what sets it apart from the others.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "core/parameters.hpp"
#include "io/lab_data/measurements.hpp"

namespace clayplane {

struct StrengthRow {
  std::size_t line = 0;
  std::string name;  ///< empty if the table gives none
  /// By their keys in a case, and in its units: qu or su, keys of [initial], and parameters.
  std::map<std::string, double> values;
  bool validation = false;
};

struct StrengthTable {
  std::string file;
  std::vector<StrengthRow> rows;  ///< at least one
  std::string origin;  ///< lines such as "qu from column 'UCS' in MPa", and the unused headings
  std::vector<std::string> warnings;
};

/// The rows with one of these values under one of these headings are kept out for validation.
using KeptOut = std::multimap<std::string, std::string>;

/// Finds the strength, the label, the cement content, the bedding and the initial state by their
/// usual names. Other parameters must be named in `columns`. Throws InputError.
StrengthTable read_strengths(const DataSource& source, const ParameterTable& parameters,
                             const KeptOut& kept_out, std::size_t room);

}  // namespace clayplane
