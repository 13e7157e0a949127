#include "io/lab_data/grid.hpp"

namespace clayplane {
namespace {

void check_limit(std::size_t count, std::size_t limit, std::string_view what,
                 std::string_view name) {
  if (count > limit)
    refuse({name}, "file", "the table has more than the limit of {} {}", limit, what);
}

}  // namespace

void Grid::add(std::string_view cell, bool is_number) {
  if (is_number) {
    numbers_.resize(starts_.size() - 1);
    numbers_.push_back(true);
  }
  check_limit(starts_.size() - first_.back(), most_table_columns, "columns", name_);
  check_limit(starts_.size(), most_table_cells, "cells", name_);
  check_limit(text_.size() + cell.size(), most_table_bytes, "bytes", name_);
  text_ += trimmed(cell);
  starts_.push_back(static_cast<std::uint32_t>(text_.size()));
}

void Grid::end_row(std::size_t line) {
  if (starts_[first_.back()] == text_.size()) {
    starts_.resize(first_.back() + 1);
    return;
  }
  check_limit(rows() + 1, most_table_rows, "rows", name_);
  first_.push_back(static_cast<std::uint32_t>(starts_.size() - 1));
  lines_.push_back(static_cast<std::uint32_t>(line));
}

void Grid::add_row(const Cells& cells, std::size_t line) {
  for (const std::string_view cell : cells) add(cell);
  end_row(line);
}

Cells Grid::cells(std::size_t row) const {
  Cells all(width(row));
  for (std::size_t column = 0; column < all.size(); ++column) all[column] = cell(row, column);
  return all;
}

Cells Grid::filled(std::size_t row) const {
  Cells all = cells(row);
  std::erase(all, "");
  return all;
}

}  // namespace clayplane
