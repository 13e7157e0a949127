// Searching and building lists, where C++20's library needs a loop or a pair of iterators.
#pragma once

#include <algorithm>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace clayplane {

/// The first item whose `part` equals `value`; null if there is none.
template <class Items, class Value, class Part = std::identity>
auto* find_item(Items&& items, const Value& value, Part part = {}) {
  const auto found = std::ranges::find(items, value, part);
  return found != std::ranges::end(items) ? &*found : nullptr;
}

inline bool is_among(std::string_view word, std::initializer_list<std::string_view> names) {
  return find_item(names, word) != nullptr;
}

/// What `function` makes of each item, in their order.
template <class Items, class Function>
auto mapped(const Items& items, Function function) {
  std::vector<std::remove_cvref_t<decltype(std::invoke(function, *items.begin()))>> results;
  results.reserve(items.size());
  for (const auto& item : items) results.push_back(std::invoke(function, item));
  return results;
}

/// The texts, with `separator` between each two. fmt::join() takes a second a unit to compile.
template <class Texts>
std::string joined(const Texts& texts, std::string_view separator) {
  std::string all;
  for (const auto& text : texts) all.append(text).append(separator);
  if (!all.empty()) all.resize(all.size() - separator.size());
  return all;
}

template <class Item>
void extend(std::vector<Item>& items, std::vector<Item> more) {
  std::ranges::move(more, std::back_inserter(items));
}

}  // namespace clayplane
