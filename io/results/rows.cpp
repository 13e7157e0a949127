#include "io/results/rows.hpp"

#include <fmt/compile.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "io/results/packing.hpp"

namespace clayplane {
namespace {

constexpr std::size_t longest_number = 32;

char* format_number(char* to, double value) {
  if (std::isnan(value)) return to;
  if (std::abs(value) < 1e15) {
    // Half of the cells of most curves are zero or whole. This also drops the sign of -0.
    const auto whole = static_cast<std::int64_t>(value);
    if (static_cast<double>(whole) == value)
      return std::to_chars(to, to + longest_number, whole).ptr;
  }
  return fmt::format_to(to, FMT_COMPILE("{}"), value);
}

}  // namespace

void RowWriter::numbers(std::span<const double> values) {
  if (packed_ != nullptr) {
    packed_->append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
  }
  if (csv_ == nullptr) return;
  std::array<char, longest_number + 1> cell{};
  for (const double value : values) {
    char* end = format_number(cell.data(), value);
    *end++ = ',';
    csv_->append(cell.data(), static_cast<std::size_t>(end - cell.data()));
  }
}

void RowWriter::text(std::string_view value) {
  if (packed_ != nullptr) Packer{*packed_}(value);
  if (csv_ == nullptr) return;
  const bool quoted = value.find_first_of(",;\"\t\r\n") != std::string_view::npos;
  if (quoted) *csv_ += '"';
  if (value.find_first_of("=+-@\t\r") == 0) *csv_ += '\'';
  for (const char c : value) csv_->append(c == '"' ? 2 : 1, c);
  *csv_ += quoted ? "\"," : ",";
}

void RowWriter::end_row() {
  if (csv_ != nullptr) csv_->back() = '\n';
}

std::string csv_header(const TableHeader& columns) {
  std::string line;
  RowWriter row(&line, nullptr);
  for (const ColumnHead& column : columns) row.text(column.name);
  row.end_row();
  return line;
}

void unpack_rows(std::string_view packed, const TableHeader& columns, ResultTable& table) {
  if (table.columns.empty()) {
    for (const ColumnHead& column : columns) table.columns.push_back({column.name});
  }
  for (Unpacker cells(packed); !cells.empty(); ++table.rows) {
    for (std::size_t c = 0; c < columns.size(); ++c) {
      if (columns[c].is_text) {
        table.columns[c].texts.push_back(cells.next<std::string>());
      } else {
        table.columns[c].numbers.push_back(cells.next<double>());
      }
    }
  }
}

}  // namespace clayplane
