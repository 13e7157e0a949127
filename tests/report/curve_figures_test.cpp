// Which charts a case gets, and what is on them.
#include <gmock/gmock.h>

#include <cmath>
#include <filesystem>
#include <fstream>

#include "clayplane/error.hpp"
#include "tests/report/case_report.hpp"

namespace clayplane::report {
namespace {

using namespace testing;
using figures::Drawing;
using figures::Point;

const std::string undrained_case = cam_clay_case + R"(
  [[stage]]
  test = "triaxial"
  drainage = "undrained"
  until = { eps_11 = 0.3 }
)";

/// Overconsolidated one-dimensionally, to a q that is larger than any in shear.
const std::string unloaded_case = R"(
  material = { model = "double_surface", preset = "boston_blue" }
  initial = { sigma_11 = 50, k0 = 0.6 }
  [[stage]]
  test = "oedometer"
  until = { sigma_11 = 400 }
  [[stage]]
  test = "oedometer"
  until = { ocr = 4 }
  [[stage]]
  test = "triaxial"
  drainage = "undrained"
  until = { eps_11 = -0.1 }
  rows = 5
)";

TEST(StressPath, HasTheCriticalStateLineOfEachSlope) {
  const CaseReport run(undrained_case + "[vary]\n\"material.M\" = [0.8, 1.2]");
  const std::vector<std::vector<Point>> lines = run["stress_path"].values(1, "line");
  for (const auto& [line, slope] : {std::pair{2, 0.8}, {3, 1.2}}) {
    const Point far = std::ranges::max(lines.at(line), {}, &Point::y);
    EXPECT_NEAR(far.y / far.x, slope, 0.002);
  }
  EXPECT_THAT(run["stress_path"].legend(), Contains("triaxial critical state"));
}

TEST(StressPath, IsSmoothWithOneRow) {
  const CaseReport run(undrained_case + "rows = 1");
  ASSERT_EQ(run.result.curves.rows, 2);
  // The middle of every chord lies on q = M p sqrt((p0/p)^(1/0.8) - 1), to under a px.
  const std::vector<Point> path = run["stress_path"].values(1, "line").at(0);
  ASSERT_GT(path.size(), 2);
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Point middle = {(path[i].x + path[i - 1].x) / 2, (path[i].y + path[i - 1].y) / 2};
    const double eta = middle.y / middle.x;
    EXPECT_NEAR(middle.x, 100 * std::pow(1 + eta * eta, -0.8), 0.25);
  }
}

TEST(StressPath, OfASinglePlaneIsSmoothWithOneRow) {
  const auto slip_plane = [](int rows) {
    return CaseReport(R"(
      material = { model = "multiplane", preset = "ariake" }
      initial = { p = 100 }
      output = { angles = [55], frames = 0 }
      stage = [{ test = "triaxial", drainage = "undrained", until = { eps_11 = 0.1 }, rows = )" +
                      std::to_string(rows) + "}]")["planes_0"]
        .values(2, "line")
        .at(0);
  };
  const std::vector<Point> coarse = slip_plane(1);
  for (const Point point : slip_plane(200)) {
    const auto after =
        std::ranges::upper_bound(coarse.begin() + 1, coarse.end() - 1, point.x, {}, &Point::x);
    const Point from = after[-1];
    EXPECT_NEAR(std::lerp(from.y, after->y, (point.x - from.x) / (after->x - from.x)), point.y,
                0.25);
  }
}

TEST(Panels, InWhichNothingHappensAreLeftOut) {
  const CaseReport undrained(undrained_case);
  EXPECT_EQ(undrained["curves"].panels(), 3);
  EXPECT_FALSE(undrained.svgs.contains("compression"));
  EXPECT_TRUE(CaseReport(unloaded_case).svgs.contains("compression"));

  const CaseReport uncemented(R"(
    material = { model = "multiplane", preset = "ariake" }
    initial = { p = 100 }
    stage = [{ test = "triaxial", until = { eps_11 = 0.01 }, rows = 2 }]
  )");
  EXPECT_THAT(uncemented.page, Not(HasSubstr("Cohesion, c")));
  EXPECT_EQ(uncemented["roses_0"].panels(), 4);
}

TEST(Panels, GiveEachKindOfTestItsOwnStrain) {
  const std::string lines = undrained_case + R"([vary]
    "stage.1" = [{ test = "triaxial", until = { eps_11 = 0.1 } },
                 { test = "simple_shear", until = { gamma_12 = 0.2 } }]
  )";
  const std::string bands = lines + R"("initial.p" = { from = 90, to = 110, count = 11 })";
  for (const std::string& text : {lines, bands}) {
    const CaseReport run(text);
    const Drawing curves = run["curves"];
    std::map<std::string, double> reach;
    for (int panel = 1; panel <= curves.panels(); ++panel) {
      for (const std::string& label : curves.texts(panel)) {
        if (label.ends_with("1 (%)") || label.ends_with("2 (%)")) {
          reach.emplace(label, curves.values(panel, "line").at(0).back().x);
        }
      }
    }
    EXPECT_THAT(reach, ElementsAre(Pair("Axial strain, ε11 (%)", DoubleNear(10, 0.02)),
                                   Pair("Shear strain, γ12 (%)", DoubleNear(20, 0.02))));
  }
}

