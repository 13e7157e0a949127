#include "io/case/fit_case.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/names.hpp"
#include "io/case/free.hpp"
#include "io/case/keys.hpp"

namespace clayplane {
namespace {

using calibration::LawFit;
using calibration::MeasuredTest;

constexpr std::size_t most_effort = 100;
constexpr std::size_t most_contents = 1000;

std::vector<LawFit> read_laws(const Node* table) {
  if (table == nullptr) return {};
  std::vector<std::string_view> keys = names_of(calibration::cement_laws());
  keys.emplace_back("content");
  table->allow(keys);
  std::vector<double> contents;
  for (const Node& entry : table->at("content").list())
    contents.push_back(entry.number(Range::closed(0, 100)));
  if (contents.size() > most_contents) {
    table->at("content").refuse(fmt::format("has more than the limit of {} values", most_contents));
  }

  std::vector<LawFit> fits;
  for (const calibration::CementLaw& law : calibration::cement_laws()) {
    const Node* list = table->find(law.name);
    if (list == nullptr) continue;
    if (list->list().size() != contents.size()) {
      list->refuse(
          fmt::format("must have {} values, as content has; write nan for one that is not known",
                      contents.size()));
    }
    std::vector<double> values;
    values.reserve(list->items.size());
    for (const Node& entry : list->items)
      values.push_back(entry.kind == Node::Kind::number ? entry.value : entry.number());
    fits.push_back(table->locate([&] { return fit_cement_law(law, contents, values); }));
  }
  if (fits.empty()) table->refuse("needs a list for at least one of kappa, p_b, c, phi and e_cr");
  return fits;
}

Material read_material_with_laws(const Node& root, std::span<const LawFit> laws,
                                 InputFiles& files) {
  Settings constants;
  for (const LawFit& fit : laws) {
    for (const calibration::FittedValue& found : fit.fitted_values)
      constants[found.unknown.name] = found.value;
  }
  try {
    return read_starting_material(root.at("material"), root.find("fit"), constants, files);
  } catch (const LocatedError& error) {
    const std::string_view field =
        std::string_view(error.field()).substr(error.field().rfind('.') + 1);
    if (!constants.contains(field)) throw;
    root.at("cement").fail(
        fmt::format("the material does not take the fitted cement laws: {}", error.what()));
  }
}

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

/// The test's own entry, or else the one at the top of the case.
const Node& own_or_common(const Node& test, const Node& root, std::string_view key) {
  const Node* common = root.find(key);
  return test.find(key) != nullptr || common == nullptr ? test.at(key) : *common;
}

/// The test's [initial] over the common one, whose stress or history it replaces as a whole.
Node merged_initial(const Node& test, const Node& root) {
  Node merged = own_or_common(test, root, "initial");
  const Node* common = root.find("initial");
  if (common == nullptr || test.find("initial") == nullptr) return merged;
  const Node& own = test.at("initial");
  for (const Node& entry : common->table()) {
    const bool replaced = find_equivalent(own, entry.key) != nullptr ||
                          (entry.key == "k0" && own.find("stress") != nullptr);
    if (!replaced) merged.items.push_back(entry);
  }
  return merged;
}

bool is_axisymmetric(TestKind test) {
  return calibration::is_compression(test) || test == TestKind::triaxial;
}

class TestReader {
 public:
  TestReader(const Node& root, FitCase& study, InputFiles& files)
      : root_(&root), study_(&study), files_(&files) {}

  void add(const Node& table) {
    table.allow(
        with_data_keys({"name", "initial", "stage", "material", "control", "compare", "window",
                        "from_first_row", "weight", "validation", "free", "bounds"}));
    MeasuredTest test{.name = name_of(table),
                      .initial = read_initial(merged_initial(table, *root_))};
    const Node& stages = own_or_common(table, *root_, "stage");
    for (const Node& stage : stages.one_or_more())
      test.stages.push_back(read_stage(stage, *files_));
    if (test.stages.empty()) stages.refuse("is empty");
    read_own_material(table, test);
    read_choices(table, test);

    const DataSource source = read_data_source(table);
    Measurements data = table.locate([&] { return read_measurements(source); });
    files_->add(source.file);
    if (is_axisymmetric(test.stages.back().test)) complete_axisymmetric(data);
    for (MeasuredColumn& column : data.columns)
      test.readings[column.name] = std::move(column.values);
    // Errors in stages that the test takes from the top of the case point there.
    Node whole = table;
    if (table.find("stage") == nullptr) whole.items.push_back(stages);
    calibration::Problem& problem = study_->problem;
    whole.locate(
        [&] { problem.tests.emplace_back(std::move(test), description_of(problem.material)); });
    study_->origins.push_back(origin_of(data, problem.tests.back().test()));
  }

 private:
  [[nodiscard]] std::string name_of(const Node& table) const {
    const Node* given = table.find("name");
    std::string name = given != nullptr ? given->text() : table.at("file").file().stem().string();
    const std::vector<calibration::PreparedTest>& tests = study_->problem.tests;
    const auto has_it = [&](const calibration::PreparedTest& other) {
      return other.test().name == name;
    };
    if (given != nullptr && trimmed(name).empty()) given->refuse("must not be empty");
    if (std::none_of(tests.begin(), tests.end(), has_it)) return name;
    if (given != nullptr) given->refuse("is the name of an earlier test too");
    return fmt::format("{} ({})", name, tests.size() + 1);
  }

