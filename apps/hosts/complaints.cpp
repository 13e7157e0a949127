#include "apps/hosts/complaints.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <functional>

namespace clayplane::hosts {
namespace {

constexpr std::ptrdiff_t most_for_one_field = 5;

/// Hashes, so that remembering a message cannot fail.
struct Said {
  std::array<std::size_t, 100> fields{};
  std::array<std::size_t, 100> messages{};
  std::size_t count = 0;
};

bool is_news(std::string_view field, std::string_view message) {
  thread_local Said said;
  const std::hash<std::string_view> hash;
  const auto times = [](const auto& hashes, std::size_t wanted) {
    return std::count(hashes.begin(), hashes.begin() + said.count, wanted);
  };
  if (said.count == said.fields.size() || times(said.messages, hash(message)) > 0 ||
      times(said.fields, hash(field)) == most_for_one_field) {
    return false;
  }
  said.fields[said.count] = hash(field);
  said.messages[said.count++] = hash(message);
  return true;
}

/// Null if there is no folder, or it cannot be written to.
std::FILE* open_log(std::span<const int> folder) {
  constexpr std::string_view name = "/clayplane.log";
  std::array<char, 1024> path{};
  if (folder.empty() || folder.size() + name.size() >= path.size()) return nullptr;
  const auto narrow = [](int code) { return static_cast<char>(code); };
  std::ranges::copy(name, std::ranges::transform(folder, path.begin(), narrow).out);
  return std::fopen(path.data(), "a");
}

void print(const Caller& caller, const char* what, std::string_view message) {
  std::array<char, 48> where{};
  if (caller.element != 0) {
    std::snprintf(where.data(), where.size(), ", element %d, point %d", caller.element,
                  caller.point);
  }
  const auto print_to = [&](std::FILE* file) {
    std::fprintf(file, "clayplane %s%s: %s: %.*s\n", caller.interface_name, where.data(), what,
                 static_cast<int>(message.size()), message.data());
  };
  print_to(stderr);
  if (std::FILE* log = open_log(caller.log_folder)) {
    print_to(log);
    std::fclose(log);
  }
}

void report_failure(const Caller& caller, const char* what, std::string_view field,
                    std::string_view message) {
  if (!caller.message.empty()) {
    caller.message[message.copy(caller.message.data(), caller.message.size() - 1)] = '\0';
  }
  if (is_news(field, message)) print(caller, what, message);
}

}  // namespace

void complain(const Caller& caller, std::string_view field, const char* message) noexcept {
  report_failure(caller, "bad input", field, message);
}

void complain(const Caller& caller, Status status) noexcept {
  report_failure(caller, "a smaller increment is needed", name(status), describe(status));
}

void warn(const Caller& caller, std::string_view doubt) noexcept {
  if (!doubt.empty() && is_news(doubt, doubt)) print(caller, "warning", doubt);
}

void stop_host(const Caller& caller, std::string_view why) noexcept {
  print(caller, "stopped", why);
  std::exit(EXIT_FAILURE);  // as a Fortran STOP, it lets the host's files be flushed
}

}  // namespace clayplane::hosts
