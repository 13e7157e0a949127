#include "clayplane/fit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "io/text/text.hpp"
#include "tests/study/fit/fixture.hpp"

namespace clayplane::test {
namespace {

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

TEST_F(Fit, EveryModelStartsFromTheVoidRatioInTheFile) {
  std::string rows = "p,e\n";
  for (const double p : {100, 200, 400, 800})
    rows += fmt::format("{},{}\n", p, 1.6 - 0.17 * std::log(p / 100));
  static_cast<void>(write("load.csv", rows));
  const std::string test =
      "\n[fit]\nfree = ['lambda']\n[[test]]\nfile = 'load.csv'\nstage.test = 'isotropic'\n";
  for (const std::string material :
       {"model = 'cam_clay', kappa = 0.04, M = 1",
        "model = 'cam_clay', kappa = 0.04, M = 1, e0 = 1.1",
        "model = 'multiplane', preset = 'singapore'", "model = 'double_surface', preset = 'black'",
        "model = 'bounding_surface', preset = 'kaolin', kappa = 0.04",
        "model = 'coupled_anisotropy', preset = 'kaolin', e0 = 1.6, theta0 = 0, c_pl = 0"}) {
    // The second starts below the first reading, and must still pass through it.
    for (const char* initial :
         {"initial = { p = 100, ocr = 1 }", "initial = { p = 30, ocr = 1 }"}) {
      SCOPED_TRACE(material + initial);
      const FitResult result =
          fit(write("case.toml", fmt::format("material = {{ {} }}{}{}", material, test, initial)));
      EXPECT_NEAR(result.comparison["computed"][0], 1.6, 1e-4);
      EXPECT_THAT(result.summary, HasSubstr("starts from the void ratio in its file, 1.6"));
      if (std::string(initial).find("100") != std::string::npos) {
        EXPECT_NEAR(number(result.material, "lambda"), 0.17, 0.004);
      }
    }
  }
  const auto with = [&](const std::string& material, const char* keys) {
    return fit(write("case.toml", "material = { " + material + " }" + test + keys));
  };
  EXPECT_EQ(
      with("model = 'cam_clay', kappa = 0.04, M = 1", "initial = { p = 100, void_ratio = 1.5 }")
          .comparison["computed"][0],
      1.5);
  const std::string derives = "model = 'multiplane', preset = 'singapore', e0 = 3";
  EXPECT_THAT(with(derives, "initial.p = 100").warnings,
              Contains(HasSubstr("void ratio of 1.6, where the material alone gives 2.6")));
  EXPECT_NEAR(with(derives, "initial.p = 100\nfree = ['e0']").parameters["value"][1],
              1.6 + 0.17 * std::log(10), 1e-3);
}

TEST_F(Fit, WarnsOfAMissedPeakThatTheMisfitHides) {
  // Of two cycles, only the first trough is measured deeper than the model can go.
  compute("shear", "p = 200",
          "test = 'triaxial', drainage = 'undrained', cycle.eps_11 = [0.02, -0.02], cycles = 2");
  const FitResult exact = fit(case_with(undrained, ""), {.overrides = {"material.M=1.1"}});
  EXPECT_NEAR(exact.misfits["peak_error"][0], 0, 0.002);
  EXPECT_EQ(exact.misfits["poor"][0], 0);
  std::vector<double> deviator = exact.comparison["measured"];
  deviator.resize(deviator.size() / 2);  // p follows
  const auto trough = std::min_element(deviator.begin(), deviator.end());
  *trough *= 1.6;
  std::string rows = "eps_11,deviator\n";
  for (std::size_t row = 0; row < deviator.size(); ++row)
    rows += fmt::format("{},{}\n", exact.comparison["at"][row], deviator[row]);
  static_cast<void>(write("shear/curves.csv", rows));

  const FitResult result = fit(case_with(undrained, ""), {.overrides = {"material.M=1.1"}});
  EXPECT_LT(result.misfit, 0.05);
  EXPECT_NEAR(result.misfits["measured_peak"][0], *trough, 0.01);
  EXPECT_NEAR(result.misfits["peak_error"][0], 1 / 1.6 - 1, 0.002);
  EXPECT_EQ(result.misfits["poor"][0], 1);
  EXPECT_THAT(result.warnings, ElementsAre(ContainsRegex("the peak deviator is 3[78] % low")));
  EXPECT_THAT(result.summary, HasSubstr("poor fit"));
}

TEST_F(Fit, WarnsOfACementLawThatMissesItsValues) {
  const std::string start =
      "material = { model = 'multiplane', preset = 'ariake' }\ncement.content = [5, 10, 15, "
      "20]\ncement.c = ";
  EXPECT_THAT(fit_text(start + "[25, 66, 130, 235]").warnings, testing::IsEmpty());
  const FitResult result = fit_text(start + "[25, 120, 130, 335]");
  EXPECT_THAT(
      result.warnings,
      Contains(ContainsRegex("cement law of c does not follow.* at 10 % cement it is .. % low")));
  EXPECT_THAT(result.summary, HasSubstr("poor fit"));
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

TEST(FitMeasured, AarhusKaolinGivesTheSlopeOfItsCompressionLine) {
  const char* data = std::getenv("CLAYPLANE_DATA");
  if (data == nullptr) GTEST_SKIP() << "CLAYPLANE_DATA is not set";
  // e0 is that of the shear test; the compression test starts at 1.41.
  const FitResult result = fit_text(fmt::format(R"(
material = {{ model = "cam_clay", e0 = 1.017 }}
fit.free = ["lambda", "kappa", "M"]
[[test]]
file = '{0}/aarhus-kaolin/D3_isotropic.csv'
columns.e = "VoidRatioFinalWaterContentShifted"
initial.p = 25.08
stage.test = "isotropic"
free = ["pc"]
[[test]]
file = '{0}/aarhus-kaolin/A7_CIU_p400_OCR1.csv'
initial.p = 400
stage = {{ test = "triaxial", drainage = "undrained", until.eps_d = 0.12 }}
)",
                                                data));
  EXPECT_NEAR(number(result.material, "lambda"), 0.17, 0.015);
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
}  // namespace clayplane::test