  void read_own_material(const Node& table, MeasuredTest& test) const {
    const Node* own = table.find("material");
    if (own == nullptr) return;
    for (const Node& entry : own->table()) {
      if (entry.key == "model" || entry.key == "preset" || entry.key == "file") {
        entry.refuse("is the same for all tests; give it under [material]");
      }
      test.material[entry.key] = read_value(entry);
    }
    own->locate([&] { static_cast<void>(study_->problem.material.with(test.material)); });
  }

  void read_choices(const Node& table, MeasuredTest& test) const {
    test.control = read_names(table.find("control"));
    test.compare = read_names(table.find("compare"));
    const Node* window = table.find("window");
    const Node* fit = root_->find("fit");
    if (window == nullptr && fit != nullptr &&
        !calibration::is_compression(test.stages.back().test)) {
      window = fit->find("window");
    }
    if (window != nullptr) test.window = read_window(*window);
    if (const Node* from = table.find("from_first_row")) test.from_first_row = from->flag();
    if (const Node* weight = table.find("weight"))
      test.weight = weight->number(Range::closed(1e-6, 1e6));
    if (const Node* validation = table.find("validation")) test.validation = validation->flag();
    if (const Node* free = table.find("free"); free != nullptr && test.validation) {
      free->refuse("is not allowed in a test that is kept out for validation");
    }
  }

  static TestOrigin origin_of(const Measurements& data, const MeasuredTest& test) {
    TestOrigin origin{data.lines.size()};
    for (const std::vector<std::string>* names : {&test.control, &test.compare}) {
      for (const std::string& name : *names) {
        const auto column =
            std::find_if(data.columns.begin(), data.columns.end(),
                         [&](const MeasuredColumn& one) { return one.name == name; });
        origin.columns.push_back(fmt::format("{} {} from {}",
                                             names == &test.control ? "follows" : "compares", name,
                                             column->origin));
      }
    }
    return origin;
  }

  const Node* root_;
  FitCase* study_;
  InputFiles* files_;
};

/// What the case says for all tests, and no test takes up, is likely a misunderstanding.
void check_common_parts(const Node& root, std::span<const Node> tests,
                        const calibration::Problem& problem) {
  const Node* stages = root.find("stage");
  const auto has_own = [](const Node& test) { return test.find("stage") != nullptr; };
  if (stages != nullptr && std::all_of(tests.begin(), tests.end(), has_own)) {
    stages->refuse("serves only tests without a stage of their own, and there is none");
  }
  for (std::size_t j = 0; j < problem.unknowns.size() && !problem.unknowns[j].test; ++j) {
    const Node& entry = root.at("fit").at("free").one_or_more()[j];
    bool any_fitted = false;
    bool used = false;
    for (std::size_t test = 0; test < tests.size(); ++test) {
      if (problem.tests[test].test().validation) continue;
      any_fitted = true;
      used = used || applies(problem, j, test);
    }
    if (!any_fitted) entry.refuse("needs a [[test]] that is not kept out for validation");
    if (used) continue;
    entry.fail(fmt::format(
        "{} is free, but every fitted test states its own; leave it out there to fit one "
        "value for all, or free it in each [[test]]",
        entry.word));
  }
}

}  // namespace

FitCase read_fit_case(const Node& root) {
  check_format_version(root);
  const Node* list = root.find("test");
  if (list == nullptr && root.find("cement") == nullptr && root.find("stage") != nullptr) {
    root.fail(
        "there is no [[test]] with a file of measurements to fit; to compute a case, use "
        "`clayplane run`");
  }
  root.allow({"format_version", "title", "material", "fit", "test", "cement", "initial", "stage",
              "solver"});
  const Node* fit = root.find("fit");
  if (fit != nullptr) fit->allow({"free", "bounds", "window", "effort"});

  InputFiles files;
  std::vector<LawFit> laws = read_laws(root.find("cement"));
  FitCase study{.problem = {read_material_with_laws(root, laws, files)}};
  study.laws = std::move(laws);
  if (const Node* title = root.find("title")) study.title = title->text();
  calibration::Problem& problem = study.problem;
  read_solver(root.find("solver"), problem.options);
  if (const Node* effort = fit != nullptr ? fit->find("effort") : nullptr)
    problem.effort = effort->count(1, most_effort);

  const std::span<const Node> tests =
      list != nullptr ? list->one_or_more() : std::span<const Node>();
  if (tests.empty() && study.laws.empty())
    root.fail("there is nothing to fit to: add a [[test]] or [cement]");
  if (tests.size() > calibration::most_tests) {
    list->refuse(fmt::format("has more than the limit of {} tests", calibration::most_tests));
  }
  TestReader reader(root, study, files);
  for (const Node& test : tests) reader.add(test);

  problem.unknowns = read_unknowns(fit, tests, problem);
  check_common_parts(root, tests, problem);
  study.inputs = files.paths();
  return study;
}

}  // namespace clayplane
