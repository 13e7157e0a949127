#include "io/lab_data/strengths.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "clayplane/error.hpp"
#include "core/names.hpp"
#include "io/lab_data/cells.hpp"
#include "io/lab_data/headings.hpp"
#include "io/lab_data/quantities.hpp"

namespace clayplane {
namespace {

/// What a column of such a table can give.
struct StrengthKey {
  std::string_view name;
  std::string_view unit;  ///< that of the case
  /// Its usual names as ColumnName::key has them, each between bars.
  std::string_view names;

  [[nodiscard]] bool is_strength() const { return name == "qu" || name == "su"; }
};

std::vector<StrengthKey> strength_keys(const ParameterTable& parameters) {
  std::vector<StrengthKey> keys{
      {"qu", "kPa",
       "|qu|ucs|unconfinedstrength|unconfinedcompressivestrength|unconfinedcompressionstrength|"
       "unconfinedcompressivestrengthqu|measuredqu|"},
      {"su", "kPa",
       "|su|cu|undrainedstrength|undrainedshearstrength|undrainedshearstrengthsu|measuredsu|"},
      {"name", "",
       "|name|specimen|specimenid|specimenno|sample|sampleid|sampleno|id|label|mix|test|"},
      {"p", "kPa", "|p|p0|suction|consolidationpressure|"},
      {"sigma_11", "kPa", "|sigma11|sigmav|sigmav0|verticalstress|"},
      {"k0", "", "|k0|"},
      {"pc", "kPa", "|pc|preconsolidationpressure|"},
      {"ocr", "", "|ocr|"},
      {"void_ratio", "", "|voidratio|initialvoidratio|"},
  };
  // A heading such as D or m is more likely a diameter or a mass than a parameter.
  for (const ParameterInfo& info : parameters) {
    if (info.kind == ParameterKind::choice ||
        std::ranges::count(keys, info.name, &StrengthKey::name) > 0)
      continue;
    if (info.kind == ParameterKind::direction) {
      keys.push_back({info.name, "degrees", "|bedding|beddingangle|"});
    } else {
      const bool is_cement = info.role == ParameterRole::cement_content;
      keys.push_back(
          {info.name, info.unit,
           is_cement ? "|cement|cementcontent|cementratio|aw|binder|bindercontent|" : ""});
    }
  }
  return keys;
}

struct StrengthColumn {
  StrengthKey key;
  std::size_t column = 0;
  std::string unit;  ///< as the case or the heading has it
};

std::vector<std::size_t> columns_named(const Table& table, const StrengthKey& key) {
  std::vector<std::size_t> found;
  for (std::size_t column = 0; column < table.columns(); ++column) {
    const ColumnName name = name_of(table.headings()[column]);
    if (!name.total && listed(key.names, name.key)) found.push_back(column);
  }
  return found;
}

void check_keys_are_known(const DataSource& source, const std::vector<StrengthKey>& keys) {
  const std::vector<std::string_view> names = names_of(keys);
  for (const auto& [given, field] :
       {std::pair{&source.columns, "columns"}, {&source.units, "units"}}) {
    for (const auto& [name, value] : *given) {
      if (std::ranges::count(names, name) > 0 || (given == &source.units && name == "stress"))
        continue;
      refuse({field}, field, "{}", unknown_name("key", name, names));
    }
  }
}

std::string unit_for(const DataSource& source, const StrengthKey& key, const Heading& heading) {
  if (const auto own = source.units.find(key.name); own != source.units.end()) return own->second;
  const std::string stated = name_of(heading).unit;
  const auto common = source.units.find("stress");
  if (stated.empty() && key.unit == "kPa" && common != source.units.end()) return common->second;
  // Under its name in a case, a stress has its unit there.
  return stated.empty() && key.unit == "kPa" && heading.text == key.name ? "kPa" : stated;
}

std::vector<StrengthColumn> strength_columns(const Table& table, const DataSource& source,
                                             const ParameterTable& parameters) {
  const std::vector<StrengthKey> keys = strength_keys(parameters);
  check_keys_are_known(source, keys);
  std::vector<std::size_t> named;
  for (const auto& [key, heading] : source.columns) {
    if (!heading.empty()) named.push_back(find_column(table, heading, "columns"));
  }
  std::vector<StrengthColumn> columns;
  for (const StrengthKey& key : keys) {
    std::vector<std::size_t> found;
    if (const auto given = source.columns.find(key.name); given == source.columns.end()) {
      found = columns_named(table, key);
      std::erase_if(found,
                    [&](std::size_t column) { return std::ranges::count(named, column) > 0; });
    } else if (!given->second.empty()) {
      found = {find_column(table, given->second, "columns")};
    }
    if (found.size() > 1 && key.name != "name") {
      refuse({table.name()}, "file",
             "the columns '{0}' and '{1}' could both be {2}; choose one with a line such as "
             "columns = {{ {2} = {3} }}",
             excerpt(table.headings()[found[0]].text), excerpt(table.headings()[found[1]].text),
             key.name, found[0] + 1);
    }
    if (!found.empty())
      columns.push_back({key, found[0], unit_for(source, key, table.headings()[found[0]])});
  }
  const auto strengths =
      std::ranges::count_if(columns, &StrengthKey::is_strength, &StrengthColumn::key);
  if (strengths != 1) {
    refuse({table.name()}, "file", "{}",
           strengths == 0 ? "no column is named as a strength; name it in a line "
                            "such as columns = { qu = \"its heading\" }, or su"
                          : "there is a column of qu and one of su; leave one out "
                            "with a line such as columns = { su = \"\" }");
  }
  return columns;
}

/// From a unit to that of the case. Nothing if it is none for that key.
std::optional<double> factor_to_key(const StrengthKey& key, std::string_view text) {
  const Unit* unit = find_unit(text);
  const Dimension dimension = unit != nullptr ? unit->dimension : Dimension::other;
  if (key.unit == "kPa")
    return dimension == Dimension::stress ? std::optional(unit->factor) : std::nullopt;
  if (key.unit == "%" && dimension == Dimension::strain) return unit->factor / 0.01;
  const bool degrees = key.unit == "degrees" && (text == "°" || same_word(text, "deg"));
  const bool pure = key.unit.empty() && dimension == Dimension::pure;
  if (text.empty() || degrees || pure || same_word(text, key.unit)) return 1;
  return std::nullopt;
}

double value_in(const Table& table, std::size_t row, const StrengthColumn& taken) {
  const std::string_view cell = table.cell(row, taken.column);
  const Amount amount = split_amount(cell);
  const std::optional<double> number = table.number(amount.number, row, taken.column);
  const std::string place = table.place(row, taken.column);
  if (!number) {
    throw InputError(
        "file",
        fmt::format("{} {}, but each strength needs a number for {}; mend the row, or leave it out "
                    "with where",
                    place, cell.empty() ? "is empty" : fmt::format("holds '{}'", excerpt(cell)),
                    taken.key.name));
  }
  const std::string_view unit = amount.unit != nullptr ? trimmed(cell.substr(amount.number.size()))
                                                       : std::string_view(taken.unit);
  if (const std::optional<double> factor = factor_to_key(taken.key, unit)) return *factor * *number;
  const std::string_view wanted = taken.key.unit.empty() ? "-" : taken.key.unit;
  if (unit.empty()) {
    throw InputError(
        "file", fmt::format("{} has no unit; give it in a line such as units = {{ {} = \"{}\" }}",
                            place, taken.key.name, wanted));
  }
  throw InputError("file", fmt::format("{} is in '{}', which cannot be turned into {} for {}",
                                       place, excerpt(unit), wanted, taken.key.name));
}

/// Nobody tests only mixes of under 1 %, but spreadsheets store 10 % as 0.1.
void check_percentages(const Table& table, const StrengthColumn& taken,
                       std::span<const std::size_t> rows) {
  if (taken.key.unit != "%" || !taken.unit.empty()) return;
  double largest = 0;
  for (const std::size_t row : rows)
    largest = std::max(largest, table.number(row, taken.column).value_or(0));
  if (largest == 0 || largest > 1) return;
  refuse({table.name()}, "file",
         "column '{}' has no unit and no value above 1; add the line units = {{ {} = \"fraction\" "
         "}}, or \"%\"",
         excerpt(table.headings()[taken.column].text), taken.key.name);
}

void describe_columns(const Table& table, std::span<const StrengthColumn> columns,
                      const DataSource& source, StrengthTable& strengths) {
  for (const StrengthColumn& taken : columns) {
    const Unit* known = find_unit(taken.unit);
    const std::string_view unit =
        known != nullptr && !known->name.empty() ? known->name : taken.key.unit;
    strengths.origin += fmt::format("\n  {} from column '{}'{}{}", taken.key.name,
                                    excerpt(table.headings()[taken.column].text),
                                    unit.empty() ? "" : " in ", excerpt(unit));
  }
  const auto unit_of = [](const StrengthColumn& taken) { return taken.key.unit; };
  const bool has_cement = source.columns.contains("cement") || find_item(columns, "%", unit_of);
  const char* before = "\n  not used: ";
  for (std::size_t column = 0; column < table.columns(); ++column) {
    const std::string& heading = table.headings()[column].text;
    if (heading.empty() || std::ranges::count(columns, column, &StrengthColumn::column) > 0)
      continue;
    strengths.origin += std::exchange(before, ", ") + excerpt(heading);
    if (!has_cement && folded(heading).find("cement") != npos) {
      strengths.warnings.push_back(
          about({table.name()},
                "column '{}' is not used, so all rows have one material; for a model with cement, "
                "name its content in percent in a line such as columns = {{ cement = {} }}",
                excerpt(heading), column + 1));
    }
  }
}

std::vector<bool> rows_kept_out(const Table& table, DataSource source, const KeptOut& kept_out) {
  std::vector<bool> kept(table.rows());
  for (const auto& [heading, value] : kept_out) {
    source.where = {{heading, value}};
    try {
      for (const std::size_t row : select_rows(table, source)) kept[row] = true;
    } catch (const InputError& error) {
      throw InputError("validation", error.what());
    }
  }
  return kept;
}

}  // namespace

StrengthTable read_strengths(const DataSource& source, const ParameterTable& parameters,
                             const KeptOut& kept_out, std::size_t room) {
  const Table table = read_table(source.file, source.table);
  const std::vector<StrengthColumn> columns = strength_columns(table, source, parameters);
  std::vector<std::size_t> rows = select_rows(table, source);
  const std::size_t strength = columns[0].column;
  const std::size_t gaps =
      std::erase_if(rows, [&](std::size_t row) { return is_gap(table.cell(row, strength)); });
  if (rows.empty()) refuse({table.name()}, "file", "no row has a strength");
  if (rows.size() > room) {
    refuse({table.name()}, "file",
           "{} strengths are more than the {} that this case has room for; choose some with where",
           rows.size(), room);
  }

  StrengthTable strengths{.file = table.name(),
                          .origin = about({table.name()}, "{} strengths", rows.size())};
  describe_columns(table, columns, source, strengths);
  if (gaps > 0) {
    strengths.warnings.push_back(about({table.name()},
                                       "rows without a strength are left out, {} of {}", gaps,
                                       gaps + rows.size()));
  }
  for (const StrengthColumn& taken : columns) check_percentages(table, taken, rows);
  const std::vector<bool> kept = rows_kept_out(table, source, kept_out);
  for (const std::size_t row : rows) {
    StrengthRow& read =
        strengths.rows.emplace_back(StrengthRow{.line = table.line(row), .validation = kept[row]});
    for (const StrengthColumn& taken : columns) {
      if (taken.key.name == "name") {
        read.name = table.cell(row, taken.column);
      } else {
        read.values.emplace(taken.key.name, value_in(table, row, taken));
      }
    }
  }
  return strengths;
}

}  // namespace clayplane
