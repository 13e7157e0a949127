// From each file format to its cells. All throw InputError, naming `name`.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/lab_data/grid.hpp"

namespace clayplane {

/// Finds the separator, unless it is given: tab, semicolon, bar, comma or blanks. Lines that start
/// with # are left out, unless they hold the only header.
Grid split_text(std::string_view text, const std::string& name, char separator = 0);

/// A unit in brackets stays with the name before it, and a name may be quoted. Fewer blanks than
/// `least_gap` part nothing.
std::vector<std::string_view> split_at_blanks(std::string_view line, std::size_t least_gap = 1);

/// Mends a header that was laid out for the eye, with blanks or spare tabs that its rows lack.
Grid with_header_aligned(Grid grid);

/// Whether the text starts as the AGS3 and AGS4 specifications ask, with every cell in quotes.
bool is_ags(std::string_view text);
/// Whether the cells are those of such a file, which a spreadsheet may have saved again.
bool is_ags(const Grid& grid);

/// The groups of an AGS text that hold curves. The free text of the others often breaks the rules
/// for quotes, and is not parsed.
Grid split_ags(std::string_view text, const std::string& name);

/// The readings of one specimen, in their order.
Grid ags_curve(const Grid& ags, std::string_view specimen);

/// The worksheet of that name or, if `sheet` is empty, the only one with numbers.
Grid read_workbook(std::string_view bytes, const std::string& name, std::string_view sheet);

}  // namespace clayplane
