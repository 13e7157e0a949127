#include "io/lab_data/grid.hpp"

#include <fmt/core.h>

#include "clayplane/error.hpp"

namespace clayplane {
namespace {

void check_limit(std::size_t count, std::size_t limit, std::string_view what,
                 std::string_view name) {
  if (count <= limit) return;
  throw InputError(
      "file", fmt::format("{}: the table has more than the limit of {} {}", name, limit, what));
}

}  // namespace

void Grid::add(std::string_view cell) {
  check_limit(starts_.size() - first_.back(), most_table_columns, "columns", name_);
  check_limit(starts_.size(), most_table_cells, "cells", name_);
  check_limit(text_.size() + cell.size(), most_table_bytes, "bytes", name_);
  text_ += trimmed(cell);
  starts_.push_back(static_cast<std::uint32_t>(text_.size()));
}

void Grid::add_number(std::string_view cell) {
  numbers_.resize(starts_.size() - 1);
  numbers_.push_back(true);
  add(cell);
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

}  // namespace clayplane