TEST(Panels, OfAnInclinedStressShowQ) {
  const CaseReport run(cam_clay_case + R"(
    [[stage]]
    test = "hollow_cylinder"
    angle = 60
    b = 0.5
    until = { eps_d = 0.05 }
  )");
  EXPECT_NEAR(run["stress_strain"].values(1, "line").at(0).back().y, run.result.summary["q"][0],
              0.1);
}

TEST(ChosenCharts, HaveTheirColumnsRangesAndSize) {
  const CaseReport run(undrained_case + R"(
    [output]
    panel_size = [300, 250]
    chart = [{ x = "eps_d", y = "u", x_range = [0.01, 0.04] }, { x = "p", y = "pc", y_scale = "log" }]
  )");
  EXPECT_EQ(run["curves"].panels(), 2);
  EXPECT_THAT(run.svgs.at("curves"), HasSubstr("width=\"612\" height=\"262\""));
  const std::vector<Point> line = run["u_over_eps_d"].values(1, "line").at(0);
  EXPECT_NEAR(line.front().x, 1, 0.01);
  EXPECT_NEAR(line.back().x, 4, 0.01);
  EXPECT_TRUE(run.svgs.contains("pc_over_p"));
}

TEST(ChosenCharts, ThatCannotBeDrawnAreNamed) {
  const auto with = [](const std::string& line) { return undrained_case + "[output]\n" + line; };
  const std::map<std::string, std::string> refused = {
      {R"(chart = { x = "eps11", y = "q" })", "eps_11"},
      {R"(chart = { x = "eps_11" })", "y"},
      {R"(chart = { x = "eps_11", y = "q", x_range = [0, 5] })", "fractions"},
      {R"(chart = { x = "p", y = "q", y_range = [5, 5] })", "must rise"},
      {R"(chart = { x = "p", y = "q", x_range = [0, 5], x_scale = "log" })", "above 0"},
      {"panel_size = [10, 300]", "220"},
      {R"(diagram = "shansap")", "shansep"}};
  for (const auto& [line, cause] : refused) {
    const std::string text = with(line);
    EXPECT_THAT([&] { run_text(text); }, ThrowsMessage<InputError>(HasSubstr(cause))) << line;
  }
  const CaseReport run(with(R"(chart = { x = "p", y = "e_c" })"));
  EXPECT_THAT(run.result.warnings, ElementsAre(HasSubstr("e_c over p is left out")));
  EXPECT_TRUE(run.svgs.contains("stress_path"));
}

TEST(Summary, IsListedAndDrawnOverTheVariedKey) {
  const CaseReport run(undrained_case +
                       "[vary]\n\"initial.p\" = [300, 100, 200]\n\"material.M\" = [1.0, 1.2]");
  const double ratio = std::pow(0.5, 1.8);
  EXPECT_NEAR(run.column("Undrained strength, su (kPa)").at(0), 300 * ratio, 0.05);
  const Drawing figure = run["summary"];
  EXPECT_THAT(figure.legend(), ElementsAre("M = 1", "M = 1.2"));
  EXPECT_THAT(figure.texts(2), IsSupersetOf({"p (kPa)", "Undrained strength, su (kPa)"}));
  const std::vector<Point> points = figure.values(2, "marker").at(1);
  ASSERT_EQ(points.size(), 3);
  for (std::size_t i = 0; i < 3; ++i) EXPECT_NEAR(points[i].y, 120 * (i + 1) * ratio, 0.1);
}

TEST(Summary, PeaksAndTheirRankingAreOfTheShearingNotOfTheConsolidation) {
  const CaseReport one(unloaded_case);
  const double peak = one.result.summary["stage_peak_q"][0];
  ASSERT_LT(peak, 0.9 * one.result.summary["peak_q"][0]);
  EXPECT_THAT(one.column("Peak q (kPa)"), ElementsAre(DoubleNear(peak, 0.06)));

  const CaseReport many(unloaded_case + R"([vary]
    samples = 30
    "material.phi" = { distribution = "uniform", min = 32.8, max = 33.2 }
    "stage.2.until.ocr" = { distribution = "uniform", min = 3, max = 10 }
  )");
  const std::vector<std::string> ranking = many["influence"].texts(1);
  EXPECT_THAT(std::vector(ranking.end() - 2, ranking.end()), ElementsAre("ocr", "phi"));
  EXPECT_NEAR(many.column("Greatest").at(0), std::ranges::max(many.result.summary["stage_peak_q"]),
              0.06);
}

TEST(Measurements, WithoutAStrainColumnGetAWarning) {
  const std::filesystem::path file = std::filesystem::path(TempDir()) / "no_strain.csv";
  std::ofstream(file) << "Def (%),Deviator stress (kPa),du (kPa)\n0,0,0\n1,50,22\n2,70,38\n";
  const CaseReport run(undrained_case + "[[measured]]\nfile = '" + file.string() + "'");
  std::filesystem::remove(file);
  EXPECT_THAT(run.result.warnings, Contains(HasSubstr("no strain column")));
  EXPECT_NE(run.page.find("no strain column"), std::string::npos);
}

TEST(SmallText, NeedsNothingThatAConverterLacks) {
  const CaseReport run(undrained_case);
  for (const auto& [name, svg] : run.svgs) {
    EXPECT_THAT(svg, Not(ContainsRegex("font-size=\"[0-9.]*%"))) << name;
    EXPECT_THAT(svg, Not(ContainsRegex("text-anchor=[^<]*<tspan"))) << name;
    EXPECT_THAT(svg, Not(HasSubstr("₁"))) << name;
  }
}

}  // namespace
}  // namespace clayplane::report
