// Matching the names that users type.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace clayplane {

/// Equal but for ASCII letter case.
bool same_word(std::string_view a, std::string_view b);

/// The known name that `typed` is most likely a slip for; empty if none is near.
std::string_view nearest_name(std::string_view typed, const std::vector<std::string_view>& known);

/// "unknown <what> 'typed'", then the nearest known name or, failing that, all of them.
std::string unknown_name(std::string_view what, std::string_view typed,
                         const std::vector<std::string_view>& known);

/// The `name` members of a range.
template <class Items>
std::vector<std::string_view> names_of(const Items& items) {
  std::vector<std::string_view> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

}  // namespace clayplane
