#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

#include "core/system.hpp"

namespace clayplane::fuzz {

/// A temporary folder for readers that take their input from files.
struct Scratch {
  Scratch() { std::filesystem::create_directories(path); }
  Scratch(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }

  std::filesystem::path path = std::filesystem::temp_directory_path() /
                               ("clayplane-fuzz-" + std::to_string(os::process_id()));
};

inline void write_bytes(const std::filesystem::path& file, std::string_view bytes) {
  std::ofstream(file, std::ios::binary) << bytes;
}

}  // namespace clayplane::fuzz
