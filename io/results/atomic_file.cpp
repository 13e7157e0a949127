#include "io/results/atomic_file.hpp"

#include <fmt/core.h>

#include <system_error>

#include "core/system.hpp"

namespace clayplane {

namespace fs = std::filesystem;

void write_file(const fs::path& file, std::string_view content) {
  const fs::path temporary = fmt::format("{}.{}.part", file.string(), os::process_id());
  try {
    if (file.has_parent_path()) fs::create_directories(file.parent_path());
    os::AppendFile out(temporary);
    out.cut(0);
    out.append(content);
    out.sync();
    out.close();
    fs::rename(temporary, file);
  } catch (const std::system_error& error) {
    std::error_code ignored;
    fs::remove(temporary, ignored);
    throw std::system_error(error.code(), "cannot write " + file.string());
  }
}

}  // namespace clayplane
