// Values as bytes, in this machine's own layout: for unfinished runs and for other ranks.
#pragma once

#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace clayplane {

/// Packer and Unpacker have the same calls, so one function can describe a type to both.
class Packer {
 public:
  explicit Packer(std::string& bytes) : bytes_(&bytes) {}

  template <class... Values>
  void operator()(const Values&... values) {
    (put(values), ...);
  }

  /// For a vector whose items `describe` takes apart.
  template <class Item, class Describe>
  void each(const std::vector<Item>& items, const Describe& describe) {
    put(items.size());
    for (const Item& item : items) describe(item);
  }

 private:
  template <class Plain>
  requires std::is_trivially_copyable_v<Plain>
  void put(const Plain& value) {
    bytes_->append(reinterpret_cast<const char*>(&value), sizeof value);
  }
  void put(std::string_view text) {
    put(text.size());
    bytes_->append(text);
  }
  void put(const std::string& text) { put(std::string_view(text)); }
  template <class Item>
  void put(const std::vector<Item>& items) {
    if constexpr (std::is_trivially_copyable_v<Item>) {
      put(std::string_view(reinterpret_cast<const char*>(items.data()),
                           items.size() * sizeof(Item)));
    } else {
      each(items, [&](const Item& item) { put(item); });
    }
  }

  std::string* bytes_;
};

/// Throws std::runtime_error if the bytes run out. A string_view that it gives points into them.
class Unpacker {
 public:
  explicit Unpacker(std::string_view bytes) : bytes_(bytes) {}

  template <class... Values>
  void operator()(Values&... values) {
    (get(values), ...);
  }

  template <class Item, class Describe>
  void each(std::vector<Item>& items, const Describe& describe) {
    items.clear();
    for (auto count = next<std::size_t>(); count > 0; --count) describe(items.emplace_back());
  }

  template <class Value>
  Value next() {
    Value value{};
    get(value);
    return value;
  }

  [[nodiscard]] bool empty() const { return bytes_.empty(); }

 private:
  std::string_view take(std::size_t size) {
    if (size > bytes_.size()) throw std::runtime_error("stored results are damaged");
    const std::string_view taken = bytes_.substr(0, size);
    bytes_.remove_prefix(size);
    return taken;
  }

  template <class Plain>
  requires std::is_trivially_copyable_v<Plain>
  void get(Plain& value) { std::memcpy(&value, take(sizeof value).data(), sizeof value); }
  void get(std::string_view& text) { text = take(next<std::size_t>()); }
  void get(std::string& text) { text = next<std::string_view>(); }
  template <class Item>
  void get(std::vector<Item>& items) {
    if constexpr (std::is_trivially_copyable_v<Item>) {
      const auto bytes = next<std::string_view>();
      items.resize(bytes.size() / sizeof(Item));
      if (!items.empty()) std::memcpy(items.data(), bytes.data(), items.size() * sizeof(Item));
    } else {
      each(items, [&](Item& item) { get(item); });
    }
  }

  std::string_view bytes_;
};

}  // namespace clayplane
