#include "core/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include "core/lists.hpp"

namespace clayplane {
namespace {

char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Insertions, deletions, changes and swaps of neighbours, ignoring letter case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> before(b.size() + 1);
  std::vector<std::size_t> last(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    before.swap(last);
    last.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t change = lower(a[i - 1]) == lower(b[j - 1]) ? 0 : 1;
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], before[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

bool same_word(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lower(x) == lower(y); });
}

std::string_view nearest_name(std::string_view typed, const std::vector<std::string_view>& known) {
  typed = typed.substr(0, 64);
  std::string_view nearest;
  std::size_t best = typed.size() / 3 + 2;
  for (const std::string_view name : known) {
    const std::size_t distance = edit_distance(typed, name);
    if (distance < best && distance < std::max(typed.size(), name.size())) {
      best = distance;
      nearest = name;
    }
  }
  return nearest;
}

std::string unknown_name(std::string_view what, std::string_view typed,
                         const std::vector<std::string_view>& known) {
  const std::string start = fmt::format("unknown {} '{}'", what, typed);
  const std::string_view nearest = nearest_name(typed, known);
  if (!nearest.empty()) return fmt::format("{}; did you mean '{}'?", start, nearest);
  if (known.empty()) return start + "; there are none to choose from";
  return fmt::format("{}; choose from: {}", start, joined(known, ", "));
}

}  // namespace clayplane
