// Values as bytes, in this machine's own layout: for other ranks and for files that are read back.
// A text, or a vector of plain values, is its size in bytes, then those padded to 8-byte words.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

#include "clayplane/error.hpp"

/// Describes a struct to both classes below. It stops compiling when a member is left out.
#define CLAYPLANE_SERIALISE(Type, ...)        \
  void transfer(auto& archive, Type& whole) { \
    auto& [__VA_ARGS__] = whole;              \
    archive(__VA_ARGS__);                     \
  }

namespace clayplane {

inline constexpr std::size_t word_bytes = 8;

/// FNV-1a over words, with a shift so that the high bits of a word count too. Batch files store it.
inline std::uint64_t checksum(std::string_view bytes, std::uint64_t sum = 0xcbf29ce484222325) {
  for (std::size_t at = 0; at < bytes.size(); at += word_bytes) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes.data() + at, std::min(word_bytes, bytes.size() - at));
    sum = (sum ^ word) * 0x100000001b3;
    sum ^= sum >> 32;
  }
  return sum;
}

template <class Plain>
std::string_view bytes_of(std::span<const Plain> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

class Serialiser {
 public:
  /// Appends to `bytes`; with null it only counts.
  explicit Serialiser(std::string* bytes) : bytes_(bytes) {}

  void operator()(const auto&... values) { (put(values), ...); }
  /// Without their size.
  void raw(std::string_view bytes) {
    size_ += bytes.size();
    if (bytes_ != nullptr) bytes_->append(bytes);
  }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  template <class Value>
  void put(const Value& value) {
    if constexpr (std::is_convertible_v<Value, std::string_view>) {
      const std::string_view text = value;
      put(text.size());
      raw(text);
      raw({"\0\0\0\0\0\0\0", -text.size() % word_bytes});
    } else if constexpr (requires(Value & whole) { transfer(*this, whole); }) {
      transfer(*this, const_cast<Value&>(value));  // one description serves reading and writing
    } else if constexpr (std::is_trivially_copyable_v<Value>) {
      raw(bytes_of<Value>({&value, 1}));
    } else if constexpr (std::is_trivially_copyable_v<typename Value::value_type>) {
      put(bytes_of<typename Value::value_type>(value));
    } else {
      put(value.size());
      for (const auto& item : value) put(item);
    }
  }

  std::string* bytes_;
  std::size_t size_ = 0;
};

std::string serialise(const auto&... values) {
  std::string bytes;
  Serialiser{&bytes}(values...);
  return bytes;
}

/// Throws InputError if the bytes run out. A string_view that it gives points into them.
class Deserialiser {
 public:
  explicit Deserialiser(std::string_view bytes) : rest_(bytes) {}

  void operator()(auto&... values) { (get(values), ...); }
  template <class Value>
  Value next() {
    Value value{};
    get(value);
    return value;
  }
  std::string_view raw(std::size_t size) {
    if (size > rest_.size()) throw InputError("file", "the file is cut short");
    rest_.remove_prefix(size);
    return {rest_.data() - size, size};
  }
  [[nodiscard]] std::size_t bytes_left() const { return rest_.size(); }

 private:
  template <class Value>
  void get(Value& value) {
    if constexpr (std::is_convertible_v<Value, std::string_view>) {
      value = raw(next<std::size_t>());
      raw(-value.size() % word_bytes);
    } else if constexpr (requires { transfer(*this, value); }) {
      transfer(*this, value);
    } else if constexpr (std::is_trivially_copyable_v<Value>) {
      std::memcpy(&value, raw(sizeof value).data(), sizeof value);
    } else if constexpr (std::is_trivially_copyable_v<typename Value::value_type>) {
      const auto bytes = next<std::string_view>();
      value.resize(bytes.size() / sizeof value[0]);
      if (!value.empty()) std::memcpy(value.data(), bytes.data(), value.size() * sizeof value[0]);
    } else {
      value.clear();
      for (auto count = next<std::size_t>(); count > 0; --count) get(value.emplace_back());
    }
  }

  std::string_view rest_;
};

}  // namespace clayplane
