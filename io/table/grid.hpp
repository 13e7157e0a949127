// The cells of a file, before anything is known of their meaning.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace clayplane {

inline constexpr std::size_t most_table_rows = 10'000'000;
inline constexpr std::size_t most_table_columns = 1024;
inline constexpr std::size_t most_table_cells = 64'000'000;

/// Rows of any length, packed so that a cell costs four bytes beside its text.
class Grid {
 public:
  /// Adds a cell to the row being built.
  void add(std::string_view cell);
  /// Ends that row, dropping empty cells at its end; an empty row is dropped whole.
  /// Throws InputError, naming `name`, past the limits.
  void end_row(std::size_t line, std::string_view name);

  [[nodiscard]] std::size_t rows() const { return lines_.size(); }
  [[nodiscard]] std::size_t width(std::size_t row) const { return first_[row + 1] - first_[row]; }
  [[nodiscard]] std::size_t line(std::size_t row) const { return lines_[row]; }
  /// Empty past the end of the row.
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    if (column >= width(row)) return {};
    const std::size_t index = first_[row] + column;
    return {text_.data() + starts_[index], starts_[index + 1] - starts_[index]};
  }

  /// The decimal mark, if the format fixes it.
  char decimal = 0;
  /// Blanks part the cells, so a short row does not show which of them is missing.
  bool blank_separated = false;

 private:
  std::string text_;
  std::vector<std::uint32_t> starts_{0};  ///< of each cell in the text, then the text's end
  std::vector<std::uint32_t> first_{0};   ///< each row's first cell, then the number of cells
  std::vector<std::uint32_t> lines_;
  std::size_t pending_ = 0;  ///< empty cells that are stored only if the row goes on
  bool too_large_ = false;
};

}  // namespace clayplane
