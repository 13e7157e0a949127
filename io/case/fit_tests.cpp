#include "io/case/fit_tests.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/names.hpp"
#include "io/case/keys.hpp"
#include "lab/stages/apparatus.hpp"

namespace clayplane {
namespace {

using calibration::MeasuredTest;
using calibration::PreparedTest;
using calibration::Strength;

std::vector<std::string> read_names(const Node* list) {
  std::vector<std::string> names;
  if (list == nullptr) return names;
  for (const Node& name : list->one_or_more()) {
    if (std::count(names.begin(), names.end(), name.text()) > 0)
      name.fail(name.word + " is listed twice");
    names.push_back(name.word);
  }
  return names;
}

std::array<double, 2> read_window(const Node& pair) {
  const std::vector<double> ends = pair.numbers(2);
  if (ends[0] < 0 || ends[0] >= ends[1])
    pair.refuse("must be [from, to]: two sizes of strain, the smaller first");
  if (ends[1] > 1)
    pair.refuse(fmt::format("takes fractions; for {:g} % write {:g}", ends[1], ends[1] / 100));
  return {ends[0], ends[1]};
}

/// Null for a test with a file of readings.
const Node* strength_in(const Node& test) {
  const Node* qu = test.find("qu");
  return qu != nullptr ? qu : test.find("su");
}

/// Whether the top of the case describes another kind of test than this strength comes from.
bool stands_apart(const Node& test, const Node& root) {
  const Node* common = root.find("stage");
  if (test.find("qu") == nullptr || common == nullptr || common->one_or_more().empty())
    return false;
  return !same_word(common->one_or_more().back().at("test").text(), name(TestKind::unconfined));
}

/// The axial stress that an unconfined test logs is a total stress, and so is the deviator.
void take_axial_stress_as_deviator(Measurements& data) {
  for (const char* name : {"deviator", "q", "sigma_33", "p"}) {
    if (data.has(name)) return;
  }
  if (MeasuredColumn* axial = data.find("sigma_11")) axial->name = "deviator";
}

std::string origin_of(const Measurements& data, const PreparedTest& prepared) {
  const MeasuredTest& test = prepared.test();
  std::string line = fmt::format("{}: {} rows as {} points", excerpt(test.name), data.lines.size(),
                                 prepared.points());
  for (const std::vector<std::string>* names : {&test.control, &test.compare}) {
    for (const std::string& name : *names) {
      line += fmt::format("\n  {} {} from {}", names == &test.control ? "follows" : "compares",
                          name, data.find(name)->origin);
    }
  }
  return line;
}

class TestReader {
 public:
  TestReader(const Node& table, FitCase& study, InputFiles& files)
      : table_(&table), study_(&study), files_(&files) {}

  void add() {
    std::vector<std::string_view> keys{"name",   "initial",    "stage", "material",
                                       "weight", "validation", "free",  "bounds"};
    const Node* strength = strength_in(*table_);
    if (strength != nullptr) {
      if (table_->find("file") != nullptr)
        strength->refuse("stands in place of a file, and cannot be given beside one");
      keys.emplace_back(strength->key);
      table_->allow(keys);
      test_.strength = {strength->key == "qu" ? Strength::Kind::qu : Strength::Kind::su,
                        strength->number({0, largest_stress, false, true})};
    } else {
      keys.insert(keys.end(), {"control", "compare", "window", "from_first_row", "qu", "su"});
      table_->allow(with_data_keys(keys));
    }
    read_name();
    read_stages();
    read_start(read_own_material());
    read_weight();
    if (strength != nullptr) {
      prepare();
    } else {
      add_curve();
    }
  }

 private:
  void read_name() {
    const Node* given = table_->find("name");
    test_.name = given != nullptr ? given->text()
                 : test_.strength ? std::string(test_.strength->name())
                                  : table_->at("file").file().stem().string();
    if (given != nullptr && trimmed(test_.name).empty()) given->refuse("must not be empty");
    const std::vector<PreparedTest>& tests = study_->problem.tests;
    if (std::ranges::none_of(
            tests, [&](const PreparedTest& other) { return other.test().name == test_.name; }))
      return;
    if (given != nullptr) given->refuse("is the name of an earlier test too");
    test_.name += fmt::format(" ({})", tests.size() + 1);
  }

