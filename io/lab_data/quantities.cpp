#include "io/lab_data/quantities.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "clayplane/error.hpp"
#include "core/names.hpp"

namespace clayplane {
namespace {

constexpr Dimension stress = Dimension::stress;
constexpr Dimension strain = Dimension::strain;

constexpr std::array<LabQuantity, 19> known_quantities{{
    {"eps_11", strain,
     "|eps1|epsa|epsax|epsaxial|axialstrain|strainaxial|axstrain|verticalstrain|strainvertical|",
     "|strain|eps|ea|e1|e11|"},
    {"eps_22", strain, "|eps2|", "|e22|"},
    {"eps_33", strain, "|eps3|epsr|epsh|epsradial|radialstrain|lateralstrain|horizontalstrain|",
     "|er|e3|e33|"},
    {"gamma_12", strain, "|gamma|", ""},
    {"gamma_13", strain, "", ""},
    {"gamma_23", strain, "", ""},
    {"sigma_11", stress,
     "|sigma1|sigmaa|sigmav|sig1|siga|sigv|axialstress|verticalstress|stressaxial|stressvertical|"
     "verticalpressure|consincf|",
     "|stress|sigma|normalstress|appliedstress|appliedpressure|pressure|load|s1|s11|"},
    {"sigma_22", stress, "|sigma2|sig2|", "|s22|"},
    {"sigma_33", stress,
     "|sigma3|sigmar|sigmah|sig3|sigr|sigh|radialstress|lateralstress|horizontalstress|",
     "|s3|s33|"},
    {"tau_12", stress, "|tau|shearstress|", ""},
    {"tau_13", stress, "", ""},
    {"tau_23", stress, "", ""},
    {"p", stress, "|meanstress|meanpressure|meannormalstress|cambridgep|pmean|sigmam|", ""},
    {"q", stress, "|cambridgeq|", ""},
    {"deviator", stress,
     "|deviatorstress|deviatoricstress|devstress|stressdifference|sigma1sigma3|sigmad|", ""},
    {"eps_v", strain, "|epsvol|volumetricstrain|volumestrain|volstrain|strainvolumetric|",
     "|ev|evol|epsp|"},
    {"eps_d", strain, "|epsq|epss|deviatoricstrain|deviatorstrain|shearstrain|", ""},
    {"e", Dimension::pure, "|voidratio|voidsratio|consince|", ""},
    {"u", stress,
     "|du|deltau|excessu|uexcess|excesspwp|excessporepressure|excessporewaterpressure|"
     "porepressurechange|",
     "|porepressure|porewaterpressure|pwp|"},
}};

struct Name {
  std::string key;  ///< in the form of LabQuantity::names
  std::string unit;
  bool effective = false;
};

bool erase_all(std::string& text, std::string_view part, std::string_view instead = "") {
  bool found = false;
  for (std::size_t at = 0; (at = text.find(part, at)) != npos; at += instead.size()) {
    text.replace(at, part.size(), instead);
    found = true;
  }
  return found;
}

/// Takes the unit off the end of "q (kPa)", "q [kPa]", "q_kPa", "q / kPa" or "strain%".
std::string take_unit(std::string& text) {
  const auto cut = [&](std::size_t name_end, std::size_t from, std::size_t count) {
    std::string unit(trimmed(std::string_view(text).substr(from, count)));
    text.resize(name_end);
    return unit;
  };
  if (const std::size_t open = text.find_last_of("([");
      open != npos && open > 0 && (text.back() == ')' || text.back() == ']')) {
    return cut(open, open + 1, text.size() - open - 2);
  }
  for (std::size_t at = 1; at < text.size(); ++at) {
    const bool parted = std::string_view(" _/,:").find(text[at - 1]) != npos || text[at] == '%';
    std::string rest = text.substr(at);
    erase_all(rest, "_");
    const Unit* unit = parted ? find_unit(rest) : nullptr;
    if (unit == nullptr || unit->dimension == Dimension::other) continue;
    text.resize(text.substr(0, at).ends_with(" in ") ? at - 4 : at);
    return rest;
  }
  return "";
}

Name name_of(std::string_view heading) {
  Name name{folded(heading.substr(0, 200))};
  if (name.key.empty()) return name;
  name.unit = take_unit(name.key);
  for (const std::string_view mark : {"effective", "eff", "prime", "'"}) {
    name.effective = erase_all(name.key, mark) || name.effective;
  }
  erase_all(name.key, "epsilon", "eps");
  std::erase_if(name.key,
                [](char c) { return c >= 0 && (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  return name;
}

std::vector<Name> names_in(const Table& table) {
  std::vector<Name> names;
  for (const Heading& heading : table.headings()) {
    Name& name = names.emplace_back(name_of(heading.text));
    const Unit* above = find_unit(name.unit);
    const Unit* below = find_unit(heading.unit);
    if (above == nullptr && !heading.unit.empty()) name.unit = heading.unit;
    if (above != nullptr && below != nullptr && above != below &&
        above->dimension == below->dimension) {
      name.unit = fmt::format("{} or {}", above->name, below->name);
    }
  }
  return names;
}

bool listed(std::string_view list, const std::string& key) {
  return list.find("|" + key + "|") != npos;
}

bool is_own_name(const LabQuantity& quantity, const Name& name) {
  std::string own(quantity.name);
  erase_all(own, "_");
  return name.key == own;
}

/// 0 if the column cannot hold the quantity; the best name has the highest rank.
int rank(const LabQuantity& quantity, const Name& name, bool pore_pressure) {
  const Unit* unit = find_unit(name.unit);
  if (unit != nullptr && unit->dimension != quantity.dimension &&
      unit->dimension != Dimension::pure) {
    return 0;
  }
  const int bonus = name.effective ? 1 : 0;
  if (is_own_name(quantity, name)) return name.effective ? 7 : 5;
  // Beside a pore pressure, a normal stress that is not called effective may well be total.
  const bool normal = quantity.name.starts_with("sigma") || quantity.name == "p";
  if (normal && pore_pressure && !name.effective) return 0;
  if (listed(quantity.names, name.key)) return 4 + 2 * bonus;
  const bool void_ratio = quantity.name == "e" && name.key.find("voidratio") != npos;
  return listed(quantity.vague_names, name.key) || void_ratio ? 1 + bonus : 0;
}

bool same_values(const Table& table, std::size_t a, std::size_t b) {
  double largest = 0;
  double difference = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const double x = table.number(row, a).value_or(0);
    largest = std::max(largest, std::abs(x));
    difference = std::max(difference, std::abs(x - table.number(row, b).value_or(0)));
  }
  return difference <= 0.01 * largest;
}

/// Renames Sx, EYY and the like by the specimen's axes. Its own axis is the one that differs from
/// the other two. Returns false if the values do not show it.
bool name_axes(const Table& table, std::vector<Name>& names) {
  const auto column = [&](std::string_view kind, char axis) -> std::optional<std::size_t> {
    for (std::size_t i = 0; i < names.size(); ++i) {
      const std::string& key = names[i].key;
      const std::size_t end = key.find(axis);
      if (end != npos && key.size() <= end + 2 && key.back() == axis &&
          listed(kind, key.substr(0, end))) {
        return i;
      }
    }
    return std::nullopt;
  };
  constexpr std::array<std::string_view, 2> kinds{"|e|eps|strain|", "|s|sig|sigma|stress|"};
  std::array<std::vector<std::size_t>, 2> found;
  for (std::size_t kind = 0; kind < 2; ++kind) {
    for (const char axis : {'x', 'y', 'z'}) {
      if (const auto at = column(kinds[kind], axis)) found[kind].push_back(*at);
    }
    if (found[kind].size() != 3) found[kind].clear();
  }
  for (const std::size_t axis : {2, 1, 0}) {
    const auto symmetric = [&](const std::vector<std::size_t>& at) {
      return at.empty() || same_values(table, at[(axis + 1) % 3], at[(axis + 2) % 3]);
    };
    if (!symmetric(found[0]) || !symmetric(found[1])) continue;
    for (std::size_t kind = 0; kind < 2; ++kind) {
      for (std::size_t i = 0; i < found[kind].size(); ++i) {
        names[found[kind][(axis + i) % 3]].key =
            fmt::format("{}{}", kind == 0 ? "eps" : "sigma", i + 1);
      }
    }
    return true;
  }
  return false;
}

std::string list_headings(const Table& table) {
  std::string list;
  for (const Heading& heading : table.headings()) {
    if (!heading.text.empty())
      list += fmt::format("{}'{}'", list.empty() ? "" : ", ", excerpt(heading.text));
  }
  return list.empty() ? "the table has no header" : "its headings are " + list;
}

/// The one free column whose name suits the quantity best.
std::optional<std::size_t> best_column(const Table& table, const std::vector<Name>& names,
                                       const LabQuantity& quantity, bool pore_pressure) {
  std::vector<std::size_t> best;
  int best_rank = 1;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const int own_rank = rank(quantity, names[column], pore_pressure);
    if (own_rank > best_rank) best.clear();
    if (own_rank >= best_rank) best.push_back(column);
    best_rank = std::max(best_rank, own_rank);
  }
  if (best.size() <= 1) return best.empty() ? std::nullopt : std::optional(best[0]);
  std::string choices;
  for (const std::size_t column : best) {
    choices += fmt::format("\n  columns = {{ {} = {} }}  # {}", quantity.name, column + 1,
                           excerpt(table.headings()[column].text));
  }
  throw InputError(
      "columns",
      fmt::format("{}: {} columns could hold {}; add one of these lines beside 'file':{}",
                  table.name(), best.size(), quantity.name, choices));
}

}  // namespace

std::span<const LabQuantity> quantities() { return known_quantities; }

const LabQuantity& find_quantity(std::string_view name, std::string_view key) {
  for (const LabQuantity& quantity : known_quantities) {
    if (quantity.name == name) return quantity;
  }
  throw InputError(
      std::string(key),
      fmt::format("{}: {}", key, unknown_name("quantity", name, names_of(known_quantities))));
}

std::size_t find_column(const Table& table, std::string_view heading, const char* key) {
  const std::string wanted = folded(trimmed(heading));
  for (const bool with_unit : {true, false}) {
    for (std::size_t column = 0; column < table.columns(); ++column) {
      std::string text = folded(table.headings()[column].text.substr(0, 200));
      if (!with_unit && !text.empty()) take_unit(text);
      if (!text.empty() && trimmed(text) == wanted) return column;
    }
  }
  const double number = parse_number(wanted, '.').value_or(0);
  if (number >= 1 && number <= static_cast<double>(table.columns()) &&
      number == std::floor(number)) {
    return static_cast<std::size_t>(number) - 1;
  }
  throw InputError(key, fmt::format("{}: npos of the {} columns is '{}'; {}", table.name(),
                                    table.columns(), excerpt(heading), list_headings(table)));
}

std::vector<Match> match_columns(const Table& table, const DataSource& source) {
  std::vector<Name> names = names_in(table);
  if (!name_axes(table, names) && source.columns.empty()) {
    throw InputError(
        "columns",
        fmt::format("{}: the values do not show whether x, y or z is the specimen's axis; add a "
                    "line such as "
                    "columns = {{ eps_11 = \"Ez\", sigma_11 = \"Sz\" }} beside 'file'; {}",
                    table.name(), list_headings(table)));
  }
  const auto any_column = [&](std::string_view quantity) {
    return std::any_of(names.begin(), names.end(), [&](const Name& name) {
      return rank(find_quantity(quantity, ""), name, false) > 0;
    });
  };
  const bool pore_pressure = any_column("u");
  if (any_column("tau_12")) {  // simple shear, where the shear strain is not the invariant
    for (Name& name : names) name.key = name.key == "shearstrain" ? "gamma" : name.key;
  }

  std::vector<Match> matches;
  for (const auto& [name, heading] : source.columns) {
    const LabQuantity& quantity = find_quantity(name, "columns");
    if (heading.empty()) continue;
    const std::size_t column = find_column(table, heading, "columns");
    matches.push_back(
        {&quantity, column, names[column].unit, is_own_name(quantity, names[column])});
    names[column].key.clear();
  }
  for (const LabQuantity& quantity : known_quantities) {
    if (source.columns.contains(quantity.name)) continue;
    if (const auto column = best_column(table, names, quantity, pore_pressure)) {
      const Name& name = names[*column];
      matches.push_back({&quantity, *column, name.unit, is_own_name(quantity, name),
                         quantity.name == "u" && listed(quantity.vague_names, name.key)});
    }
  }
  if (matches.empty()) {
    throw InputError(
        "columns",
        fmt::format(
            "{}: no column has the name of a stress, a strain or the void ratio; {}. Name them, by "
            "heading or by "
            "number, in a line such as columns = {{ eps_11 = 1, deviator = 2 }} beside 'file'",
            table.name(), list_headings(table)));
  }
  std::sort(matches.begin(), matches.end(),
            [](const Match& a, const Match& b) { return a.quantity < b.quantity; });
  return matches;
}

}  // namespace clayplane
