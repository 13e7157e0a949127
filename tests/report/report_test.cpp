#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <set>

#include "lab/laboratory.hpp"
#include "report/charts/statistics.hpp"
#include "report/collector.hpp"
#include "tests/report/drawing.hpp"

namespace clayplane::report {
namespace {

using namespace testing;
using figures::Drawing;
using figures::Point;
using Files = std::map<std::string, std::string>;

Specimen cam_clay(std::vector<Stage> stages, double p = 100, Detail detail = Detail::full) {
  InitialState initial = InitialState::isotropic(p);
  initial.void_ratio = 1;
  return {Material("cam_clay", "", {{"lambda", 0.2}, {"kappa", 0.04}, {"M", 1.0}, {"nu", 0.3}}),
          initial, std::make_shared<std::vector<Stage>>(std::move(stages)), detail};
}

Specimen ariake(std::vector<Stage> stages) {
  return {Material("multiplane", "ariake", {{"cement", 9.0}}), InitialState::isotropic(200),
          std::make_shared<std::vector<Stage>>(std::move(stages)), Detail::full};
}

Stage undrained(const std::string& key, double value) {
  return {.drainage = Drainage::undrained, .until = {{key, value}}, .rows = 30};
}

Files files_of(const Collector& collector) {
  Files files;
  for (File& file : collector.files({})) files[file.path] = std::move(file.text);
  return files;
}

/// The report of a single specimen.
struct Single {
  explicit Single(const Specimen& specimen, const RunSetup& setup = {})
      : result(Laboratory().run(specimen)) {
    Collector collector(setup);
    collector.add(0, {}, *specimen.stages, result);
    files = files_of(collector);
  }
  [[nodiscard]] Drawing operator[](const std::string& name) const {
    return Drawing(files.at("figures/" + name + ".svg"));
  }

