#include "io/results/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "clayplane/error.hpp"

namespace clayplane {

namespace fs = std::filesystem;

void write_file(const fs::path& file, std::string_view content) {
  const fs::path temporary = fmt::format("{}.{}.part", file.string(), ::getpid());
  try {
    if (file.has_parent_path()) fs::create_directories(file.parent_path());
    GrowingFile out(temporary);
    out.cut(0);
    out.append(content);
    out.close();
    fs::rename(temporary, file);
  } catch (const std::system_error& error) {
    std::error_code ignored;
    fs::remove(temporary, ignored);
    throw std::system_error(error.code(), "cannot write " + file.string());
  }
}

void make_output_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (!error && ::access(folder.c_str(), W_OK | X_OK) != 0) {
    error.assign(errno, std::generic_category());
  }
  if (error) {
    throw InputError("output", fmt::format("cannot write results to the folder '{}': {}",
                                           folder.string(), error.message()));
  }
}

GrowingFile::GrowingFile(fs::path file)
    : file_(std::move(file)),
      descriptor_(::open(file_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail();
  size_ = static_cast<std::uint64_t>(::lseek(descriptor_, 0, SEEK_END));
}

GrowingFile::GrowingFile(GrowingFile&& other) noexcept
    : file_(std::move(other.file_)),
      descriptor_(std::exchange(other.descriptor_, -1)),
      size_(other.size_) {}

GrowingFile::~GrowingFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void GrowingFile::append(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) fail();
    bytes.remove_prefix(static_cast<std::size_t>(written));
    size_ += static_cast<std::uint64_t>(written);
  }
}

void GrowingFile::cut(std::uint64_t size) {
  if (size != size_ && ::ftruncate(descriptor_, static_cast<off_t>(size)) != 0) fail();
  size_ = size;
}

void GrowingFile::close() {
  if (descriptor_ >= 0 && ::close(std::exchange(descriptor_, -1)) != 0) fail();
}

bool GrowingFile::claim() const {
  // Some cluster file systems have no locks; there every claim succeeds.
  return ::flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void GrowingFile::fail() const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), "cannot write " + file_.string());
}

}  // namespace clayplane
