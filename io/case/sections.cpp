#include "io/case/sections.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/lists.hpp"
#include "core/names.hpp"
#include "integration/engine.hpp"

namespace clayplane {
namespace {

Material material_of(const Node& table) {
  Settings settings;
  std::string_view preset;
  for (const Node& entry : table.table()) {
    if (entry.key == "preset") {
      preset = entry.text();
    } else if (entry.key != "model") {
      settings.emplace(entry.key, read_value(entry));
    }
  }
  const Node* model = table.find("model");
  try {
    if (model == nullptr)
      throw InputError("model", "model is missing; `clayplane models` lists them");
    return Material(model->text(), preset, settings);
  } catch (const LocatedError&) {
    throw;
  } catch (const InputError& error) {
    // A slip in `model` or `preset` shows as one of the parameters that then go missing.
    for (const Node& entry : table.items) {
      const std::string_view meant = nearest_name(entry.key, {"model", "preset"});
      if (entry.key.size() > 3 && !meant.empty() && meant != entry.key &&
          table.find(meant) == nullptr && (model == nullptr || error.field() == entry.key)) {
        entry.fail(table.path + ": " + unknown_name("key", entry.key, {meant}));
      }
    }
    table.blame(error);
  }
}

Vector6 read_stress(const Node& table, Suction suction) {
  constexpr Range positive{0, largest_stress, false, true};
  const Node* given = nullptr;
  for (const Node& entry : table.items) {
    if (!is_among(entry.key, {"p", "stress", "sigma_11"})) continue;
    if (given != nullptr) entry.refuse("cannot be given beside {}", given->key);
    given = &entry;
  }
  const Node* k0 = table.find("k0");
  if (suction == Suction::optional && k0 == nullptr &&
      (given == nullptr || (given->key == "p" && given->number() == 0))) {
    return InitialState::isotropic(seating_stress).stress;
  }
  if (given == nullptr) {
    table.refuse(suction == Suction::needed
                     ? "needs p, the suction: a clay without cohesion has no unconfined strength "
                       "without it"
                     : "needs p, or stress = [six values], or sigma_11 with k0");
  }
  if (given->key == "stress") {
    if (k0 != nullptr) k0->refuse("cannot be given beside stress");
    return given->numbers<6>();
  }
  const double size = given->number(positive);
  if (given->key == "p" && k0 == nullptr) return InitialState::isotropic(size).stress;
  const double ratio = table.at("k0").number(Range::above(0));
  const double axial = given->key == "p" ? 3 * size / (1 + 2 * ratio) : size;
  return {axial, ratio * axial, ratio * axial, 0, 0, 0};
}

std::vector<Target> read_targets(const Node& table) {
  std::vector<Target> targets;
  for (const Node& entry : table.table()) targets.push_back({entry.key, entry.number()});
  if (targets.empty()) table.refuse("is empty; give a target such as { eps_11 = 0.15 }");
  return targets;
}

Cycle read_cycle(const Node& table) {
  if (table.table().size() != 1) {
    table.refuse("must hold one column with two values, such as { deviator = [150, -120] }");
  }
  const Node& entry = table.items[0];
  if (entry.kind == Node::Kind::number) return {entry.key, {entry.number(), -entry.number()}};
  return {entry.key, entry.numbers<2>()};
}

/// False for a key that is none of these.
bool read_stage_key(const Node& entry, Stage& stage) {
  const std::string_view key = entry.key;
  if (key == "test") {
    stage.test = parse_test(entry.text());
  } else if (key == "drainage") {
    stage.drainage = parse_drainage(entry.text());
  } else if (key == "direction") {
    stage.direction = parse_direction(entry.text());
  } else if (key == "b" || key == "k" || key == "angle") {
    (key == "b" ? stage.b : key == "k" ? stage.k : stage.angle) = entry.number();
  } else if (key == "lode_angle" || key == "size") {
    (key == "size" ? stage.size : stage.lode_angle) = entry.number();
  } else if (key == "until" || key == "change") {
    (key == "until" ? stage.until : stage.change) = read_targets(entry);
  } else if (key == "cycle") {
    stage.cycle = read_cycle(entry);
  } else if (key == "cycles" || key == "every") {
    (key == "cycles" ? stage.cycles : stage.every) = entry.count(1, most_cycles);
  } else if (key == "growth") {
    stage.growth = entry.numbers<2>();
  } else if (key == "rows") {
    stage.rows = entry.count(1, most_rows);
  } else {
    return false;
  }
  return true;
}

/// The columns named by `control`; else a table's components, or all that the file has.
std::vector<std::string> controlled_columns(const Node& stage, TestKind test,
                                            const Measurements& data) {
  const std::vector<std::string_view> found = names_of(data.columns);
  std::vector<std::string> keys;
  if (const Node* control = stage.find("control")) {
    for (const Node& name : control->one_or_more()) {
      if (data[name.text()].empty()) {
        name.fail(fmt::format("{}: {}", data.file, unknown_name("column", name.word, found)));
      }
      keys.push_back(name.word);
    }
    if (keys.empty()) control->refuse("must name a column");
    return keys;
  }
  for (const std::string_view name : found) {
    const bool component = std::isdigit(static_cast<unsigned char>(name.back())) != 0;
    if (test != TestKind::table || component) keys.emplace_back(name);
  }
  if (keys.empty()) keys.assign(found.begin(), found.end());
  if (keys.size() > (test == TestKind::table ? 6 : 1)) {
    stage.at("file").refuse(
        "has {} columns that could control the test; choose with a line such as control = [\"{}\"]",
        keys.size(), keys[0]);
  }
  return keys;
}

History read_history(const Node& stage, TestKind test, const Measurements& data) {
  History history{.keys = controlled_columns(stage, test, data)};
  history.rows.width = history.keys.size();
  const auto columns = mapped(history.keys, [&](const std::string& key) { return data[key]; });
  for (std::size_t row = 0; row < data.lines.size(); ++row) {
    for (std::size_t c = 0; c < columns.size(); ++c) {
      if (std::isnan(columns[c][row])) {
        throw LocatedError({std::make_shared<const Source>(Source{data.file}), data.lines[row]},
                           "file",
                           fmt::format("{} has no value, but controls the test", history.keys[c]));
      }
      history.rows.values.push_back(columns[c][row]);
    }
  }
  return history;
}

}  // namespace

const Node& InputFiles::material(const Node& name) {
  const std::filesystem::path file = name.file();
  const std::lock_guard lock(mutex_);
  auto found = materials_.find(file);
  if (found == materials_.end()) {
    const Node root = name.locate([&] { return read_document(file); });
    check_format_version(root);
    const Node& table = root.at("material");
    if (const Node* nested = table.find("file")) {
      nested->refuse("is not allowed in a file that another case takes its material from");
    }
    found = materials_.emplace(file, table).first;
    paths_.insert(file);
  }
  return found->second;
}

std::shared_ptr<const History> InputFiles::history(const Node& stage, TestKind test) {
  const std::filesystem::path file = stage.at("file").file();
  std::string identity = fmt::format("{} {}", file.string(), test == TestKind::table);
  for (const std::string_view key : with_data_keys({"control"})) {
    if (const Node* entry = stage.find(key)) identity += entry->key + to_toml(*entry);
  }
  const std::lock_guard lock(mutex_);
  std::shared_ptr<const History>& history = histories_[identity];
  if (!history) {
    history = std::make_shared<const History>(read_history(stage, test, measurements(stage)));
  }
  return history;
}

Measurements InputFiles::measurements(const Node& table) {
  const DataSource source = read_data_source(table);
  Measurements data = table.locate([&] { return read_measurements(source); });
  const std::lock_guard lock(mutex_);
  paths_.insert(source.file);
  descriptions_.insert(describe(data));
  warnings_.insert(data.warnings.begin(), data.warnings.end());
  return data;
}

std::string InputFiles::columns_taken() const {
  const std::lock_guard lock(mutex_);
  return joined(descriptions_, "");
}

std::vector<std::string> InputFiles::warnings() const {
  const std::lock_guard lock(mutex_);
  return {warnings_.begin(), warnings_.end()};
}

void InputFiles::add(const std::filesystem::path& file) {
  const std::lock_guard lock(mutex_);
  paths_.insert(file);
}

std::vector<std::filesystem::path> InputFiles::paths() const {
  const std::lock_guard lock(mutex_);
  return {paths_.begin(), paths_.end()};
}

void check_format_version(const Node& root) {
  const Node* version = root.find("format_version");
  if (version != nullptr && version->count(1, 1'000'000) > case_format_version) {
    version->refuse("is {}, which needs a newer clayplane; this one reads version {}",
                    version->value, case_format_version);
  }
}

Material read_material(const Node& table, InputFiles& files) {
  const Node* file = table.find("file");
  if (file == nullptr) return material_of(table);
  Node merged = table;
  merged.erase("file");
  for (const Node& entry : files.material(*file).table()) {
    if (table.find(entry.key) == nullptr) merged.items.push_back(entry);
  }
  return material_of(merged);
}

Value read_value(const Node& node) {
  if (node.kind == Node::Kind::text) return node.word;
  if (node.kind != Node::Kind::list) return node.number(Range::closed(-infinity, infinity));
  return node.numbers<3>();
}

Suction suction_of(const Material& material, const Stage& first) {
  if (first.test != TestKind::unconfined) return Suction::confined;
  return has_cohesion(material) ? Suction::optional : Suction::needed;
}

InitialState read_initial(const Node& table, Suction suction) {
  table.allow(std::vector<std::string_view>(initial_keys.begin(), initial_keys.end()));
  InitialState initial{.stress = read_stress(table, suction)};
  if (const Node* pc = table.find("pc")) initial.pc = pc->number(Range::above(0));
  if (const Node* ocr = table.find("ocr")) {
    if (initial.pc) ocr->refuse("cannot be given beside pc");
    initial.ocr = ocr->number(Range::at_least(1));
  }
  if (const Node* e = table.find("void_ratio")) initial.void_ratio = e->number(Range::above(0));
  return initial;
}

Stage read_stage(const Node& table, InputFiles& files) {
  Stage stage;
  bool other_keys = false;
  for (const Node& entry : table.table()) {
    if (!entry.locate([&] { return read_stage_key(entry, stage); })) other_keys = true;
  }
  if (other_keys) {
    table.allow(with_data_keys({"test", "drainage", "direction", "b", "k", "angle", "lode_angle",
                                "size", "until", "change", "cycle", "cycles", "every", "growth",
                                "rows", "control"}));
  }
  static_cast<void>(table.at("test"));
  if (other_keys) stage.history = files.history(table, stage.test);
  return stage;
}

std::vector<Stage> read_stages(const Node& list, const ModelDescription& model, InputFiles& files) {
  std::vector<Stage> stages = mapped(list.one_or_more(), [&](const Node& table) {
    Stage stage = read_stage(table, files);
    table.locate([&] { check_stage(stage, model); });
    return stage;
  });
  list.locate([&] { check_stages(stages, model); });
  return stages;
}

void read_solver(const Node& table, LabOptions& options) {
  table.allow({"tolerance", "symmetry"});
  if (const Node* tolerance = table.find("tolerance")) {
    options.solver.tolerance = tolerance->number(tolerance_range);
  }
  if (const Node* symmetry = table.find("symmetry")) {
    options.use_symmetry = symmetry->choice({"auto", "none"}) == 0;
  }
}

}  // namespace clayplane
