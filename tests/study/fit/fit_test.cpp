#include "clayplane/fit.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <fstream>

#include "clayplane/error.hpp"
#include "io/text/text.hpp"

namespace clayplane {
namespace {

namespace fs = std::filesystem;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::ThrowsMessage;

double number(const Material& material, const char* name) {
  return std::get<double>(material.parameters().at(name));
}

constexpr const char* clay = R"([material]
model = "cam_clay"
e0 = 1.2
)";
constexpr const char* undrained = R"(stage = { test = "triaxial", drainage = "undrained" }
)";

/// A folder with the curves of known Cam-clay, as `run` writes them.
class Fit : public testing::Test {
 protected:
  void SetUp() override {
    fs::remove_all(folder);
    fs::create_directories(folder);
    compute("shear", "p = 200",
            R"(test = "triaxial", drainage = "undrained", until = { eps_11 = 0.1 })");
  }
  void TearDown() override { fs::remove_all(folder); }

  void compute(const char* name, const std::string& initial, const std::string& stage) const {
    run_text("initial = { " + initial + " }\nstage = { " + stage + " }\noutput.report = false\n" +
                 clay + "lambda = 0.2\nkappa = 0.04\nM = 1.1\n",
             {.output = folder / name});
  }

  [[nodiscard]] fs::path write(const char* name, const std::string& text) const {
    std::ofstream(folder / name) << text;
    return folder / name;
  }

  /// M is free, and `keys` end the one test. The line of the first of them is 12.
  [[nodiscard]] fs::path case_with(const std::string& keys,
                                   const std::string& fit_keys = "free = ['M']") const {
    return write("case.toml", clay + ("lambda = 0.2\nkappa = 0.04\nM = 2\n[fit]\n" + fit_keys) +
                                  "\n[[test]]\nfile = 'shear/curves.csv'\ninitial = { p = 200 }\n" +
                                  keys);
  }

  void expect_refused(const fs::path& file, const char* words) const {
    EXPECT_THAT([&] { fit(file, {.output = folder / "out"}); },
                ThrowsMessage<InputError>(HasSubstr(words)));
    EXPECT_FALSE(fs::exists(folder / "out"));
  }

  fs::path folder = testing::TempDir() + "clayplane_fit_" +
                    testing::UnitTest::GetInstance()->current_test_info()->name();
};

