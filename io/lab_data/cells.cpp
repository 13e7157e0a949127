#include "io/lab_data/cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "core/lists.hpp"
#include "core/names.hpp"
#include "io/text/text.hpp"

namespace clayplane {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t longest_number = 64;
constexpr std::size_t longest_unit = 24;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view take_digits(std::string_view& text) {
  const std::size_t count = std::find_if_not(text.begin(), text.end(), is_digit) - text.begin();
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

bool take_group_mark(std::string_view& text, char decimal) {
  return take(text, decimal == '.' ? "," : ".") || take(text, " ") || take(text, "'") ||
         take(text, "\u00A0") || take(text, "\u202F");
}

std::optional<double> parse_plain(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  const bool whole = error == std::errc() && end == text.data() + text.size();
  return whole && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

// The first spelling of each unit is the one that messages show.
struct Spellings {
  Unit unit;
  std::string_view others;  ///< folded, each between bars
};
constexpr std::array known_units{
    Spellings{{"kPa", Dimension::stress, 1}, "|kpa|kn/m2|knm2|knm-2|kn/sqm|кПа|"},
    Spellings{{"MPa", Dimension::stress, 1e3}, "|mpa|mn/m2|n/mm2|МПа|"},
    Spellings{{"Pa", Dimension::stress, 1e-3}, "|pa|n/m2|"},
    Spellings{{"kgf/cm2", Dimension::stress, 98.0665}, "|kgf/cm2|kg/cm2|kgfcm2|kp/cm2|ksc|"},
    Spellings{{"tf/m2", Dimension::stress, 9.80665}, "|tf/m2|t/m2|"},
    Spellings{{"bar", Dimension::stress, 100}, "|bar|"},
    Spellings{{"psi", Dimension::stress, 6.894757293168}, "|psi|lb/in2|lbf/in2|"},
    Spellings{{"psf", Dimension::stress, 0.04788025898}, "|psf|lb/ft2|lbf/ft2|"},
    Spellings{{"ksf", Dimension::stress, 47.88025898}, "|ksf|"},
    Spellings{{"tsf", Dimension::stress, 95.76051796}, "|tsf|"},
    Spellings{{"%", Dimension::strain, 1e-2}, "|%|pct|perc|percent|percentage|"},
    Spellings{{"fraction", Dimension::strain, 1}, "|fraction|frac|decimal|mm/mm|m/m|in/in|"},
    Spellings{{"permille", Dimension::strain, 1e-3}, "|permille|‰|mm/m|"},
    Spellings{{"microstrain", Dimension::strain, 1e-6}, "|microstrain|mueps|mum/m|"},
    Spellings{{"-", Dimension::pure, 1}, "|-|--|/|none|unitless|dimensionless|"},
    Spellings{{"N", Dimension::force, 1}, "|n|newton|newtons|Н|"},
    Spellings{{"kN", Dimension::force, 1e3}, "|kn|кН|"},
    Spellings{{"daN", Dimension::force, 10}, "|dan|"},
    Spellings{{"kgf", Dimension::force, 9.80665}, "|kgf|kg|kp|"},
    Spellings{{"lbf", Dimension::force, 4.4482216152605}, "|lbf|lb|lbs|"},
    Spellings{{"kip", Dimension::force, 4448.2216152605}, "|kip|kips|"},
    Spellings{{"mm", Dimension::length, 1}, "|mm|мм|"},
    Spellings{{"cm", Dimension::length, 10}, "|cm|"},
    Spellings{{"m", Dimension::length, 1e3}, "|m|"},
    Spellings{{"um", Dimension::length, 1e-3}, "|um|mum|micron|microns|"},
    Spellings{{"in", Dimension::length, 25.4}, "|in|inch|inches|"},
    Spellings{{"cm3", Dimension::volume, 1e3}, "|cm3|cc|ml|ccm|см3|"},
    Spellings{{"mm3", Dimension::volume, 1}, "|mm3|"},
    Spellings{{"m3", Dimension::volume, 1e9}, "|m3|"},
    Spellings{{"in3", Dimension::volume, 16387.064}, "|in3|"},
    Spellings{
        {"", Dimension::other, 1},
        "|s|sec|secs|ms|min|mins|h|hr|hrs|days|hz|g|mm2|cm2|m2|c|degc|deg|v|mv|volt|volts|div|"
        "divs|%/min|%/h|%/hr|mm/min|m/s|m2/yr|m2/mn|kn/m|kn/m3|g/cm3|kg/m3|mg/m3|kpa/min|"},
};

}  // namespace

std::optional<double> parse_number(std::string_view text, char decimal) {
  if (text.empty() || text.size() > longest_number) return std::nullopt;
  if (decimal == '.' || text.find('.') == npos) {
    if (const std::optional<double> value = parse_plain(text)) return value;
  }
  std::string plain;
  if (take(text, "-") || take(text, "\u2212") || take(text, "\u2013")) {
    plain = "-";
  } else {
    take(text, "+");
  }
  const std::string_view head = take_digits(text);
  plain += head;
  const bool may_be_grouped = !head.empty() && head.size() <= 3 && head[0] != '0';
  while (may_be_grouped && take_group_mark(text, decimal)) {
    const std::string_view group = take_digits(text);
    if (group.size() != 3) return std::nullopt;
    plain += group;
  }
  if (take(text, {&decimal, 1})) plain.append(".").append(take_digits(text));
  // Fortran writes its exponents with a D.
  if (take(text, "e") || take(text, "E") || take(text, "D")) {
    plain.append(take(text, "\u2212") ? "e-" : "e").append(text);
  } else if (!text.empty()) {
    return std::nullopt;
  }
  return parse_plain(plain);
}

const Unit* find_unit(std::string_view text) {
  if (text.empty() || text.size() > longest_unit) return nullptr;
  std::string key = folded(text);
  std::erase_if(key, [](char c) { return "()[] ^|"sv.find(c) != npos; });
  key = "|" + key + "|";
  for (const Spellings& spellings : known_units) {
    if (spellings.others.find(key) != npos) return &spellings.unit;
  }
  return nullptr;
}

std::string ScaledUnit::text() const {
  const std::string_view name = unit->name;
  if (std::abs(times) == 1) return fmt::format("{}{}", times < 0 ? "-" : "", name);
  return fmt::format("{} {}", times, name);
}

ScaledUnit find_scaled_unit(std::string_view text) {
  if (const Unit* unit = find_unit(text); unit != nullptr || text.size() > longest_number) {
    return {unit};
  }
  std::string plain = folded(text);
  std::erase_if(plain, [](char c) { return "()[] x*"sv.find(c) != npos; });
  std::replace(plain.begin(), plain.end(), ',', '.');
  std::string_view rest = plain;
  const double sign = take(rest, "-") ? -1 : 1;
  const bool power = take(rest, "10^") || (rest.starts_with("10-") && take(rest, "10"));
  double number = 1;
  rest.remove_prefix(std::from_chars(rest.begin(), rest.end(), number).ptr - rest.begin());
  const double times = power ? std::pow(10.0, number) : number;
  if (std::isnan(times) || times < 1e-12 || times > 1e12) return {};
  return {find_unit(rest), sign * times};
}

std::string unit_choices(Dimension dimension) {
  std::vector<std::string_view> names;
  for (const auto& [unit, others] : known_units) {
    if (unit.dimension == dimension) names.push_back(unit.name);
  }
  return joined(names, ", ");
}

Amount split_amount(std::string_view cell) {
  if (cell.empty() || (is_digit(cell.back()) && cell.find('/') == npos)) {
    return {cell};
  }
  const std::size_t start = cell.find_first_not_of("0123456789+-.,eE \u2212\u00A0");
  const Unit* unit = start == 0 || start >= cell.size() ? nullptr : find_unit(cell.substr(start));
  return unit != nullptr ? Amount{trimmed(cell.substr(0, start)), unit} : Amount{cell};
}

bool is_numeric(std::string_view cell) {
  const std::string_view number = split_amount(cell).number;
  return parse_number(number, '.') || parse_number(number, ',');
}

bool is_gap(std::string_view cell) {
  constexpr std::array marks{""sv,   "-"sv,   "--"sv,   "nan"sv,  "-nan"sv,
                             "na"sv, "n/a"sv, "#n/a"sv, "null"sv, "\u2013"sv};
  return std::ranges::any_of(marks, [&](std::string_view mark) { return same_word(cell, mark); });
}

std::string folded(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 29> spellings{
      {{"ε", "eps"},    {"ϵ", "eps"},   {"σ", "sigma"},  {"τ", "tau"},   {"γ", "gamma"},
       {"Δ", "delta"},  {"∆", "delta"}, {"µ", "mu"},     {"μ", "mu"},    {"′", "'"},
       {"’", "'"},      {"´", "'"},     {"²", "2"},      {"³", "3"},     {"₁", "1"},
       {"₂", "2"},      {"₃", "3"},     {"（", "("},     {"）", ")"},    {"％", "%"},
       {"\u00A0", " "}, {"°", ""},      {"×", "*"},      {"ʹ", "'"},     {"ᵥ", "v"},
       {"ₐ", "a"},      {"ᵣ", "r"},     {"\u2013", "-"}, {"\u2212", "-"}}};
  std::string plain(text);
  for (char& c : plain) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  if (std::ranges::all_of(plain, [](unsigned char c) { return c < 0x80; })) return plain;
  for (const auto& [sign, spelling] : spellings) replace_all(plain, sign, spelling);
  return plain;
}

}  // namespace clayplane
