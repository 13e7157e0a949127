// [[strengths]]: a table's rows become tests.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/case/fit_tests.hpp"
#include "io/case/keys.hpp"
#include "io/lab_data/strengths.hpp"

namespace clayplane {
namespace {

KeptOut read_kept_out(const Node* validation) {
  KeptOut kept_out;
  if (validation == nullptr || validation->kind == Node::Kind::flag) return kept_out;
  if (validation->kind != Node::Kind::table) {
    validation->refuse("must be true, or name rows by a heading, as in { cement = [40, 50] }");
  }
  for (const Node& heading : validation->items) {
    for (const Node& value : heading.one_or_more()) {
      kept_out.emplace(heading.key, value.kind == Node::Kind::number
                                        ? fmt::format("{}", value.value)
                                        : value.text());
    }
  }
  return kept_out;
}

/// Sets an entry of a table, in the table's place.
Node& set_entry(Node& table, const std::string& key, Node entry) {
  std::erase_if(table.items, [&](const Node& other) { return other.key == key; });
  entry.key = key;
  entry.path = table.path + "." + key;
  entry.place = table.place;
  return table.items.emplace_back(std::move(entry));
}

/// The row's label or else its values, and its line if that does not tell it from the others.
std::string name_of_row(const StrengthRow& row, const std::set<std::string>& taken) {
  std::string name = row.name;
  for (const auto& [key, value] : row.values) {
    if (!row.name.empty() || key == "qu" || key == "su") continue;
    name += fmt::format("{}{} {:g}", name.empty() ? "" : ", ", key, value);
  }
  if (name.empty()) {
    name = fmt::format("line {}", row.line);
  } else if (taken.contains(name)) {
    name += fmt::format(" (line {})", row.line);
  }
  while (taken.contains(name)) name += '+';
  return name;
}

Node test_of_row(const Node& table, const StrengthRow& row, const std::string& name,
                 const Place& place) {
  Node test{.path = table.path, .place = place};
  Node material{.key = "material", .path = table.path + ".material", .place = place};
  Node initial{.key = "initial", .path = table.path + ".initial", .place = place};
  if (const Node* common = table.find("material"))
    material.items.assign(common->table().begin(), common->table().end());
  for (const auto& [key, value] : row.values) {
    const bool is_initial = std::ranges::count(initial_keys, key) > 0;
    Node& owner = key == "qu" || key == "su" ? test : is_initial ? initial : material;
    set_entry(owner, key, {.kind = Node::Kind::number, .value = value});
  }
  test.items.push_back(std::move(material));
  test.items.push_back(initial_over(std::move(initial), table.find("initial")));
  for (const char* key : {"stage", "weight", "validation"}) {
    const Node* entry = table.find(key);
    if (entry != nullptr && (entry->key != "validation" || entry->kind == Node::Kind::flag))
      test.items.push_back(*entry);
  }
  if (row.validation) set_entry(test, "validation", {.kind = Node::Kind::flag, .value = 1});
  set_entry(test, "name", {.kind = Node::Kind::text, .word = name});
  return test;
}

std::string origin_of(const StrengthTable& strengths) {
  std::string line = fmt::format("{}: {} strengths", strengths.file, strengths.rows.size());
  for (const std::string& taken : strengths.taken) line += "\n  " + taken;
  for (const std::string& heading : strengths.unused) {
    line += (&heading == strengths.unused.data() ? "\n  not used: " : ", ") + heading;
  }
  return line;
}

}  // namespace

void expand_strengths(FitCase& study, InputFiles& files) {
  const Node* tables = study.root.find("strengths");
  if (tables == nullptr) return;
  Node tests{.kind = Node::Kind::list, .key = "test", .path = "test", .place = tables->place};
  std::set<std::string> names;
  if (const Node* written = study.root.find("test")) {
    tests.items.assign(written->one_or_more().begin(), written->one_or_more().end());
    for (const Node& test : tests.items) {
      if (const Node* name = test.find("name")) names.insert(name->text());
    }
  }
  std::size_t room = calibration::most_strengths;
  for (const Node& table : tables->one_or_more()) {
    table.allow(with_data_keys({"material", "initial", "stage", "weight", "validation"}));
    const DataSource source = read_data_source(table);
    const KeptOut kept_out = read_kept_out(table.find("validation"));
    const StrengthTable strengths = table.locate([&] {
      return read_strengths(source, description_of(study.problem.material).parameters, kept_out,
                            room);
    });
    files.add(source.file);
    room -= strengths.rows.size();
    study.origins.push_back(origin_of(strengths));
    study.warnings.insert(study.warnings.end(), strengths.warnings.begin(),
                          strengths.warnings.end());
    const auto file = std::make_shared<const Source>(Source{strengths.file});
    for (const StrengthRow& row : strengths.rows) {
      const std::string& name = *names.insert(name_of_row(row, names)).first;
      tests.items.push_back(test_of_row(table, row, name, {file, row.line}));
    }
  }
  std::erase_if(study.root.items, [](const Node& entry) { return entry.key == "test"; });
  study.root.items.push_back(std::move(tests));
}

}  // namespace clayplane
