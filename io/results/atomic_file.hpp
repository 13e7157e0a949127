// Writing files so that a failure leaves the old ones as they were.
#pragma once

#include <filesystem>
#include <string_view>

namespace clayplane {

/// Writes under a temporary name, flushes to the disk, then renames. Missing folders are made.
/// Throws std::system_error, which names the file.
void write_file(const std::filesystem::path& file, std::string_view content);

}  // namespace clayplane
