// Dotted keys, such as "stage.2.until.eps_11", by which --set and [vary] reach into a case.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/case/document.hpp"

namespace clayplane {

struct Key {
  /// Where the case has one stage, "stage.rows" stands for "stage.1.rows". Throws LocatedError.
  Key(std::string_view typed, Place written_at, const Node& root);

  [[nodiscard]] const std::string& section() const { return parts.front(); }

  /// Puts a value into the case, making the tables on the way.
  void set(Node& root, const Node& value) const;
  /// Takes out the other ways of saying the same, such as initial.pc for initial.ocr.
  void displace(Node& root) const;

  std::string name;
  std::vector<std::string> parts;
  Place place;
};

/// A key of the case and its new value.
struct Override {
  Key key;
  Node value;
};

/// Puts texts such as "material.cement=9" into a case. Throws LocatedError.
std::vector<Override> apply_overrides(Node& root, std::span<const std::string> texts);

/// A TOML value, or else a text without its quotes.
Node parse_value(std::string_view text, const Place& place, const std::string& path);

/// The entry of [initial] that gives `quantity`, such as sigma_11 for "p"; null if there is none.
const Node* find_equivalent(const Node& initial, std::string_view quantity);

}  // namespace clayplane
