#include "io/lab_data/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "clayplane/error.hpp"
#include "core/features.hpp"
#include "core/lists.hpp"
#include "core/names.hpp"
#include "io/lab_data/cells.hpp"
#include "io/lab_data/formats.hpp"

namespace clayplane {
namespace {

using namespace std::string_view_literals;
using ColumnIndices = std::vector<std::size_t>;

bool is_text(std::string_view cell) { return !is_gap(cell) && !is_numeric(cell); }
bool is_filled(std::string_view cell) { return !cell.empty(); }
bool is_unit(std::string_view cell) {
  return find_unit(cell) != nullptr || (cell.starts_with('[') && cell.ends_with(']')) ||
         (cell.starts_with('(') && cell.ends_with(')'));
}

std::size_t count_cells(const Grid& grid, std::size_t row, const ColumnIndices& columns,
                        bool (*kind)(std::string_view)) {
  return std::ranges::count_if(columns,
                               [&](std::size_t column) { return kind(grid.cell(row, column)); });
}

/// The columns that hold more cells of that kind than of other text. The last rows of the file
/// show them, since a short table can stand under a long preamble.
ColumnIndices columns_of(const Grid& grid, bool (*kind)(std::string_view)) {
  const std::size_t sampled = std::clamp<std::size_t>(grid.rows() / 3, 1, 15);
  std::vector<int> votes;
  for (std::size_t row = grid.rows(), seen = 0; row-- > 0 && seen < sampled;) {
    if (std::ranges::none_of(grid.cells(row), kind)) continue;
    ++seen;
    votes.resize(std::max(votes.size(), grid.width(row)));
    for (std::size_t column = 0; column < grid.width(row); ++column) {
      const std::string_view cell = grid.cell(row, column);
      votes[column] += kind(cell) ? 2 : is_gap(cell) ? 0 : -1;
    }
  }
  ColumnIndices columns;
  for (std::size_t column = 0; column < votes.size(); ++column) {
    if (votes[column] > 0) columns.push_back(column);
  }
  return columns;
}

struct Layout {
  std::optional<std::size_t> header;
  std::optional<std::size_t> units;
  std::size_t first = 0;  ///< of the data
  std::optional<std::size_t> above;
};

/// Without numbers to go by, the header is the first row that is as full as the last.
Layout find_text_layout(const Grid& grid) {
  const ColumnIndices filled = columns_of(grid, is_filled);
  std::size_t row = 0;
  while (row + 1 < grid.rows() && count_cells(grid, row, filled, is_filled) < filled.size()) ++row;
  return {.header = row, .first = row + 1};
}

/// Finds where the numbers start, and from there looks upwards for their names.
Layout find_layout(const Grid& grid, const ColumnIndices& numeric) {
  const auto solid = [&](std::size_t row) {
    return row >= grid.rows() || 2 * count_cells(grid, row, numeric, is_numeric) > numeric.size();
  };
  std::size_t start = 0;
  while (!solid(start) || !(solid(start + 1) || solid(start + 2))) ++start;

  const auto names = [&](std::size_t row) {
    const std::size_t texts = count_cells(grid, row, numeric, is_text);
    return count_cells(grid, row, numeric, is_numeric) == 0 && 2 * texts >= numeric.size() &&
           grid.width(row) > std::min<std::size_t>(numeric.back(), 1);
  };
  const auto units = [&](std::size_t row) {
    const std::size_t known = count_cells(grid, row, numeric, is_unit);
    return row > 0 && names(row - 1) && count_cells(grid, row, numeric, is_numeric) == 0 &&
           known > 0 && 2 * known >= count_cells(grid, row, numeric, is_filled);
  };
  const auto above = [&](std::size_t row) {
    const bool found = row > 0 && grid.line(row - 1) + 1 == grid.line(row) && names(row - 1) &&
                       count_cells(grid, row - 1, numeric, is_text) > 1 &&
                       (!grid.drops_empty_cells || grid.width(row - 1) == grid.width(row));
    return found ? std::optional(row - 1) : std::nullopt;
  };
  for (std::size_t row = start; row-- > 0;) {
    if (units(row))
      return {.header = row - 1, .units = row, .first = row + 1, .above = above(row - 1)};
    if (names(row)) return {.header = row, .first = row + 1, .above = above(row)};
  }
  return {.first = start < grid.rows() ? start : 0};
}

/// A row of totals, or a closing remark.
bool is_footer(const Grid& grid, std::size_t row, const ColumnIndices& numeric) {
  constexpr std::array words{"total"sv, "totals"sv, "sum"sv,     "mean"sv,   "average"sv,
                             "min"sv,   "max"sv,    "minimum"sv, "maximum"sv};
  std::size_t column = 0;
  while (grid.cell(row, column).empty()) ++column;
  const std::string_view label = grid.cell(row, column);
  const auto is_label = [&](std::string_view word) { return same_word(label, word); };
  const bool among_numbers = std::binary_search(numeric.begin(), numeric.end(), column);
  if (among_numbers && std::ranges::any_of(words, is_label)) return true;
  if (is_label("total")) return true;
  return among_numbers && numeric.size() > 1 && is_text(label) &&
         count_cells(grid, row, numeric, is_numeric) == 0;
}

/// Whether row `b` starts with all of row `a`.
bool same_cells(const Grid& grid, std::size_t a, std::size_t b) {
  for (std::size_t column = 0; column < grid.width(a); ++column) {
    if (grid.cell(a, column) != grid.cell(b, column)) return false;
  }
  return true;
}

}  // namespace

Table::Table(Grid grid, const TableOptions& options, std::string encoding_doubt)
    : grid_(std::move(grid)), encoding_doubt_(std::move(encoding_doubt)) {
  if (grid_.rows() == 0) refuse({name()}, "file", "the file holds no table");
  const ColumnIndices numeric = columns_of(grid_, is_numeric);
  const Layout layout = grid_.headed      ? Layout{.header = 0, .first = 1}
                        : numeric.empty() ? find_text_layout(grid_)
                                          : find_layout(grid_, numeric);
  preamble_rows_ = layout.header.value_or(layout.first);

  std::size_t end = grid_.rows();
  while (!grid_.headed && end > layout.first + 1 && is_footer(grid_, end - 1, numeric)) --end;
  std::size_t width = 0;
  for (std::size_t row = layout.first; row < end; ++row) {
    // Logs that were joined repeat their header.
    if (layout.header && !numeric.empty() && same_cells(grid_, *layout.header, row)) continue;
    if (layout.units && same_cells(grid_, *layout.units, row)) continue;
    rows_.push_back(static_cast<std::uint32_t>(row));
    widest_row_ = std::max(widest_row_, grid_.width(row));
    for (std::size_t column = width; column < grid_.width(row); ++column) {
      if (!grid_.cell(row, column).empty()) width = column + 1;
    }
  }
  if (rows_.empty()) refuse({name()}, "file", "the table has a header but no rows");

  const std::size_t named = grid_.width(layout.header.value_or(layout.first));
  for (std::size_t column = 0; column < std::max(width, named); ++column) {
    const auto text = [&](const std::optional<std::size_t>& row) {
      return std::string(row ? grid_.cell(*row, column) : "");
    };
    headings_.push_back({text(layout.header), text(layout.units), text(layout.above)});
  }
  while (columns() > width && headings_.back().text.empty()) headings_.pop_back();
  if (grid_.separator == 0) widest_row_ = columns();
  check_widths(named);
  find_decimal_mark(options.decimal);
}

/// A stray comma or a missing cell would move every value after it to the wrong column.
void Table::check_widths(std::size_t width) const {
  if (grid_.separator == 0) return;
  for (const std::size_t row : rows_) {
    bool shifted = grid_.drops_empty_cells && grid_.width(row) < width;
    for (std::size_t column = width; column < grid_.width(row); ++column) {
      shifted = shifted || is_numeric(grid_.cell(row, column));
    }
    if (!shifted) continue;
    refuse({name(), grid_.line(row)}, "file",
           "this row has {} cells, but the table has {} columns{}", grid_.width(row), width,
           grid_.separator == ',' ? "; a number with a comma in it needs quotes" : "");
  }
}

void Table::find_decimal_mark(const std::string& given) {
  if (given == "." || given == ",") {
    decimal_ = given[0];
    return;
  }
  if (!given.empty()) throw InputError("decimal", R"(decimal must be "." or ",")");
  constexpr std::size_t enough = 1000;
  std::size_t points = 0;
  std::size_t commas = 0;
  for (std::size_t row = 0; row < rows() && points + commas < enough; ++row) {
    for (std::size_t column = 0; column < grid_.width(rows_[row]); ++column) {
      const std::string_view text = split_amount(cell(row, column)).number;
      if (text.find_first_of(".,") == npos || grid_.is_number(rows_[row], column)) continue;
      const bool point = parse_number(text, '.').has_value();
      if (point != parse_number(text, ',').has_value()) ++(point ? points : commas);
    }
  }
  if (points + commas > 0) decimal_ = points >= commas ? '.' : ',';
}

std::vector<std::string> Table::preamble() const {
  std::vector<std::string> texts(std::min<std::size_t>(preamble_rows_, 200));
  for (std::size_t row = 0; row < texts.size(); ++row) {
    texts[row] = joined(grid_.filled(row), " ");
  }
  return texts;
}

std::string Table::place(std::size_t row, std::size_t column) const {
  const std::string& heading = headings_[column].text;
  if (heading.empty()) return fmt::format("{}:{}: column {}", name(), line(row), column + 1);
  return fmt::format("{}:{}: column '{}'", name(), line(row), excerpt(heading));
}

std::optional<double> Table::number(std::string_view text, std::size_t row,
                                    std::size_t column) const {
  const std::optional<double> point = parse_number(text, '.');
  if (grid_.is_number(rows_[row], column)) return point;
  if (decimal_ != 0) return decimal_ == '.' ? point : parse_number(text, ',');
  const std::optional<double> comma = parse_number(text, ',');
  // Spreadsheets that group thousands by points part their cells by semicolons or tabs.
  const bool plain = (grid_.separator == ',' || grid_.separator == ' ') && text.find(',') == npos;
  if (!point || !comma || *point == *comma || plain) return point;
  refuse({place(row, column)}, "decimal",
         "'{}' can be {} or {}; add the line decimal = \".\" or decimal = \",\" beside 'file'",
         text, *point, *comma);
}

Table parse_table(std::string bytes, const std::string& name, const TableOptions& options) {
  const auto refuse_unless = [&](bool fits, const std::string& value, const char* key,
                                 std::string_view format) {
    if (!fits && !value.empty()) refuse({name}, key, "'{}' is only for {} files", key, format);
  };
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    refuse({name}, "file",
           "this is an old xls workbook, or one with a password; save it as xlsx or CSV");
  }
  const bool workbook = bytes.starts_with("PK\x03\x04");
  refuse_unless(workbook, options.sheet, "sheet", "xlsx");
  DecodedText decoded;
  Grid grid(name);
  bool ags = false;
  if (workbook) {
    if constexpr (features::workbooks) {
      grid = read_workbook(bytes, name, options.sheet);
    } else {
      refuse({name}, "file",
             "this build of clayplane reads no xlsx workbooks; save the sheet as CSV");
    }
  } else {
    decoded = decode(std::move(bytes), name, options.encoding);
    ags = is_ags(decoded.text);
    grid = ags ? split_ags(decoded.text, name) : split_text(decoded.text, name);
  }
  decoded.text = std::string();
  ags = ags || is_ags(grid);
  refuse_unless(ags, options.specimen, "specimen", "AGS");
  if (!decoded.doubt.empty()) {
    decoded.doubt += ", or add the line that reads right beside 'file':" + decoded.choices;
    if (options.needs_texts) throw InputError("encoding", decoded.doubt);
  }
  if (ags) grid = ags_curve(grid, options.specimen);
  if (!ags && !workbook) grid = with_header_aligned(std::move(grid));
  return {std::move(grid), options, std::move(decoded.doubt)};
}

Table read_table(const std::filesystem::path& file, const TableOptions& options) {
  return parse_table(read_bytes(file, most_table_bytes), file.string(), options);
}

}  // namespace clayplane
