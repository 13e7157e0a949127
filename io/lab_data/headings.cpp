#include "io/lab_data/headings.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/lists.hpp"
#include "io/lab_data/cells.hpp"

namespace clayplane {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t longest_heading = 200;

bool is_formula(std::string_view text) {
  return text.find_first_of("+-/") != npos && (text.find("sig") != npos || text.find("s1") != npos);
}

/// Where the bracket opens that closes at the end of the text; npos if there is none.
std::size_t last_bracket(std::string_view text) {
  int depth = 0;
  for (std::size_t at = text.size(); at-- > 0;) {
    depth += text[at] == ')' || text[at] == ']' ? 1 : text[at] == '(' || text[at] == '[' ? -1 : 0;
    if (depth <= 0) return at + 1 < text.size() ? at : npos;
  }
  return npos;
}

/// Without brackets, the m of sigma_m and the n of sigma_n are no units.
bool ends_as_unit(std::string_view name, std::string_view rest) {
  const Unit* unit = find_unit(rest);
  if (unit == nullptr || unit->dimension == Dimension::other) return false;
  if (rest == "n") return name.find("load") != npos || name.find("force") != npos;
  return (rest != "m" && rest != "in") || name.find("disp") != npos;
}

/// Takes the unit off the end of "q (kPa)", "q [kPa]", "q_kPa", "q / kPa" or "strain%".
std::string take_unit(std::string& text) {
  if (const std::size_t open = last_bracket(text); open != npos && open > 0) {
    std::string unit(trimmed(std::string_view(text).substr(open + 1, text.size() - open - 2)));
    if (is_formula(unit)) return "";
    text.resize(open);
    return unit;
  }
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (" _/,:"sv.find(text[at - 1]) == npos && text[at] != '%') continue;
    std::string rest = text.substr(at);
    replace_all(rest, "_");
    if (!ends_as_unit(text, rest)) continue;
    text.resize(text.substr(0, at).ends_with(" in ") ? at - 4 : at);
    return rest;
  }
  return "";
}

/// In "p = (s1 + s3)/2" and "q [(s1 - s3)/2]" the formula tells what the letter does not.
std::string_view defining_part(std::string_view text) {
  text = trimmed(text);
  const std::size_t equals = text.find('=');
  const std::size_t start = equals != npos ? equals + 1 : text.find_first_of("([");
  return start != npos && is_formula(text.substr(start)) ? text.substr(start) : text;
}

std::string key_of(std::string_view text) {
  std::string key = text.starts_with('-') ? "-" : "";
  char pending = 0;
  for (const char c : text) {
    if ("/*+^"sv.find(c) != npos && !key.empty()) pending = c;
    const bool ascii = static_cast<unsigned char>(c) < 0x80;
    if (ascii && (c < 'a' || c > 'z') && (c < '0' || c > '9')) continue;
    if (pending != 0) key += pending;
    pending = 0;
    key += c;
  }
  return key;
}

}  // namespace

ColumnName name_of(const Heading& heading) {
  std::string text = heading.text.substr(0, longest_heading);
  // The atmospheric pressure, by which stresses are often divided, is no pascal.
  if (text.ends_with("/pa") || text.ends_with("/p_a")) text += "tm";
  text = folded(text);
  ColumnName name{.unit = take_unit(text)};
  for (const std::string_view mark : {"effective", "eff", "prime", "'"}) {
    name.effective = replace_all(text, mark) || name.effective;
  }
  name.total = replace_all(text, "total") || replace_all(text, "_tot");
  replace_all(text, "epsilon", "eps");
  name.key = key_of(defining_part(text));

  const Unit* above = find_unit(name.unit);
  const Unit* below = find_unit(heading.unit);
  if (above == nullptr && !heading.unit.empty()) name.unit = heading.unit;
  if (above != nullptr && below != nullptr && above != below &&
      below->dimension != Dimension::pure) {
    name.unit = fmt::format("{} or {}", above->name, below->name);
  }
  return name;
}

std::size_t find_column(const Table& table, std::string_view heading, const char* key) {
  const std::string wanted = folded(trimmed(heading));
  for (const bool with_unit : {true, false}) {
    for (std::size_t column = 0; column < table.columns(); ++column) {
      std::string text = folded(table.headings()[column].text.substr(0, longest_heading));
      if (!with_unit) take_unit(text);
      if (!text.empty() && trimmed(text) == wanted) return column;
    }
  }
  const double number = parse_number(wanted, '.').value_or(0);
  if (number >= 1 && number <= static_cast<double>(table.columns()) &&
      number == std::floor(number)) {
    return static_cast<std::size_t>(number) - 1;
  }
  refuse({table.name()}, key, "none of the {} columns is '{}'; {}", table.columns(),
         excerpt(heading), list_headings(table));
}

std::string label_of(const Table& table, std::size_t column) {
  const std::string& heading = table.headings()[column].text;
  return heading.empty() ? std::to_string(column + 1) : excerpt(heading);
}

std::string list_headings(const Table& table) {
  std::vector<std::string> texts = mapped(table.headings(), &Heading::text);
  std::erase(texts, "");
  if (texts.empty()) return "the table has no header";
  return fmt::format("its headings are '{}'", joined(mapped(texts, excerpt), "', '"));
}

}  // namespace clayplane
