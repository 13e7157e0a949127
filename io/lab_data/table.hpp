// The one table reader: CSV and its relatives, blank-separated text, GDS logs, xlsx and AGS.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/lists.hpp"
#include "io/lab_data/grid.hpp"

namespace clayplane {

/// Answers to what a file may leave open. Each has the name of its key in a case file, which the
/// error messages quote.
struct TableOptions {
  std::string sheet;     ///< xlsx: the worksheet, if several hold data
  std::string specimen;  ///< AGS: such as "CP01A 2.05", if there are several
  std::string decimal;   ///< "." or ",", if the numbers do not show it
  std::string encoding;  ///< of a text that does not mark its own, such as "shift_jis"
  /// False if only numbers are wanted: a text that is likely garbled is then no error.
  bool needs_texts = true;
};

struct Heading {
  std::string text;   ///< as in the file, trimmed; empty if the file has no header
  std::string unit;   ///< from the row of units, if there is one
  std::string above;  ///< from a row of names over the header, as "Axial" over "strain"
};

/// The rows under a file's header. Titles, comments, blank rows and the row of units are left out.
class Table {
 public:
  /// Finds the header and the decimal mark. Throws InputError, also if there are no rows.
  Table(Grid grid, const TableOptions& options, std::string encoding_doubt = "");

  /// The file, for messages.
  [[nodiscard]] const std::string& name() const { return grid_.name(); }
  [[nodiscard]] const std::vector<Heading>& headings() const { return headings_; }
  [[nodiscard]] std::size_t columns() const { return headings_.size(); }
  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  /// The most cells in a row of a text, empty ones included.
  [[nodiscard]] std::size_t widest_row() const { return widest_row_; }
  /// A message that asks for the encoding, if the texts are likely garbled.
  [[nodiscard]] const std::string& encoding_doubt() const { return encoding_doubt_; }
  /// The rows above the header, such as a specimen's details, each with its cells joined by blanks.
  [[nodiscard]] std::vector<std::string> preamble() const;

  /// Trimmed and unquoted; empty where a row is short.
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return grid_.cell(rows_[row], column);
  }
  /// One for each row.
  [[nodiscard]] Cells cells(std::size_t column) const {
    return mapped(rows_, [&](std::size_t row) { return grid_.cell(row, column); });
  }
  /// Of the file or the worksheet, from 1.
  [[nodiscard]] std::size_t line(std::size_t row) const { return grid_.line(rows_[row]); }
  /// Such as "tests.csv:12: column 'q'", to start a message with.
  [[nodiscard]] std::string place(std::size_t row, std::size_t column) const;

  /// Nothing if the cell is empty or holds text. "12 %" counts as text. Throws InputError for a
  /// number that can be read in two ways.
  [[nodiscard]] std::optional<double> number(std::size_t row, std::size_t column) const {
    return number(cell(row, column), row, column);
  }
  /// The same for `text`, a part of that cell.
  [[nodiscard]] std::optional<double> number(std::string_view text, std::size_t row,
                                             std::size_t column) const;

 private:
  void check_widths(std::size_t width) const;
  void find_decimal_mark(const std::string& given);

  Grid grid_;
  std::vector<Heading> headings_;
  std::vector<std::uint32_t> rows_;  ///< of the grid
  std::size_t preamble_rows_ = 0;
  std::size_t widest_row_ = 0;
  std::string encoding_doubt_;
  char decimal_ = 0;  ///< 0 if the file does not show it
};

/// Tells the format by the content. Throws InputError.
Table read_table(const std::filesystem::path& file, const TableOptions& options = {});

/// The same for a file's bytes.
Table parse_table(std::string bytes, const std::string& name, const TableOptions& options = {});

}  // namespace clayplane
