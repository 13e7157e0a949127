// Every case file under examples/, in whichever folder, is found and run.
#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>

#include "clayplane/fit.hpp"
#include "clayplane/run.hpp"
#include "io/case/builder.hpp"

namespace clayplane::test::every_case {
namespace {

namespace fs = std::filesystem;
using ::testing::IsEmpty;

const fs::path root = CLAYPLANE_SOURCE_DIR "/examples";

/// The cases for `run`, or those for `fit`. A file that holds only a material is neither.
std::vector<std::string> case_files(bool runs) {
  std::vector<std::string> files;
  for (const auto& entry : fs::recursive_directory_iterator(root)) {
    if (entry.path().extension() != ".toml") continue;
    const Node document = read_document(entry.path());
    const bool has_stages = document.find("stage") != nullptr || document.find("vary") != nullptr;
    const bool is_material = std::ranges::all_of(document.items, [](const Node& section) {
      return section.key == "material" || section.key == "format_version";
    });
    if (has_stages == runs && !is_material) {
      files.push_back(entry.path().lexically_relative(root).generic_string());
    }
  }
  std::ranges::sort(files);
  return files;
}

std::string test_name(const ::testing::TestParamInfo<std::string>& file) {
  std::string name = file.param.substr(0, file.param.rfind('.'));
  std::ranges::replace_if(
      name, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return name;
}

/// The fewest and the most rows that the curves of a case may have.
std::pair<std::size_t, std::size_t> expected_rows(const Case& study) {
  std::size_t fewest = 0;
  std::size_t most = 0;
  if (study.output.curves == CurveFormat::none) return {fewest, most};
  SpecimenBuilder builder(study);
  for (std::size_t i = 0; i < study.variation.size(); ++i) {
    const Specimen specimen = builder.build(i);
    fewest += 1;
    most += planned_rows(*specimen.stages);
    for (const Stage& stage : *specimen.stages) {
      const bool ends_by_until = follows_path(stage.test) && !stage.cycle && !stage.history;
      const bool may_end_early = stage.until.size() > (ends_by_until ? 1 : 0);
      const bool is_thinned = layout_of(stage).every > 1;
      fewest += may_end_early ? 1
                : is_thinned  ? layout_of(stage).legs
                              : planned_rows({&stage, 1}) - 1;
      most += has_approach(stage) ? 1 : 0;
    }
  }
  return {fewest, most};
}

class Example : public ::testing::TestWithParam<std::string> {};

TEST_P(Example, RunsToItsEndWithAllItsRowsWithoutAWarningAndIsDrawn) {
  const Case study = read_case(root / GetParam(), {});
  const Result result = run(root / GetParam());
  EXPECT_EQ(result.failed, 0);
  EXPECT_THAT(result.warnings, IsEmpty());
  EXPECT_EQ(result.summary.rows, study.variation.size());
  EXPECT_THAT(result.summary["p"], ::testing::Each(::testing::Gt(0)));
  const auto [fewest, most] = expected_rows(study);
  EXPECT_GE(result.curves.rows, fewest);
  EXPECT_LE(result.curves.rows, most);
  EXPECT_FALSE(result.figures().empty());
}

class FitExample : public ::testing::TestWithParam<std::string> {};

TEST_P(FitExample, FindsItsParameters) {
  const FitResult result = fit(root / GetParam());
  EXPECT_GT(result.parameters.rows, 0);
  EXPECT_THAT(result.parameters["value"], ::testing::Each(::testing::Not(::testing::IsNan())));
}

INSTANTIATE_TEST_SUITE_P(Every, Example, ::testing::ValuesIn(case_files(true)), test_name);
INSTANTIATE_TEST_SUITE_P(Every, FitExample, ::testing::ValuesIn(case_files(false)), test_name);

}  // namespace
}  // namespace clayplane::test::every_case
