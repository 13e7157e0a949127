// The keys that name a file of laboratory data and say how to read it.
#pragma once

#include <string_view>
#include <vector>

#include "io/case/document.hpp"
#include "io/lab_data/measurements.hpp"

namespace clayplane {

/// Reads the keys of with_data_keys() from a table that may hold others. Throws LocatedError.
DataSource read_data_source(const Node& table);

/// `names`, then `file` and the keys that may stand beside it.
std::vector<std::string_view> with_data_keys(std::vector<std::string_view> names);

}  // namespace clayplane
