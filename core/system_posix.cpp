#ifndef _WIN32
#include <fcntl.h>
#include <iconv.h>
#include <sched.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <thread>
#include <utility>

#include "core/system.hpp"

namespace clayplane::os {
namespace {

constexpr std::array<int, 3> handled = {SIGINT, SIGTERM, SIGXFSZ};

/// A signal handler has nowhere else to write.
std::atomic<bool> stop_signalled = false;

void ask_for_stop(int /*signal*/) { stop_signalled = true; }

}  // namespace

std::uint64_t physical_memory() {
  const long pages = sysconf(_SC_PHYS_PAGES);
  return pages > 0 ? static_cast<std::uint64_t>(pages) * sysconf(_SC_PAGESIZE) : 0;
}

int usable_cores() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

bool stderr_is_terminal() { return isatty(STDERR_FILENO) != 0; }

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  // One byte of a code page can take three in UTF-8.
  std::string text((std::string_view(encoding).starts_with("UTF") ? 2 : 3) * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv does not write to it
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

std::error_code write_access(const std::filesystem::path& folder) {
  return {::access(folder.c_str(), W_OK | X_OK) == 0 ? 0 : errno, std::generic_category()};
}

AppendFile::AppendFile(std::filesystem::path file)
    : file_(std::move(file)),
      descriptor_(::open(file_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail();
  size_ = static_cast<std::uint64_t>(::lseek(descriptor_, 0, SEEK_END));
}

void AppendFile::cut(std::uint64_t size) {
  if (size != size_ && ::ftruncate(descriptor_, static_cast<off_t>(size)) != 0) fail();
  size_ = size;
}

void AppendFile::sync() {
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail();  // EINVAL: it cannot be asked for
}

bool AppendFile::claim() const {
  return ::flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

struct StopSignals::Previous {
  std::array<struct sigaction, handled.size()> actions{};
};

StopSignals::StopSignals() : previous_(std::make_unique<Previous>()) {
  stop_signalled = false;
  for (std::size_t i = 0; i < handled.size(); ++i) {
    const bool stops = handled[i] != SIGXFSZ;
    struct sigaction action {};
    action.sa_handler = stops ? ask_for_stop : SIG_IGN;
    action.sa_flags = stops ? SA_RESTART | SA_RESETHAND : 0;
    sigaction(handled[i], &action, &previous_->actions[i]);
  }
}

StopSignals::~StopSignals() {
  for (std::size_t i = 0; i < handled.size(); ++i) {
    sigaction(handled[i], &previous_->actions[i], nullptr);
  }
}

bool StopSignals::stop_asked() { return stop_signalled; }

}  // namespace clayplane::os
#endif
