#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <climits>
#include <utility>

#include "core/system.hpp"

namespace clayplane::os {
namespace {

std::atomic<bool> stop_signalled = false;

/// The second time, the next handler ends the process.
BOOL WINAPI ask_for_stop(DWORD event) {
  return (event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT) && !stop_signalled.exchange(true);
}

std::optional<std::wstring> from_unicode(std::string_view bytes, std::string_view encoding) {
  const std::size_t width = encoding.starts_with("UTF-16") ? 2 : 4;
  const bool big_endian = encoding.ends_with("BE");
  if (bytes.size() % width != 0) return std::nullopt;
  std::wstring wide;
  for (std::size_t at = 0; at < bytes.size(); at += width) {
    std::uint32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i) {
      unit = unit << 8 | static_cast<unsigned char>(bytes[at + (big_endian ? i : width - 1 - i)]);
    }
    if (unit > 0x10FFFF || (width == 4 && unit >= 0xD800 && unit < 0xE000)) return std::nullopt;
    if (unit > 0xFFFF) wide += static_cast<wchar_t>(0xD800 + ((unit - 0x10000) >> 10));
    wide += static_cast<wchar_t>(unit > 0xFFFF ? 0xDC00 + (unit & 0x3FF) : unit);
  }
  return wide;
}

/// Windows's number for an encoding that iconv knows by that name; 0 if there is none.
unsigned code_page(std::string_view encoding) {
  using Page = std::pair<std::string_view, unsigned>;
  for (const auto& [name, page] : {Page{"UTF-8", CP_UTF8},
                                   {"EUC-JP", 20932},
                                   {"GB18030", 54936},
                                   {"KOI8-R", 20866},
                                   {"KOI8-U", 21866}}) {
    if (encoding == name) return page;
  }
  for (const auto& [prefix, first] : {Page{"CP", 0}, {"WINDOWS-", 0}, {"ISO-8859-", 28590}}) {
    if (!encoding.starts_with(prefix)) continue;
    const char* end = encoding.data() + encoding.size();
    unsigned number = 0;
    if (std::from_chars(encoding.data() + prefix.size(), end, number).ptr != end) return 0;
    return first + number > CP_SYMBOL ? first + number : 0;  // lower ones depend on the machine
  }
  return 0;
}

std::optional<std::wstring> to_wide(std::string_view bytes, std::string_view encoding) {
  for (const std::string_view unicode : {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    if (encoding == unicode) return from_unicode(bytes, encoding);
  }
  const unsigned page = code_page(encoding);
  if (page == 0) return std::nullopt;
  const int size = static_cast<int>(bytes.size());
  std::wstring wide(bytes.size(), L'\0');
  wide.resize(
      MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, bytes.data(), size, wide.data(), size));
  if (wide.empty()) return std::nullopt;
  return wide;
}

}  // namespace

std::uint64_t physical_memory() {
  MEMORYSTATUSEX status{.dwLength = sizeof(MEMORYSTATUSEX)};
  return GlobalMemoryStatusEx(&status) ? status.ullTotalPhys : 0;
}

int usable_cores() {
  DWORD_PTR allowed = 0;
  DWORD_PTR all = 0;
  GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all);
  // The mask is empty for a process that spans several groups of 64 processors.
  return allowed != 0 ? __builtin_popcountll(allowed)
                      : std::max<int>(1, GetActiveProcessorCount(ALL_PROCESSOR_GROUPS));
}

bool stderr_is_terminal() {
  const HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
  DWORD mode = 0;
  return GetConsoleMode(console, &mode) &&
         SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  if (bytes.empty()) return std::string();
  if (bytes.size() > INT_MAX / 3) return std::nullopt;
  const std::optional<std::wstring> wide = to_wide(bytes, encoding);
  if (!wide) return std::nullopt;
  const int size = static_cast<int>(wide->size());
  std::string text(3 * wide->size(), '\0');
  text.resize(WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, wide->data(), size, text.data(),
                                  3 * size, nullptr, nullptr));
  if (text.empty()) return std::nullopt;
  return text;
}

std::error_code write_access(const std::filesystem::path& folder) {
  // _waccess looks only at the read-only flag, which means nothing for a folder.
  const HANDLE handle = CreateFileW(folder.c_str(), FILE_ADD_FILE,
                                    FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                                    OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr);
  if (handle == INVALID_HANDLE_VALUE) {
    return {static_cast<int>(GetLastError()), std::system_category()};
  }
  CloseHandle(handle);
  return {};
}

AppendFile::AppendFile(std::filesystem::path file) : file_(std::move(file)), descriptor_(-1) {
  // _wopen would forbid renaming and removing the open file.
  const HANDLE handle = CreateFileW(file_.c_str(), GENERIC_WRITE,
                                    FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                                    OPEN_ALWAYS, FILE_ATTRIBUTE_NORMAL, nullptr);
  if (handle == INVALID_HANDLE_VALUE) {
    const int cause = static_cast<int>(GetLastError());
    throw std::system_error(cause, std::system_category(), "cannot write " + file_.string());
  }
  descriptor_ = _open_osfhandle(reinterpret_cast<std::intptr_t>(handle), _O_APPEND | _O_BINARY);
  if (descriptor_ < 0) {
    CloseHandle(handle);
    fail();
  }
  size_ = static_cast<std::uint64_t>(_lseeki64(descriptor_, 0, SEEK_END));
}

void AppendFile::cut(std::uint64_t size) {
  if (size != size_ && _chsize_s(descriptor_, static_cast<std::int64_t>(size)) != 0) fail();
  size_ = size;
}

void AppendFile::sync() {
  if (_commit(descriptor_) != 0) fail();
}

bool AppendFile::claim() const {
  // Locked bytes cannot be read by anyone else, so the lock is on one far past the end.
  OVERLAPPED place{};
  place.OffsetHigh = 1U << 30;
  return LockFileEx(reinterpret_cast<HANDLE>(_get_osfhandle(descriptor_)),
                    LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &place) ||
         GetLastError() != ERROR_LOCK_VIOLATION;
}

struct StopSignals::Previous {};

StopSignals::StopSignals() {
  stop_signalled = false;
  SetConsoleCtrlHandler(ask_for_stop, TRUE);
}

StopSignals::~StopSignals() { SetConsoleCtrlHandler(ask_for_stop, FALSE); }

bool StopSignals::stop_asked() { return stop_signalled; }

}  // namespace clayplane::os
#endif
