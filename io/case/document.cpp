#include "io/case/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/names.hpp"
#include "io/text/text.hpp"

namespace clayplane {
namespace {

std::string located(const Place& place, std::string_view message) {
  if (!place.source || place.source->name.empty()) return std::string(message);
  if (place.line == 0) return fmt::format("{}: {}", place.source->name, message);
  return fmt::format("{}:{}: {}", place.source->name, place.line, message);
}

void expect(const Node& node, Node::Kind kind, std::string_view wanted) {
  if (node.kind == kind) return;
  const std::string_view noun = node.kind == Node::Kind::text    ? "the text "
                                : node.kind == Node::Kind::list  ? "the list "
                                : node.kind == Node::Kind::table ? "the table "
                                                                 : "";
  node.refuse(fmt::format("is {}{} but must be {}", noun, excerpt(to_toml(node)), wanted));
}

std::string within(const Node& table) { return table.path.empty() ? "" : table.path + ": "; }

template <class Names>
void allow_only(const Node& table, const Names& names) {
  for (const Node& entry : table.table()) {
    if (std::find(names.begin(), names.end(), entry.key) != names.end()) continue;
    entry.fail(within(table) +
               unknown_name("key", excerpt(entry.key), {names.begin(), names.end()}));
  }
}

std::string toml_key(const std::string& key) {
  const bool bare = !key.empty() && std::all_of(key.begin(), key.end(), [](unsigned char c) {
    return (c < 128 && std::isalnum(c) != 0) || c == '_';
  });
  return bare ? key : in_quotes(key);
}

}  // namespace

LocatedError::LocatedError(const Place& place, std::string field, std::string_view message)
    : InputError(std::move(field), located(place, message)) {}

double Node::number(const Range& range) const {
  expect(*this, Kind::number, "a number");
  if (std::isnan(value)) refuse("is NaN but must be a number");
  if (!range.holds(value)) refuse(fmt::format("is {} but must be {}", value, range.text()));
  return value;
}

std::size_t Node::count(std::size_t least, std::size_t most) const {
  expect(*this, Kind::number, "a whole number");
  if (value != std::floor(value) || value < static_cast<double>(least) ||
      value > static_cast<double>(most)) {
    refuse(fmt::format("is {} but must be a whole number from {} to {}",
                       std::isnan(value) ? "NaN" : to_toml(*this), least, most));
  }
  return static_cast<std::size_t>(value);
}

bool Node::flag() const {
  expect(*this, Kind::flag, "true or false");
  return value != 0;
}

const std::string& Node::text() const {
  expect(*this, Kind::text, "a text in quotes");
  return word;
}

std::size_t Node::choice(std::initializer_list<std::string_view> names) const {
  const auto* const found = std::find_if(
      names.begin(), names.end(), [&](std::string_view name) { return same_word(name, text()); });
  if (found == names.end()) fail(within(*this) + unknown_name("value", excerpt(word), names));
  return static_cast<std::size_t>(found - names.begin());
}

std::filesystem::path Node::file() const {
  std::string name = text();
  if (name.empty()) refuse("must name a file");
  std::replace(name.begin(), name.end(), '\\', '/');  // a case written on Windows
  return place.source ? place.source->folder / name : std::filesystem::path(name);
}

std::span<const Node> Node::list() const {
  expect(*this, Kind::list, "a list in [ ]");
  return items;
}

std::span<const Node> Node::one_or_more() const {
  return kind == Kind::list ? std::span(items) : std::span(this, 1);
}

std::vector<double> Node::numbers(std::size_t size) const {
  if (kind != Kind::list || items.size() != size) {
    refuse(fmt::format("is {} but must be a list of {} numbers", excerpt(to_toml(*this)), size));
  }
  std::vector<double> values;
  values.reserve(size);
  for (const Node& item : items) values.push_back(item.number());
  return values;
}

std::span<const Node> Node::table() const {
  expect(*this, Kind::table, "a table of keys and values");
  return items;
}

const Node* Node::find(std::string_view name) const {
  for (const Node& entry : table()) {
    if (entry.key == name) return &entry;
  }
  return nullptr;
}

const Node& Node::at(std::string_view name) const {
  const Node* entry = find(name);
  if (entry == nullptr) {
    throw LocatedError(place, std::string(name),
                       fmt::format("{}{}{} is missing", path, path.empty() ? "" : ".", name));
  }
  return *entry;
}

void Node::allow(std::initializer_list<std::string_view> names) const { allow_only(*this, names); }

void Node::allow(const std::vector<std::string_view>& names) const { allow_only(*this, names); }

void Node::fail(std::string_view message) const { throw LocatedError(place, key, message); }

void Node::refuse(std::string_view cause) const { fail(fmt::format("{} {}", path, cause)); }

void Node::blame(const InputError& error) const {
  const Node* culprit = this;
  for (std::string_view rest = error.field(); !rest.empty();) {
    const std::size_t dot = std::min(rest.find('.'), rest.size());
    const std::string_view part = rest.substr(0, dot);
    const Node* next = culprit->kind == Kind::table ? culprit->find(part) : nullptr;
    for (std::size_t i = 0; culprit->kind == Kind::list && i < culprit->items.size(); ++i) {
      if (part == std::to_string(i + 1)) next = &culprit->items[i];
    }
    if (next == nullptr) break;
    culprit = next;
    rest.remove_prefix(std::min(dot + 1, rest.size()));
  }
  throw LocatedError(culprit->place, error.field(), within(*this) + error.what());
}

std::string to_toml(const Node& node) {
  if (node.kind == Node::Kind::number) return fmt::format("{}", node.value);
  if (node.kind == Node::Kind::flag) return node.value != 0 ? "true" : "false";
  if (node.kind == Node::Kind::text) return in_quotes(node.word);
  const bool table = node.kind == Node::Kind::table;
  std::string inside;
  for (const Node& item : node.items) {
    if (!inside.empty()) inside += ", ";
    if (table) inside += toml_key(item.key) + " = ";
    inside += to_toml(item);
  }
  return table ? "{ " + inside + " }" : "[" + inside + "]";
}

}  // namespace clayplane