TEST_F(Fit, WritesAMaterialThatRunAccepts) {
  compute("load", "p = 50, pc = 120", R"(test = "isotropic", until = { p = 800 })");
  const FitResult result = fit(write("case.toml", std::string(clay) + R"(
[fit]
free = ["lambda", "kappa", "M"]
[[test]]
name = "=<b>"
file = "shear/curves.csv"
initial = { p = 200 }
[[test.stage]]
test = "triaxial"
drainage = "undrained"
until = { eps_11 = 0.08 }
[[test]]
file = "load/curves.csv"
initial = { p = 50 }
stage = { test = "isotropic" }
free = ["pc"]
)"),
                               {.output = folder / "out"});
  using testing::DoubleNear;
  EXPECT_THAT(result.parameters["value"], ElementsAre(DoubleNear(0.2, 1e-3), DoubleNear(0.04, 4e-4),
                                                      DoubleNear(1.1, 2e-3), DoubleNear(120, 1)));
  EXPECT_THAT(result.misfits.column("test").texts, ElementsAre("=<b>", "curves"));
  EXPECT_THAT(result.warnings, testing::IsEmpty());
  EXPECT_NEAR(result.comparison["at"].back(), 800, 1e-6);
  EXPECT_THAT(read_text(folder / "out/misfits.csv", mebibyte), HasSubstr("\n'=<b>,fitted,"));
  EXPECT_THAT(read_text(folder / "out/report.html", mebibyte), Not(HasSubstr("=<b>")));
  EXPECT_THAT(read_text(folder / "out/figures/undrained_triaxial.svg", mebibyte),
              HasSubstr("=&lt;b&gt;"));

  const Result again = run(write("again.toml", R"(material.file = "out/material.toml"
initial.p = 200
stage = { test = "triaxial", drainage = "undrained", until = { eps_11 = 0.1 } }
measured = { file = "shear/curves.csv", name = "From the laboratory" }
)"));
  EXPECT_NEAR(again.curves["q"].back(), 1.1 * 200 * std::pow(2, -0.8), 0.3);
  EXPECT_THAT(again.report(), HasSubstr("From the laboratory"));
}

TEST_F(Fit, FollowsEveryKindOfMeasuredStage) {
  for (const auto& [stage, path, keys] : std::vector<std::array<std::string, 3>>{
           {R"(test = "triaxial")", "until = { eps_11 = -0.05 }", ""},
           {R"(test = "triaxial", drainage = "undrained")",
            "cycle = { deviator = [100, -100] }, cycles = 2", ""},
           {R"(test = "simple_shear", drainage = "undrained")", "until = { gamma_12 = 0.1 }", ""},
           {R"(test = "plane_strain")", "until = { eps_11 = 0.05 }", ""},
           {R"(test = "true_triaxial", b = 0.5)", "until = { eps_11 = 0.05 }", ""},
           {R"(test = "oedometer")", "until = { sigma_11 = 800 }", ""},

           {R"(test = "triaxial")", "until = { deviator = 250 }", "control = 'deviator'"},
       }) {
    SCOPED_TRACE(stage + path);
    compute("shear", "p = 200", fmt::format("{}, {}", stage, path));
    const FitResult result = fit(case_with(fmt::format("stage = {{ {} }}\n{}", stage, keys)));
    EXPECT_NEAR(number(result.material, "M"), 1.1, 0.01);
    EXPECT_LT(result.misfit, 0.005);
  }
  compute("shear", "p = 200, k0 = 0.6", R"(test = "stress_ratio", k = 0.6, until.p = 800)");
  EXPECT_NEAR(
      number(fit(case_with("stage = { test = 'stress_ratio', k = 0.6 }\n[initial]\nk0 = 0.6"))
                 .material,
             "M"),
      1.1, 0.01);
  compute("shear", "p = 200", R"(test = "general", change = { gamma_13 = 0.05, eps_22 = 0.01 })");
  const FitResult general = fit(
      case_with("stage.test = 'table'\ncontrol = ['gamma_13', 'eps_22']\ncompare = ['tau_13']"));
  EXPECT_NEAR(number(general.material, "M"), 1.1, 0.001);
}

TEST_F(Fit, TakesOneStageOutOfALongerRecord) {
  const std::string load =
      "{ test = 'oedometer', until.sigma_11 = 800 }, { test = 'oedometer', until.sigma_11 = 400 }";
  const std::string shear =
      "{ test = 'triaxial', drainage = 'undrained', until.eps_11 = 0.1, rows = 2000 }";
  run_text("initial.p = 200\nstage = [" + load + ", " + shear + "]\noutput.report = false\n" +
               clay + "lambda = 0.2\nkappa = 0.04\nM = 1.1",
           {.output = folder / "shear"});
  const std::string third = "stage = [" + load + ", " + shear + "]\nwhere.stage = 3\n";
  EXPECT_NEAR(number(fit(case_with(third + "from_first_row = true")).material, "M"), 1.1, 0.01);
  EXPECT_THAT(fit(case_with("stage = [" + load +
                            ", { test = 'triaxial', drainage = 'undrained' }]\nwhere.stage = 3"))
                  .warnings,
              Contains(HasSubstr("add from_first_row = true")));

  run_text("initial.p = 200\nstage = [" + load + "]\noutput.report = false\n" + clay +
               "lambda = 0.2\nkappa = 0.04\nM = 1.1",
           {.output = folder / "shear"});
  const FitResult both_ways = fit(case_with("stage = [" + load + "]", "free = ['M', 'kappa']"));
  EXPECT_NEAR(number(both_ways.material, "kappa"), 0.04, 2e-4);
  EXPECT_LT(both_ways.misfit, 0.001);
}

TEST_F(Fit, JudgesWithoutFittingAndTakesOverrides) {
  const fs::path file = case_with(undrained, "");
  EXPECT_GT(fit(file).misfit, 0.2);
  EXPECT_LT(fit(file, {.overrides = {"material.M=1.1"}}).misfit, 0.002);
  EXPECT_THAT(fit(file, {.overrides = {"test.1.initial.p=20"}}).warnings,
              Contains(HasSubstr("p is 200 in the file's first row")));
  EXPECT_EQ(fit(file, {.overrides = {"material.M=0.5", "test.1.control=deviator"}}).failed, 1);
}

TEST_F(Fit, NamesThePlaceAndTheCauseOfBadInput) {
  const std::string stage = undrained;
  expect_refused(case_with(stage, "free = ['lamda']"),
                 "case.toml:8: fit.free.1: unknown parameter 'lamda'; did you mean 'lambda'?");
  expect_refused(case_with(stage, "free = ['M', 'M']"), "M is listed twice");
  expect_refused(case_with(stage, "free = ['pc', 'ocr']"), "free only one");
  expect_refused(case_with(stage, "free = ['M']\nbounds.M = [2, 1]"), "lower bound first");
  expect_refused(case_with(stage, "free = ['M']\nbounds.M = [1, 4]"), "must lie");
  expect_refused(case_with(stage, "free = ['M']\nbounds.nu = [0, 0.3]"),
                 "names nothing that is free");
  expect_refused(case_with(stage + "window = [0, 15]"),
                 "case.toml:13: test.1.window takes fractions; for 15 % write 0.15");
  expect_refused(case_with(stage + "window = [0.5, 0.6]"), "no value of deviator is left");
  expect_refused(case_with(stage + "validation = true"), "not kept out for validation");
  expect_refused(case_with(stage + "material.M = 1"), "every fitted test states its own");
  expect_refused(case_with(stage + "[[stage]]\ntest = 'isotropic'"), "serves only tests without");
  expect_refused(case_with(stage + "wieght = 2"), "did you mean 'weight'?");
  expect_refused(case_with(stage + "compare = ['eps_11']"), "drives the test");
  expect_refused(case_with(stage + "columns = { eps_11 = '', eps_d = '', eps_v = '' }"),
                 "needs eps_11 or eps_d");
  expect_refused(case_with(stage + "[initial]\npc = 100"), "test 'curves' cannot start");
  expect_refused(case_with("stage = { test = 'triaxial', cycle = { q = [0, 9] } }"),
                 "takes no cycle");
  expect_refused(write("empty.toml", std::string(clay) + "lambda = 0.2\nkappa = 0.04\nM = 1"),
                 "nothing to fit to");
  expect_refused(write("new.toml", "format_version = 2"), "newer");
}

TEST_F(Fit, DoesNotOverwriteItsInputs) {
  const fs::path file = write("material.toml", read_text(case_with(undrained), mebibyte));
  EXPECT_THAT([&] { fit(file, {.output = folder}); },
              ThrowsMessage<InputError>(HasSubstr("would be overwritten")));
}

TEST(FitExamples, RecoverTheClayThatMadeTheirData) {
  const FitResult result = fit(CLAYPLANE_SOURCE_DIR "/examples/fit/synthetic_clay.toml");
  const Material truth("multiplane", "ariake");
  ASSERT_EQ(result.parameters.rows, 6);
  for (const std::string& name : result.parameters.column("name").texts) {
    EXPECT_NEAR(number(result.material, name.c_str()) / number(truth, name.c_str()), 1, 0.05)
        << name;
  }
  EXPECT_EQ(result.misfits.column("role").texts.back(), "validation");
  EXPECT_LT(result.misfits["misfit"].back(), 0.015);
}

TEST(FitExamples, GiveCementLawsThatTheModelFollows) {
  const FitResult result = fit(CLAYPLANE_SOURCE_DIR "/examples/fit/cement_laws.toml");
  EXPECT_EQ(result.parameters.rows, 12);
  EXPECT_TRUE(result.figures.contains("cement_laws"));
  const auto peak = [&](const std::string& keys) {
    return run_text(
               "initial.p = 100\nstage = { test = 'triaxial', drainage = 'undrained', until.eps_11 "
               "= 0.05 }\n" +
                   result.material_file + keys,
               {.overrides = {"material.cement=10"}})
        .summary["peak_q"][0];
  };
  EXPECT_NEAR(peak("") / peak("kappa = 0.028\np_b = 125\nc = 66\nphi = 35.5\ne_cr = 2.45"), 1,
              0.03);
}

}  // namespace
}  // namespace clayplane
