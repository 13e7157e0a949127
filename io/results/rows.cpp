#include "io/results/rows.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>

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

void TableRows::add(std::span<const double> values) {
  if (as_values) numbers.insert(numbers.end(), values.begin(), values.end());
  if (!as_csv) return;
  std::array<char, longest_number + 1> cell{};
  for (const double value : values) {
    char* end = format_number(cell.data(), value);
    *end++ = ',';
    csv.append(cell.data(), static_cast<std::size_t>(end - cell.data()));
  }
}

void TableRows::add(std::string_view text) {
  if (as_values) texts.emplace_back(text);
  if (!as_csv) return;
  const bool quoted = text.find_first_of(",;\"\t\r\n") != std::string_view::npos;
  if (quoted) csv += '"';
  if (text.find_first_of("=+-@\t\r") == 0) csv += '\'';
  for (const char c : text) csv.append(c == '"' ? 2 : 1, c);
  csv += quoted ? "\"," : ",";
}

std::string csv_header(const TableHeader& columns) {
  ResultTable table;
  append_rows({}, columns, table);
  return to_csv(table);
}

std::string to_csv(const ResultTable& table) {
  if (table.columns.empty()) return {};
  TableRows rows{.as_csv = true};
  for (const ResultColumn& column : table.columns) rows.add(column.name);
  rows.end_row();
  for (std::size_t row = 0; row < table.rows; ++row) {
    for (const ResultColumn& column : table.columns) {
      column.texts.empty() ? rows.add(column.numbers[row]) : rows.add(column.texts[row]);
    }
    rows.end_row();
  }
  return std::move(rows.csv);
}

std::string aligned_text(const std::vector<std::vector<std::string>>& rows) {
  const auto characters = [](const std::string& cell) -> std::size_t {
    return std::ranges::count_if(cell, [](char c) { return (c & 0xc0) != 0x80; });  // of UTF-8
  };
  std::vector<std::size_t> widths;
  for (const std::vector<std::string>& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t c = 0; c < row.size(); ++c)
      widths[c] = std::max(widths[c], characters(row[c]));
  }
  std::string text;
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t c = 0; c < row.size(); ++c) {
      text.append(row[c]).append(widths[c] - characters(row[c]) + 2, ' ');
    }
    text.erase(text.find_last_not_of(' ') + 1) += '\n';
  }
  return text;
}

void append_rows(const TableRows& rows, const TableHeader& columns, ResultTable& table) {
  if (table.columns.empty()) {
    for (const ColumnHead& column : columns) table.columns.push_back({column.name});
  }
  auto text = rows.texts.begin();
  for (auto number = rows.numbers.begin(); number != rows.numbers.end(); ++table.rows) {
    for (std::size_t c = 0; c < columns.size(); ++c) {
      columns[c].is_text ? table.columns[c].texts.push_back(*text++)
                         : table.columns[c].numbers.push_back(*number++);
    }
  }
}

}  // namespace clayplane
