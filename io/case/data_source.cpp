#include "io/case/data_source.hpp"

#include <fmt/core.h>

namespace clayplane {

DataSource read_data_source(const Node& table) {
  DataSource source{.file = table.at("file").file()};
  for (const Node& entry : table.items) {
    if (entry.key == "sheet") source.table.sheet = entry.text();
    if (entry.key == "specimen") source.table.specimen = entry.text();
    if (entry.key == "decimal") source.table.decimal = entry.choice({".", ","}) == 0 ? "." : ",";
    if (entry.key == "tension_positive") source.tension_positive = entry.flag();
  }
  if (const Node* columns = table.find("columns")) {
    for (const Node& column : columns->table()) {
      source.columns[column.key] = column.kind == Node::Kind::number
                                       ? std::to_string(column.count(1, most_table_columns))
                                       : column.text();
    }
  }
  if (const Node* units = table.find("units")) {
    for (const Node& unit : units->table()) source.units[unit.key] = unit.text();
  }
  if (const Node* where = table.find("where")) {
    for (const Node& value : where->table()) {
      source.where[value.key] =
          value.kind == Node::Kind::number ? fmt::format("{}", value.value) : value.text();
    }
  }
  return source;
}

std::vector<std::string_view> with_data_keys(std::vector<std::string_view> names) {
  names.insert(names.end(), {"file", "sheet", "specimen", "decimal", "columns", "units", "where",
                             "tension_positive"});
  return names;
}

}  // namespace clayplane
