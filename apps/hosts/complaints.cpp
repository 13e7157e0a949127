#include "apps/hosts/complaints.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <cstddef>
#include <cstdio>
#include <functional>

namespace clayplane::umat {
namespace {

constexpr std::ptrdiff_t most_for_one_field = 5;

/// Hashes, so that remembering a message cannot fail.
struct Said {
  std::array<std::size_t, 100> fields{};
  std::array<std::size_t, 100> messages{};
  std::size_t count = 0;
};

void print(Place place, const char* what, std::string_view message) {
  std::array<char, 48> where{};
  if (place.element != 0) {
    std::snprintf(where.data(), where.size(), ", element %d, point %d", place.element, place.point);
  }
  std::fprintf(stderr, "clayplane UMAT%s: %s: %.*s\n", where.data(), what,
               static_cast<int>(message.size()), message.data());
}

}  // namespace

void complain(Place place, std::string_view field, const char* message) noexcept {
  thread_local Said said;
  const std::hash<std::string_view> hash;
  const auto times = [](const auto& hashes, std::size_t wanted) {
    return std::count(hashes.begin(), hashes.begin() + said.count, wanted);
  };
  if (said.count == said.fields.size() || times(said.messages, hash(message)) > 0 ||
      times(said.fields, hash(field)) == most_for_one_field) {
    return;
  }
  said.fields[said.count] = hash(field);
  said.messages[said.count++] = hash(message);
  print(place, "bad input", message);
}

void complain(Place place, Status status) noexcept {
  thread_local std::bitset<256> said;
  auto known = said[static_cast<std::size_t>(status)];
  if (!known) print(place, "a smaller increment is needed", describe(status));
  known = true;
}

}  // namespace clayplane::umat