  void read_stages() {
    const bool common = takes_common_stage(*table_, study_->root);
    if (test_.strength && !common && table_->find("stage") == nullptr) {
      test_.stages = {usual_stage(test_.strength->kind)};
      return;
    }
    const Node& stages = (common ? study_->root : *table_).at("stage");
    for (const Node& stage : stages.one_or_more())
      test_.stages.push_back(read_stage(stage, *files_));
    if (test_.stages.empty()) stages.refuse("is empty");
    if (const std::optional<Strength>& strength = test_.strength) {
      stages.locate([&] { check_gives(test_.stages.back(), *strength); });
    }
  }

  Material read_own_material() {
    const Node* own = table_->find("material");
    if (own == nullptr) return study_->problem.material;
    for (const Node& entry : own->table()) {
      if (entry.key == "model" || entry.key == "preset" || entry.key == "file") {
        entry.refuse("is the same for all tests; give it under [material]");
      }
      test_.material[entry.key] = read_value(entry);
    }
    return own->locate([&] { return study_->problem.material.with(test_.material); });
  }

  void read_start(const Material& material) {
    const Node* own = table_->find("initial");
    const Node* common =
        stands_apart(*table_, study_->root) ? nullptr : study_->root.find("initial");
    const Node none{.path = table_->path + ".initial", .place = table_->place};
    const Node initial = own != nullptr      ? initial_over(*own, common)
                         : common != nullptr ? *common
                                             : none;
    test_.initial = read_initial(initial, suction_of(material, test_.stages[0]));
  }

  void read_weight() {
    if (const Node* weight = table_->find("weight"))
      test_.weight = weight->number(Range::closed(1e-6, 1e6));
    if (const Node* validation = table_->find("validation")) test_.validation = validation->flag();
    if (const Node* free = table_->find("free"); free != nullptr && test_.validation) {
      free->refuse("is not allowed in a test that is kept out for validation");
    }
  }

  void add_curve() {
    const Stage& stage = test_.stages.back();
    test_.control = read_names(table_->find("control"));
    test_.compare = read_names(table_->find("compare"));
    const Node* window = table_->find("window");
    const Node* fit = study_->root.find("fit");
    if (window == nullptr && fit != nullptr && !consolidates(stage.test))
      window = fit->find("window");
    if (window != nullptr) test_.window = read_window(*window);
    if (const Node* from = table_->find("from_first_row")) test_.from_first_row = from->flag();

    Measurements data = files_->measurements(whole_table());
    if (stage.test == TestKind::unconfined) take_axial_stress_as_deviator(data);
    if (lab::is_axisymmetric(stage)) complete_axisymmetric(data);
    for (MeasuredColumn& column : data.columns)
      test_.readings[column.name] = std::move(column.values);
    prepare(data.hints);
    study_->origins.push_back(origin_of(data, study_->problem.tests.back()));
  }

  /// With the stages that it takes from the top of the case, so that errors in them point there.
  [[nodiscard]] Node whole_table() const {
    Node whole = *table_;
    if (takes_common_stage(*table_, study_->root)) whole.items.push_back(study_->root.at("stage"));
    return whole;
  }

  /// `hints` say how the file could give more.
  void prepare(std::span<const std::string> hints = {}) {
    calibration::Problem& problem = study_->problem;
    try {
      problem.tests.emplace_back(std::move(test_), description_of(problem.material));
    } catch (const InputError& error) {
      std::string message = error.what();
      if (error.field() == "file" || error.field() == "control" || error.field() == "compare") {
        for (const std::string& hint : hints) message += "\n" + hint;
      }
      whole_table().blame(InputError(error.field(), message));
    }
  }

  const Node* table_;
  FitCase* study_;
  InputFiles* files_;
  MeasuredTest test_;
};

}  // namespace

void add_test(const Node& table, FitCase& study, InputFiles& files) {
  TestReader(table, study, files).add();
}

bool takes_common_stage(const Node& test, const Node& root) {
  return root.find("stage") != nullptr && test.find("stage") == nullptr &&
         !stands_apart(test, root);
}

Node initial_over(Node own, const Node* common) {
  if (common == nullptr) return own;
  const Node given = own;
  for (const Node& entry : common->table()) {
    const bool replaced = find_equivalent(given, entry.key) != nullptr ||
                          (entry.key == "k0" && given.find("stress") != nullptr);
    if (!replaced) own.items.push_back(entry);
  }
  return own;
}

}  // namespace clayplane
