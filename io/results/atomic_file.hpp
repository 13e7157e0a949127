// Writing files so that a failure leaves the old ones as they were.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace clayplane {

/// Writes under a temporary name, then renames. Missing folders are made.
/// Throws std::system_error, which names the file.
void write_file(const std::filesystem::path& file, std::string_view content);

/// Makes a folder for results. Throws InputError if it cannot be made or written to.
void make_output_folder(const std::filesystem::path& folder);

/// A file that grows at its end. Nothing is buffered, so what append() took outlives a kill.
/// Every call throws std::system_error, which names the file.
class GrowingFile {
 public:
  /// Opens the file as it is, or makes it.
  explicit GrowingFile(std::filesystem::path file);
  GrowingFile(GrowingFile&& other) noexcept;
  GrowingFile& operator=(GrowingFile&&) = delete;
  ~GrowingFile();

  void append(std::string_view bytes);
  /// Drops everything after the first `size` bytes.
  void cut(std::uint64_t size);
  /// Reports the errors that network file systems hold back until now.
  void close();
  /// Claims the file until it is closed. False if another process has claimed it.
  [[nodiscard]] bool claim() const;

  [[nodiscard]] std::uint64_t size() const { return size_; }

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path file_;
  int descriptor_;
  std::uint64_t size_ = 0;
};

}  // namespace clayplane
