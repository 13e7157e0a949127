#include "io/lab_data/measurements.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "clayplane/error.hpp"
#include "core/names.hpp"
#include "io/lab_data/quantities.hpp"

namespace clayplane {
namespace {

using Rows = std::vector<std::size_t>;
constexpr double gap = std::numeric_limits<double>::quiet_NaN();
/// No soil test comes near this, kPa.
constexpr double largest_stress = 1e7;

std::string_view key_of(Dimension dimension) {
  return dimension == Dimension::stress   ? "stress"
         : dimension == Dimension::strain ? "strain"
                                          : "e";
}

Rows select_rows(const Table& table, const DataSource& source) {
  Rows rows(table.rows());
  for (std::size_t row = 0; row < rows.size(); ++row) rows[row] = row;
  for (const auto& condition : source.where) {
    const std::string& value = condition.second;
    const std::size_t column = find_column(table, condition.first, "where");
    const std::optional<double> number = parse_number(value, '.');
    std::erase_if(rows, [&](std::size_t row) {
      return !same_word(table.cell(row, column), value) &&
             !(number && table.number(row, column) == number);
    });
    if (rows.empty()) {
      throw InputError("where", fmt::format("{}: no row has '{}' under '{}'", table.name(),
                                            excerpt(value), excerpt(condition.first)));
    }
  }
  return rows;
}

/// Null if the case gives none for this key.
const Unit* given_unit(const DataSource& source, std::string_view key, Dimension dimension) {
  const auto found = source.units.find(key);
  if (found == source.units.end()) return nullptr;
  const Unit* unit = find_unit(found->second);
  if (unit != nullptr && unit->dimension == Dimension::pure && dimension == Dimension::strain) {
    return find_unit("fraction");
  }
  if (unit != nullptr && unit->dimension == dimension) return unit;
  throw InputError("units", fmt::format("units: '{}' is no unit for {}; choose from: {}",
                                        excerpt(found->second), key, unit_choices(dimension)));
}

/// The case's unit for this very quantity, the file's, the case's for its kind, or that of
/// curves.csv. Null if none of them says.
const Unit* unit_of(const Match& match, const DataSource& source) {
  const Dimension dimension = match.quantity->dimension;
  if (const Unit* unit = given_unit(source, match.quantity->name, dimension)) return unit;
  const Unit* stated = find_unit(match.unit);
  if (stated != nullptr && stated->dimension == dimension) return stated;
  if (dimension == Dimension::pure) return find_unit("-");
  if (const Unit* unit = given_unit(source, key_of(dimension), dimension)) return unit;
  const bool dash = stated != nullptr && stated->dimension == Dimension::pure;
  const bool by_name = match.own_name && (match.unit.empty() || dash);
  if (dimension == Dimension::strain) return by_name || dash ? find_unit("fraction") : nullptr;
  return by_name ? find_unit("kPa") : nullptr;
}

std::string label_of(const Table& table, const Match& match) {
  const std::string& heading = table.headings()[match.column].text;
  return heading.empty() ? std::to_string(match.column + 1) : excerpt(heading);
}

/// One line in the case answers for all the columns. It offers the likeliest units.
[[noreturn]] void ask_for_units(const Table& table, std::span<const Match> matches) {
  std::string columns;
  std::map<Dimension, double> largest;
  for (const Match& match : matches) {
    columns += fmt::format("{}'{}'", columns.empty() ? "" : ", ", label_of(table, match));
    double& size = largest[match.quantity->dimension];
    for (std::size_t row = 0; row < table.rows(); ++row) {
      size = std::max(size, std::abs(table.number(row, match.column).value_or(0)));
    }
  }
  std::string choices;
  std::string line;
  for (const auto& [dimension, size] : largest) {
    const char* stress = size < 10 ? "MPa" : size < 2e4 ? "kPa" : "Pa";
    const char* strain = size < 0.6 ? "fraction" : "%";
    choices += fmt::format("\n  the {} reaches {:g}; choose from: {}", key_of(dimension), size,
                           unit_choices(dimension));
    line += fmt::format(R"({}{} = "{}")", line.empty() ? "" : ", ", key_of(dimension),
                        dimension == Dimension::stress ? stress : strain);
  }
  throw InputError("units", fmt::format("{}: the file gives no known unit for {}{}\ncheck this "
                                        "line and add it beside 'file':\n  units = {{ {} }}",
                                        table.name(), columns, choices, line));
}

void check_size(double value, const LabQuantity& quantity, const Unit& unit, const Table& table,
                std::size_t row, std::size_t column) {
  const bool strain = quantity.dimension == Dimension::strain;
  // Ring shear and simple shear can pass a shear strain of 1.
  const double limit = !strain ? largest_stress : quantity.name.starts_with("gamma") ? 2 : 1;
  if (std::abs(value) <= limit) return;
  const std::string start =
      fmt::format("{}: '{}'", table.place(row, column), excerpt(table.cell(row, column)));
  if (!strain || unit.factor != 1)
    throw InputError("file", start + " is too large for a soil test");
  throw InputError(
      "units", fmt::format("{} as a fraction is a strain of {:g} %; if the column is in percent, "
                           "add this line beside 'file':\n  units = {{ {} = \"%\" }}",
                           start, 100 * value, quantity.name));
}

/// Nothing if a cell needs the column's unit and there is none. A unit in a cell overrules it.
std::optional<MeasuredColumn> read_column(const Table& table, const Rows& rows, const Match& match,
                                          const Unit* column_unit) {
  const LabQuantity& quantity = *match.quantity;
  MeasuredColumn column{std::string(quantity.name)};
  column.values.reserve(rows.size());
  const Unit* unit = column_unit;
  for (const std::size_t row : rows) {
    const std::string_view cell = table.cell(row, match.column);
    const Amount amount = split_amount(cell);
    const std::optional<double> number = table.number(amount.number, row, match.column);
    if (!number && is_gap(cell)) {
      column.values.push_back(gap);
      continue;
    }
    if (!number || (amount.unit != nullptr && amount.unit->dimension != quantity.dimension)) {
      throw InputError("file",
                       fmt::format("{}: '{}' is not a number{}; correct it or empty the cell",
                                   table.place(row, match.column), excerpt(cell),
                                   is_numeric(cell) ? " like the others" : ""));
    }
    unit = amount.unit != nullptr ? amount.unit : column_unit;
    if (unit == nullptr) return std::nullopt;
    column.values.push_back(*number * unit->factor);
    check_size(column.values.back(), quantity, *unit, table, row, match.column);
  }
  column.origin = fmt::format("column '{}'", label_of(table, match));
  if (unit != nullptr && unit->dimension != Dimension::pure) {
    column.origin +=
        unit->name == "fraction" ? " as a fraction" : fmt::format(" in {}", unit->name);
  }
  return column;
}

struct Extremes {
  double low = 0;
  double high = 0;
};

/// Of the values and zero.
Extremes extremes_of(std::span<const double> values) {
  Extremes extremes;
  for (const double value : values) {
    extremes = {std::fmin(extremes.low, value), std::fmax(extremes.high, value)};
  }
  return extremes;
}

bool is_normal_stress(std::string_view name) { return name.starts_with("sigma") || name == "p"; }

void set_sign(MeasuredColumn& column, const Match& match, const DataSource& source,
              const std::string& file) {
  const std::string& name = column.name;
  const bool invariant = name == "q" || name == "eps_d" || name == "e" || name == "u";
  if (source.tension_positive && !invariant) {
    for (double& value : column.values) value = 0 - value;
    column.origin += ", with its sign changed";
  }
  if (match.has_datum) {
    const double datum = *std::find_if_not(column.values.begin(), column.values.end(),
                                           [](double value) { return std::isnan(value); });
    for (double& value : column.values) value -= datum;
    column.origin += ", less its first value";
  }
  const Extremes extremes = extremes_of(column.values);
  if (!is_normal_stress(name) || -extremes.low <= extremes.high) return;
  throw InputError("tension_positive",
                   fmt::format("{}: {} from {} is negative, but clay carries no tension; {}", file,
                               name, column.origin,
                               source.tension_positive
                                   ? "remove tension_positive, or leave that column out"
                                   : "if the file counts tension as positive, add this line beside "
                                     "'file':\n  tension_positive = true"));
}

/// Loggers fill the channels that they do not have with zeros.
bool holds_values(const MeasuredColumn& column) {
  return std::any_of(column.values.begin(), column.values.end(), [&](double value) {
    return column.name == "e" ? value > 0 : !std::isnan(value);
  });
}

/// Many laboratories write q for sigma_11 - sigma_33, which is negative in extension.
void rename_signed_q(Measurements& measurements) {
  const Extremes q = extremes_of(measurements["q"]);
  if (-q.low <= 0.1 * q.high || !measurements["deviator"].empty()) return;
  for (MeasuredColumn& column : measurements.columns) {
    if (column.name == "q") column.name = "deviator";
  }
}

}  // namespace

std::span<const double> Measurements::operator[](std::string_view name) const {
  for (const MeasuredColumn& column : columns) {
    if (column.name == name) return column.values;
  }
  return {};
}

Measurements measurements_of(const Table& table, const DataSource& source) {
  for (const auto& [key, unit] : source.units) {
    const bool kind = key == "stress" || key == "strain";
    given_unit(source, key,
               !kind             ? find_quantity(key, "units").dimension
               : key == "stress" ? Dimension::stress
                                 : Dimension::strain);
  }
  const std::vector<Match> matches = match_columns(table, source);
  const Rows rows = select_rows(table, source);
  Measurements measurements{.file = table.name()};
  std::vector<bool> used(table.columns());
  std::vector<Match> without_unit;
  for (const Match& match : matches) {
    std::optional<MeasuredColumn> column = read_column(table, rows, match, unit_of(match, source));
    if (!column) without_unit.push_back(match);
    if (!column || !holds_values(*column)) continue;
    set_sign(*column, match, source, table.name());
    measurements.columns.push_back(std::move(*column));
    used[match.column] = true;
  }
  if (!without_unit.empty()) ask_for_units(table, without_unit);
  if (measurements.columns.empty()) {
    throw InputError("file", table.name() + ": the columns of stress and strain hold no numbers");
  }
  rename_signed_q(measurements);
  for (const std::size_t row : rows) measurements.lines.push_back(table.line(row));
  for (std::size_t column = 0; column < table.columns(); ++column) {
    const std::string& heading = table.headings()[column].text;
    if (!used[column] && !heading.empty()) measurements.unused.push_back(heading);
  }
  return measurements;
}

Measurements read_measurements(const DataSource& source) {
  return measurements_of(read_table(source.file, source.table), source);
}

std::string describe(const Measurements& measurements) {
  const std::size_t rows = measurements.lines.size();
  std::string text = fmt::format("{}: {} row{}\n", measurements.file, rows, rows == 1 ? "" : "s");
  for (const MeasuredColumn& column : measurements.columns) {
    text += fmt::format("  {} from {}\n", column.name, column.origin);
  }
  return text;
}

void complete_axisymmetric(Measurements& measurements) {
  const auto differ = [&](const char* second, const char* third) {
    const std::span<const double> a = measurements[second];
    const std::span<const double> b = measurements[third];
    const Extremes extremes = extremes_of(b);
    const auto alike = [&](double x, double y) {
      return !(std::abs(x - y) > 0.01 * (extremes.high - extremes.low));
    };
    return !a.empty() && !b.empty() && !std::equal(a.begin(), a.end(), b.begin(), alike);
  };
  // name = a x + b y, unless it is there already.
  const auto derive = [&](const char* name, double a, const char* x, double b, const char* y) {
    const std::span<const double> xs = measurements[x];
    const std::span<const double> ys = measurements[y];
    if (!measurements[name].empty() || xs.empty() || ys.empty()) return;
    MeasuredColumn column{name, {}, fmt::format("{} and {}", x, y)};
    for (std::size_t i = 0; i < xs.size(); ++i) column.values.push_back(a * xs[i] + b * ys[i]);
    measurements.columns.push_back(std::move(column));
  };
  derive("deviator", 1, "sigma_11", -1, "sigma_33");
  if (!differ("sigma_22", "sigma_33")) derive("p", 1, "sigma_33", 1.0 / 3, "deviator");
  if (differ("eps_22", "eps_33")) return;
  derive("eps_v", 1, "eps_11", 2, "eps_33");
  derive("eps_11", 1, "eps_v", -2, "eps_33");
}

}  // namespace clayplane
