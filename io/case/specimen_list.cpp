// A file with a row for each specimen and a column for each key.
#include <fmt/core.h>

#include <algorithm>

#include "core/names.hpp"
#include "integration/kernels/registry.hpp"
#include "io/case/vary.hpp"

namespace clayplane {
namespace {

bool is_among(std::string_view word, std::initializer_list<std::string_view> names) {
  return std::find(names.begin(), names.end(), word) != names.end();
}

/// The parameter that a heading means. M and m are both in use, so the case's own model decides.
const ParameterInfo* parameter_for(std::string_view typed, std::string_view model_name) {
  const ParameterInfo* best = nullptr;
  int best_score = -1;
  for (const ModelDescription* model : all_models()) {
    for (const ParameterInfo& info : model->parameters) {
      const int score = (same_word(model->name, model_name) ? 2 : 0) + (info.name == typed ? 1 : 0);
      if (same_word(info.name, typed) && score > best_score) {
        best = &info;
        best_score = score;
      }
    }
  }
  return best;
}

struct ColumnMeaning {
  std::string key;
  std::string_view unit;
};

/// Letter case is free, and a key of [material] or [initial] may go without its section.
ColumnMeaning meaning_of(std::string_view heading, std::string_view model) {
  std::string key(heading);
  for (char& c : key) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  if (is_among(key, {label_key, "specimen", "id", "label"})) return {std::string(label_key)};
  if (key.find('.') == std::string::npos) {
    const bool initial = std::count(initial_keys.begin(), initial_keys.end(), key) > 0;
    key.insert(0, initial ? "initial." : "material.");
  }
  const std::string_view last = heading.substr(heading.rfind('.') + 1);
  if (key.starts_with("material.")) {
    const ParameterInfo* info = parameter_for(last, model);
    if (info == nullptr) return {key};
    return {key.substr(0, key.size() - last.size()) += info->name, info->unit};
  }
  for (const ColumnInfo& column : common_columns()) {
    if (same_word(column.name, last)) return {key, column.unit};
  }
  return {key, same_word(last, "pc") ? "kPa" : same_word(last, "angle") ? "deg" : ""};
}

/// Splits "p (kPa)" or "p [kPa]".
Heading with_unit_apart(const Heading& heading) {
  const std::string_view text = heading.text;
  const std::size_t open = text.find_last_of("([");
  if (open == std::string_view::npos || (text.back() != ')' && text.back() != ']')) return heading;
  return {std::string(trimmed(text.substr(0, open))),
          std::string(trimmed(text.substr(open + 1, text.size() - open - 2)))};
}

void check_unit(const Heading& heading, const ColumnMeaning& meaning, const Place& place) {
  const bool degrees = meaning.unit.starts_with("deg");
  if (heading.unit.empty() || heading.unit == "-" || same_word(heading.unit, meaning.unit) ||
      (degrees && is_among(heading.unit, {"°", "deg", "degrees"}))) {
    return;
  }
  throw LocatedError(place, meaning.key,
                     fmt::format("column '{}' is in {}, but a list of specimens must give it {}{}",
                                 excerpt(heading.text), excerpt(heading.unit),
                                 meaning.unit.empty() ? "as a pure number" : "in ", meaning.unit));
}

VariedKey column_key(Key key, const std::shared_ptr<const Table>& table, std::size_t column) {
  const bool label = key.name == label_key;
  bool numeric = !label;
  for (std::size_t row = 0; numeric && row < table->rows(); ++row) {
    numeric = table->cell(row, column).empty() || table->number(row, column).has_value();
  }
  auto values = [table, column, label, name = key.name, place = key.place](
                    std::size_t row, Node& scratch) -> const Node* {
    const std::string_view cell = table->cell(row, column);
    if (cell.empty()) return nullptr;
    if (label) {
      scratch = {.kind = Node::Kind::text, .word = std::string(cell)};
    } else if (const std::optional<double> number = table->number(row, column)) {
      as_number(scratch, *number, place);
      scratch.place.line = table->line(row);
    } else {
      scratch = parse_value(cell, {place.source, table->line(row)}, name);
    }
    return &scratch;
  };
  return {std::move(key), table->rows(), std::move(values), numeric};
}

std::size_t empty_cells(const Table& table, std::size_t column) {
  std::size_t count = 0;
  for (std::size_t row = 0; row < table.rows(); ++row)
    count += table.cell(row, column).empty() ? 1 : 0;
  return count;
}

/// Whether a heading, such as "remarks", is neither a key nor near enough to one to be a slip.
bool is_aside(std::string_view heading, const ColumnMeaning& meaning) {
  if (!meaning.key.starts_with("material.") || heading.find('.') != std::string_view::npos)
    return false;
  std::vector<std::string_view> keys = {"model", "preset", "file"};
  keys.insert(keys.end(), initial_keys.begin(), initial_keys.end());
  for (const ModelDescription* model : all_models()) {
    for (const ParameterInfo& info : model->parameters) keys.push_back(info.name);
  }
  return nearest_name(heading, keys).empty();
}

}  // namespace

std::vector<VariedKey> read_specimen_list(const Node& root, InputFiles& files,
                                          std::vector<std::string>& warnings) {
  const Node& vary = root.at("vary");
  const DataSource source = read_data_source(vary);
  const auto table = std::make_shared<const Table>(
      vary.at("file").locate([&] { return read_table(source.file, source.table); }));
  files.add(source.file);

  const Place place{
      std::make_shared<const Source>(Source{table->name(), source.file.parent_path()})};
  const Node* material = root.find("material");
  const Node* model = material != nullptr ? material->find("model") : nullptr;
  std::vector<VariedKey> keys;
  for (std::size_t column = 0; column < table->columns(); ++column) {
    const Heading heading = with_unit_apart(table->headings()[column]);
    const std::size_t empty = empty_cells(*table, column);
    if (heading.text.empty()) {
      if (empty == table->rows()) continue;
      throw LocatedError(place, "file",
                         fmt::format("column {} needs a heading: the key that it sets, such as "
                                     "material.lambda, or `name` for labels",
                                     column + 1));
    }
    const ColumnMeaning meaning = meaning_of(heading.text, model != nullptr ? model->word : "");
    const std::string which = fmt::format("{}: column '{}'", table->name(), excerpt(heading.text));
    if (is_aside(heading.text, meaning)) {
      warnings.push_back(which + " is not a key of a case, and is not used");
      continue;
    }
    if (empty > 0 && meaning.key != label_key) {
      warnings.push_back(
          fmt::format("{} is empty in {} of {} rows, where the case's own value holds", which,
                      empty, table->rows()));
    }
    check_unit(heading, meaning, place);
    keys.push_back(column_key(Key(meaning.key, place, root), table, column));
  }
  if (std::all_of(keys.begin(), keys.end(),
                  [](const VariedKey& k) { return k.key.name == label_key; })) {
    throw LocatedError(place, "file",
                       "no heading is a key of a case, such as material.lambda or initial.p");
  }
  return keys;
}

}  // namespace clayplane
