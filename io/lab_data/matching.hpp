// Which column of a table holds which quantity.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "io/lab_data/headings.hpp"
#include "io/lab_data/measurements.hpp"
#include "io/lab_data/quantities.hpp"

namespace clayplane {

struct Match {
  const LabQuantity* quantity;
  std::size_t column;
  ColumnName name;
  bool own_name = false;  ///< the heading is a name in curves.csv
  bool chosen = false;    ///< by the case's `columns`
  /// Taken for a total stress, but nothing in the headings says that it is not effective.
  bool may_be_effective = false;
  /// Columns that suit the quantity as well. For a raw one that matters only once it is needed.
  std::vector<std::size_t> rivals;
};

/// The case's own mapping, then the usual names; in the order of quantities().
/// Throws InputError if that leaves a choice.
std::vector<Match> match_columns(const Table& table, const DataSource& source);

/// Throws InputError, with a line to add for each of the columns, if the match has rivals.
void refuse_rivals(const Match& match, const Table& table, const DataSource& source);

}  // namespace clayplane
