// The matched columns of a table as numbers, in the program's units and signs.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/lab_data/answers.hpp"
#include "io/lab_data/matching.hpp"

namespace clayplane {

/// Raw channels are read only when they are asked for, so that a fault in one that is not needed
/// stops nothing. Forces are in N, lengths in mm and volumes in mm3.
class Channels {
 public:
  /// Both must outlive it. Throws InputError.
  Channels(const Table& table, const DataSource& source);

  [[nodiscard]] const Table& table() const { return *table_; }
  [[nodiscard]] const DataSource& source() const { return *source_; }
  [[nodiscard]] const std::vector<std::size_t>& rows() const { return rows_; }
  [[nodiscard]] const std::vector<Match>& matches() const { return matches_; }

  /// Null if no column holds it.
  [[nodiscard]] const Match* match(std::string_view quantity) const;
  /// Of the column that gives `column` its sign.
  [[nodiscard]] const Match& match_of(const MeasuredColumn& column) const;
  /// Whether the case says `columns = { quantity = "" }`.
  [[nodiscard]] bool left_out(std::string_view quantity) const;

  /// Those of the quantities whose columns hold numbers. Throws InputError, and asks for all
  /// missing units at once.
  [[nodiscard]] std::vector<MeasuredColumn> read(const std::vector<std::string_view>& names) const;
  /// The same for one.
  [[nodiscard]] std::optional<MeasuredColumn> need(std::string_view quantity) const;
  /// Nothing where need() would throw, unless the case has chosen the column.
  [[nodiscard]] std::optional<MeasuredColumn> peek(std::string_view quantity) const;

  /// Lines for the case, as in answers.hpp: to take these columns for those quantities,
  [[nodiscard]] std::string line_to_take(
      const std::vector<std::pair<std::string_view, const MeasuredColumn*>>& pairs) const;
  /// to leave one out,
  [[nodiscard]] std::string line_to_leave_out(const MeasuredColumn& column) const;
  /// or to read it in its unit times `sign`.
  [[nodiscard]] std::string line_to_sign(const MeasuredColumn& column, double sign) const;

 private:
  const Table* table_;
  const DataSource* source_;
  std::vector<Match> matches_;
  std::vector<std::size_t> rows_;
};

/// `name` = a x + b y, with the sources of both.
MeasuredColumn combined(std::string name, double a, const MeasuredColumn& x, double b,
                        const MeasuredColumn& y, std::string origin);

}  // namespace clayplane