  SpecimenResult result;
  Files files;
};

/// The radius of a rose's line in the units of its scale, by the angle in degrees.
std::map<double, double> radii(const Drawing& roses, int panel, std::size_t line) {
  const Drawing::Ticks scale = roses.ticks(panel, "middle", "x", 0);
  const std::vector<Point> points = roses.paths(panel, "line").at(line);
  const auto [top, bottom] = std::ranges::minmax(points, {}, &Point::y);
  const Point centre = {scale.first.x, (top.y + bottom.y) / 2};
  std::map<double, double> out;
  for (const Point point : points) {
    const Point d = {point.x - centre.x, centre.y - point.y};
    out[std::atan2(d.x, d.y) * 180 / std::numbers::pi] =
        scale.value(centre.x + std::hypot(d.x, d.y));
  }
  return out;
}

/// The angle from 0 to 90 degrees, or from -90 to 0, at which the radius is greatest.
std::pair<double, double> longest(const std::map<double, double>& radii, double side) {
  return *std::max_element(radii.lower_bound(side * 45 - 45), radii.upper_bound(side * 45 + 45),
                           [](const auto& a, const auto& b) { return a.second < b.second; });
}

TEST(Statistics, MatchValuesWorkedOutByHand) {
  const std::vector<double> x = {1, 2, 3, 4, 5};
  EXPECT_DOUBLE_EQ(percentile(x, 0.05), 1.2);
  EXPECT_DOUBLE_EQ(percentile(x, 1), 5);
  EXPECT_THAT(ranks(std::vector<double>{7, 3, 7, 1}), ElementsAre(3.5, 2, 3.5, 1));
  // Without ties, rho = 1 - 6 sum d^2 / (n (n^2 - 1)).
  EXPECT_DOUBLE_EQ(rank_correlation(x, std::vector<double>{20, 1, 400, 30, 5e6}), 1 - 24.0 / 120);
  EXPECT_EQ(rank_correlation(x, std::vector<double>(5, 1.0)), 0);
  EXPECT_DOUBLE_EQ(correlation_ratio(std::vector<double>{9, 9, 0, 0, 0}, x), std::sqrt(0.75));

  const Histogram bins = histogram(std::vector<double>{0.1, 0.3, 0.3, 0.35, 0.4, 0.45, 0.6, 0.6});
  EXPECT_DOUBLE_EQ(bins.first, 0.1);
  EXPECT_DOUBLE_EQ(bins.width, 0.1);
  EXPECT_THAT(bins.counts, ElementsAre(1, 0, 3, 2, 0, 2));
}

TEST(Curves, ExtensionIsDrawnWithTheSignedDeviatorInPercentAndKilopascals) {
  const Single run(cam_clay({undrained("eps_11", -0.1)}));
  EXPECT_THAT(run["stress_strain"].texts(1),
              IsSupersetOf({"Axial strain, ε11 (%)", "Deviator, σ11 − σ33 (kPa)"}));
  const Point end = run["stress_strain"].values(1, "line").at(0).back();
  EXPECT_NEAR(end.x, -10, 0.01);
  EXPECT_NEAR(end.y, -run.result.end[column::q], 0.1);
  EXPECT_THAT(run["pore_pressure"].texts(1), Contains("Excess pore pressure, u (kPa)"));
  EXPECT_FALSE(run.files.contains("figures/volume_change.svg"));
}

TEST(Curves, AxesSuitTheTest) {
  const auto first_axes = [](const Stage& stage) {
    return Single(cam_clay({stage}, 100, Detail::none))["curves"].texts(1);
  };
  EXPECT_THAT(first_axes({.test = TestKind::oedometer, .until = {{"sigma_11", 400}}}),
              IsSupersetOf({"Axial effective stress, σ′11 (kPa)", "Void ratio, e"}));
  EXPECT_THAT(first_axes({.test = TestKind::simple_shear, .until = {{"gamma_12", 0.1}}}),
              IsSupersetOf({"Shear strain, γ12 (%)", "Shear stress, τ12 (kPa)"}));
}

TEST(Curves, ARotationIsDrawnOverItsAngleHoweverFewItsRows) {
  const Single run(
      cam_clay({{.until = {{"q", 40}}}, {.test = TestKind::rotation, .angle = -360, .rows = 3}}));
  const std::vector<Point> line = run["shear_stress"].values(1, "line").at(0);
  ASSERT_GT(line.size(), 20);
  for (const Point point : line) {
    EXPECT_NEAR(point.y, 20 * std::sin(point.x * std::numbers::pi / 90), 0.1);
  }
  EXPECT_NEAR(line.back().x, -360, 0.2);
}

TEST(Curves, StrainsCountFromTheEndOfConsolidation) {
  const Single run(cam_clay(
      {{.test = TestKind::oedometer, .until = {{"sigma_11", 400}}}, undrained("eps_11", 0.05)}));
  const std::vector<Point> line = run["stress_strain"].values(1, "line").at(0);
  EXPECT_NEAR(line.front().x, 0, 0.01);
  EXPECT_NEAR(line.back().x, 5, 0.01);
  EXPECT_NEAR(run["stress_path"].values(1, "line").at(0).front().x, 100, 0.2);
}

TEST(Curves, AFailureIsMarkedAndExplained) {
  const Single run(cam_clay({undrained("q", 500)}));
  ASSERT_FALSE(run.result.ok());
  EXPECT_THAT(run["curves"].legend(), ElementsAre("ended early", "triaxial critical state"));
  EXPECT_NEAR(run["stress_path"].values(1, "marker").at(0).at(0).y, run.result.end[column::q], 0.1);
  EXPECT_THAT(run.files.at("report.html"), HasSubstr(describe_ending(run.result)));
}

TEST(Curves, ASpecimenThatCannotStartStillGetsAPage) {
  const Single run(cam_clay({undrained("eps_11", 0.1)}, -5));
  EXPECT_THAT(run.files, ElementsAre(Pair("report.html", HasSubstr("refused"))));
}

TEST(Curves, MeasurementsAppearWhereTheyHaveBothColumns) {
  const MeasuredCurve measured = {"lab", {{"eps_11", {0.01, 0.02, 0.04}}, {"q", {40, unset, 70}}}};
  const Single run(cam_clay({undrained("eps_11", 0.1)}), {.measurements = {measured}});
  const std::vector<Point> points = run["stress_strain"].values(1, "marker").at(0);
  ASSERT_EQ(points.size(), 2);
  EXPECT_NEAR(points[1].x, 4, 0.01);
  EXPECT_NEAR(points[1].y, 70, 0.1);
  EXPECT_THAT(run["stress_strain"].legend(), ElementsAre("computed", "lab"));
  EXPECT_THAT(run["stress_path"].paths(1, "marker"), IsEmpty());
}

TEST(Curves, ManyCyclesKeepTheirEnvelopeAndAPageOfBoundedSize) {
  const Single run(cam_clay({{.drainage = Drainage::undrained,
                              .cycle = Cycle{"deviator", {20, -10}},
                              .cycles = 10'000}}));
  const auto [low, high] =
      std::ranges::minmax(run["stress_strain"].values(1, "line").at(0), {}, &Point::y);
  EXPECT_NEAR(low.y, -10, 0.05);
  EXPECT_NEAR(high.y, 20, 0.05);
  EXPECT_THAT(run["cycles"].texts(6), IsSupersetOf({"Cycle, N", "10000", "Damping ratio (%)"}));
  EXPECT_LT(run.files.at("report.html").size(), 2'000'000);
}

TEST(Roses, ShowTheStressOnEachPlaneAndResolveTheBand) {
  const Single run(ariake({undrained("eps_11", 0.15)}));
  const Drawing roses = run["roses_0"];
  EXPECT_THAT(roses.legend(), ElementsAre("start", StartsWith("peak ("), "end (ε11 = 15 %)"));
  for (const auto& [angle, radius] : radii(roses, 1, 0)) EXPECT_NEAR(radius, 200, 1);
  EXPECT_NEAR(radii(roses, 1, 2).lower_bound(-0.1)->second, run.result.end[column::sigma_11], 1);
  const auto [steepest, shear] = longest(radii(roses, 3, 1), 1);
  EXPECT_NEAR(steepest, 45, 3);
  EXPECT_NEAR(shear, run.result.peak_q / 2, 1);

  const std::map<double, double> strain = radii(roses, 4, 2);
  const auto [band, greatest] = longest(strain, 1);
  EXPECT_NEAR(band, 64, 2);
  EXPECT_LT(strain.lower_bound(band + 6)->second, greatest / 2);
  EXPECT_THAT(run["planes_0"].legend(), Contains(MatchesRegex("θ = 6[3-5].*, slips most")));
}

TEST(Roses, ASmallMomentIsMagnifiedByTheFactorThatItsNoteGives) {
  Recording recording;
  recording.moments[1] = {"early", MomentRequest::Kind::crossing, 0, {"eps_11", 1e-4}};
  const Specimen specimen = ariake({undrained("eps_11", 0.03)});
  const SpecimenResult result = Laboratory().run(specimen, recording);
  Collector collector({});
  collector.add(0, {}, *specimen.stages, result);
  const Drawing roses(files_of(collector).at("figures/roses_0.svg"));
  const std::vector<std::string> texts = roses.texts(3);
  const auto note =
      std::ranges::find_if(texts, [](auto& text) { return text.starts_with("early ×"); });
  ASSERT_NE(note, texts.end());
  const double drawn = longest(radii(roses, 3, 1), 1).second;
  EXPECT_NEAR(drawn,
              std::stod(note->substr(std::string("early ×").size())) *
                  result.moments[1].values[column::q] / 2,
              1);
  EXPECT_GT(drawn, longest(radii(roses, 3, 2), 1).second / 4);
}

TEST(Roses, AreATrueSectionWhereThereIsNoAxialSymmetry) {
  const Single run(ariake({{.test = TestKind::simple_shear,
                            .drainage = Drainage::undrained,
                            .until = {{"gamma_12", 0.02}},
                            .rows = 5}}));
  const std::vector<double>& end = run.result.end;
  const double mean = (end[column::sigma_11] + end[column::sigma_22]) / 2;
  const double major = mean + std::hypot(end[column::sigma_11] - mean, end[column::tau_12]);
  const std::map<double, double> normal = radii(run["roses_0"], 1, 2);
  EXPECT_NEAR(longest(normal, 1).second, major, 1);
  EXPECT_LT(longest(normal, -1).second, 0.9 * major);
  for (const char* name : {"poles_0", "planes_0", "anisotropy", "stiffness_roses_0"}) {
    EXPECT_GE(run[name].panels(), 3) << name;
  }
}

TEST(Poles, AreRingsOnlyWhileStressAndFabricAreSymmetricAboutTheAxis) {
  const auto has_cells = [](const Vector3& bedding) {
    Specimen specimen = ariake({undrained("eps_11", 0.002)});
    specimen.material = specimen.material.with({{"fabric_anisotropy", 0.3}, {"bedding", bedding}});
    return !Single(specimen)["poles_0"].select(3, "path[contains(@d, 'zM')]").empty();
  };
  EXPECT_FALSE(has_cells({1, 0, 0}));
  EXPECT_TRUE(has_cells({0, 1, 0}));
}

TEST(Surfaces, TheYieldSurfaceOfEachMomentIsDrawn) {
  const Single run(cam_clay({{.until = {{"q", 90}}}}));
  std::vector<double> reach;
  for (const std::vector<Point>& line : run["surfaces_0"].values(1, "line")) {
    if (line.size() > 10) reach.push_back(std::ranges::max(line, {}, &Point::x).x);
  }
  // Modified Cam-clay with M = 1: pc = p + q^2 / p, at p = 130 kPa.
  EXPECT_THAT(reach, IsSupersetOf({DoubleNear(100, 0.2), DoubleNear(130 + 8100 / 130.0, 0.2)}));
}

TEST(Sample, IsBoundedAndMissesNoLevelOfAGrid) {
  const Collector collector({.specimen_count = 1'000'000});
  std::map<std::size_t, int> by_level;
  int sampled = 0;
  int detailed = 0;
  for (std::size_t i = 0; i < 1'000'000; ++i) {
    detailed += collector.is_detailed(i) && collector.is_sampled(i) ? 1 : 0;
    if (!collector.is_sampled(i)) continue;
    ++sampled;
    ++by_level[i % 10];
  }
  EXPECT_EQ(sampled, 2000);
  EXPECT_EQ(detailed, 3);
  EXPECT_THAT(by_level, AllOf(SizeIs(10), Each(Pair(_, AllOf(Gt(170), Lt(230))))));
}

TEST(Many, AreComparedAtEqualStressUnderStressControl) {
  Collector collector({.specimen_count = 21});
  for (std::size_t i = 0; i < 21; ++i) {
    const Specimen specimen = cam_clay({undrained("q", 50)}, 100.0 + 5 * i, Detail::none);
    collector.add(i, {}, *specimen.stages, Laboratory().run(specimen));
  }
  const Drawing curves(files_of(collector).at("figures/curves.svg"));
  const Point end = curves.values(1, "line").at(0).back();
  const SpecimenResult middle = Laboratory().run(cam_clay({undrained("q", 50)}, 150, Detail::none));
  EXPECT_NEAR(end.x, 50, 0.05);
  EXPECT_NEAR(end.y, 100 * middle.end[column::eps_11], 0.003);
}

TEST(Many, BecomeBandsAndRankedInputsWhateverTheirOrder) {
  // Undrained strength is in proportion to the pressure, and the other input does nothing.
  constexpr std::size_t count = 41;
  const RunSetup setup = {.specimen_count = count, .varied = {"idle", "initial.p"}};
  Collector forwards(setup);
  Collector backwards(setup);
  const Laboratory laboratory;
  const auto add = [&](Collector& collector, std::size_t i) {
    const double p = 100.0 + 5 * i;
    const Specimen specimen = cam_clay({undrained("eps_11", 0.1)}, p, Detail::none);
    const SpecimenResult result = laboratory.run(specimen);
    collector.add(i, {static_cast<double>(i * 7 % 5), p}, *specimen.stages, result);
    return result.end[column::q] / p;
  };
  double ratio = 0;
  for (std::size_t i = 0; i < count; ++i) {
    ratio = add(forwards, i);
    add(backwards, count - 1 - i);
  }
  const Files files = files_of(forwards);
  EXPECT_TRUE(files == files_of(backwards));

  const Drawing curves(files.at("figures/curves.svg"));
  const auto lines = curves.values(1, "line");
  ASSERT_EQ(lines.size(), 1);
  EXPECT_NEAR(lines[0].back().y, 200 * ratio, 0.2);
  const auto outer = figures::corners(
      curves.select(1, "path[@fill-opacity='0.14']/@d").first().attribute().value());
  EXPECT_NEAR(curves.ticks(1, "end", "y", -4).value(std::ranges::min(outer, {}, &Point::y).y),
              290 * ratio, 0.2);

  const std::vector<std::string> ranking = Drawing(files.at("figures/influence.svg")).texts(1);
  EXPECT_THAT(std::vector(ranking.end() - 3, ranking.end()),
              ElementsAre("Spearman rank correlation", "p", "idle"));
  EXPECT_THAT(Drawing(files.at("figures/histograms.svg")).texts(1), Contains("Peak q (kPa)"));
}

}  // namespace
}  // namespace clayplane::report
