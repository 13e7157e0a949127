#pragma once

#include <filesystem>
#include <functional>

#include "io/results/rows.hpp"

namespace clayplane {

/// Turns a file of rows of doubles into HDF5, with a dataset for each column.
/// An HDF5 file does not survive a kill while it is open, so it is made only when all rows are in.
/// `poll` is called now and then and may throw. Throws std::system_error.
void write_hdf5(const std::filesystem::path& doubles, const TableHeader& columns,
                const std::filesystem::path& file, const std::function<void()>& poll);

}  // namespace clayplane
