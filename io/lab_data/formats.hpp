// From each file format to its cells. All throw InputError, naming `name`.
#pragma once

#include <string>
#include <string_view>

#include "io/lab_data/grid.hpp"

namespace clayplane {

/// Finds the separator: tab, semicolon, bar, comma or blanks. Lines that start with # are left
/// out, unless they hold the only header.
Grid split_text(std::string_view text, const std::string& name);

/// The CONS group of an AGS4 file, cut down to the load steps of one specimen.
Grid consolidation_steps(const Grid& ags, std::string_view specimen);

/// The worksheet of that name or, if `sheet` is empty, the only one with numbers.
Grid read_workbook(std::string_view bytes, const std::string& name, std::string_view sheet);

}  // namespace clayplane
