// All that the program asks of the operating system beyond standard C++, for POSIX and Windows.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

namespace clayplane::os {

/// In bytes; 0 if it is not known.
std::uint64_t physical_memory();

/// The hardware threads that this process may run on; at least 1.
int usable_cores();

int process_id();

/// Whether standard error goes to a terminal that obeys the ANSI codes for erasing.
bool stderr_is_terminal();

/// `encoding` is a name of iconv's, in capitals; Windows knows the usual ones. Nothing if it is not
/// known, or if the bytes are not valid in it.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding);

/// Why files cannot be made in this folder, as far as that shows without trying.
std::error_code write_access(const std::filesystem::path& folder);

/// An unbuffered file that is written at its end. It may be read, renamed or removed while it is
/// open. Every call throws std::system_error, which names the file.
class AppendFile {
 public:
  /// Opens the file as it is, or makes it.
  explicit AppendFile(std::filesystem::path file);
  AppendFile(AppendFile&& other) noexcept;
  AppendFile& operator=(AppendFile&&) = delete;
  ~AppendFile();

  /// What it took outlives a kill.
  void append(std::string_view bytes);
  /// Drops everything after the first `size` bytes.
  void cut(std::uint64_t size);
  /// Waits until the bytes are on the disk, so that they outlive a loss of power too.
  void sync();
  /// Reports the errors that network file systems hold back until now.
  void close();
  /// Claims the file until it is closed. False if another process has claimed it. Some cluster file
  /// systems have no locks; there every claim succeeds.
  [[nodiscard]] bool claim() const;

  [[nodiscard]] std::uint64_t size() const { return size_; }

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path file_;
  int descriptor_;
  std::uint64_t size_ = 0;
};

/// While it lives, Ctrl-C and SIGTERM only ask for a stop, unless they come twice, and passing the
/// limit on the size of files is an error of writing.
class StopSignals {
 public:
  StopSignals();
  StopSignals(const StopSignals&) = delete;
  ~StopSignals();

  [[nodiscard]] static bool stop_asked();

 private:
  struct Previous;
  std::unique_ptr<Previous> previous_;
};

}  // namespace clayplane::os
