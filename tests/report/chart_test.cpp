#include "report/svg/chart.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <limits>
#include <set>
#include <sstream>

#include "report/svg/ruler.hpp"
#include "report/svg/text.hpp"
#include "tests/report/drawing.hpp"

namespace clayplane::figures {
namespace {

using namespace testing;

constexpr double nan = std::numeric_limits<double>::quiet_NaN();
constexpr double inf = std::numeric_limits<double>::infinity();

std::vector<std::string> labels(double low, double high, const Axis& axis = {}) {
  const Ruler ruler({axis.scale, low, high}, axis, {});
  std::vector<std::string> all;
  for (const Ruler::Tick& tick : ruler.ticks()) {
    if (!tick.label.empty()) all.push_back(tick.label);
  }
  return all;
}

std::string svg_of(const Panel& panel) { return to_svg({.panels = {panel}}); }

TEST(Text, MarkupAndBrokenBytesAreEscaped) {
  EXPECT_EQ(escaped("<a b=\"c\">&'é"), "&lt;a b=&quot;c&quot;&gt;&amp;&#39;é");
  EXPECT_EQ(escaped("a\x01z\xE9"), "a\uFFFDz\uFFFD");
  EXPECT_EQ(escaped("\xC0\xBC"), "\uFFFD\uFFFD");  // an overlong '<'
  EXPECT_EQ(with_subscripts("a_{<", 12), "a_{&lt;");
}

TEST(Text, NumbersAreReadable) {
  EXPECT_EQ(readable(1234.56), "1235");
  EXPECT_EQ(readable(-0.25), "−0.25");
  EXPECT_EQ(readable(99.996), "100");
  EXPECT_EQ(readable(2.5e-7), "2.5×10⁻⁷");
  EXPECT_EQ(readable(1e12), "10¹²");
  EXPECT_EQ(readable(nan), "–");
  EXPECT_EQ(fixed(-0.001, 1), "0.0");
}

TEST(Text, ShorteningKeepsBothEndsAndWholeCharacters) {
  const std::string text = shortened("first éééééééééééééééééééééééééééééééééééé last", 10, 100);
  EXPECT_THAT(text, AllOf(StartsWith("first"), HasSubstr("…"), EndsWith("last")));
  EXPECT_EQ(escaped(text), text);
  EXPECT_LE(text_width(text, 10), 100);
}

TEST(Text, SmallDigitsAreSetOffTheBaselineAtASizeInPixels) {
  EXPECT_EQ(with_subscripts("ε₁ 10⁻⁴", 12),
            R"(ε<tspan dy="3" font-size="9.0">1</tspan><tspan dy="-3"> 10</tspan>)"
            R"(<tspan dy="-4" font-size="9.0">−4</tspan>)");
  EXPECT_EQ(with_subscripts("a_{b}", 12, false), "a_{b}");
}

TEST(Ruler, TicksAreRound) {
  EXPECT_THAT(labels(0, 283), ElementsAre("0", "50", "100", "150", "200", "250", "300"));
  EXPECT_THAT(labels(-0.13, 0.31), ElementsAre("−0.2", "−0.1", "0.0", "0.1", "0.2", "0.3"));
  EXPECT_THAT(labels(0, 180, {.degrees = true}),
              ElementsAre("0", "30", "60", "90", "120", "150", "180"));
  EXPECT_THAT(labels(0, 1e-14, {.least_span = 1e-4}),
              ElementsAre("−1.0", "−0.5", "0.0", "0.5", "1.0"));
  EXPECT_THAT(labels(0, 900, {.range = {{12, 61}}}), ElementsAre("20", "30", "40", "50", "60"));
  EXPECT_THAT(labels(1, 3, {.integer = true}), ElementsAre("1", "2", "3"));
  EXPECT_THAT(labels(12, 470, {.scale = Scale::log}),
              ElementsAre("10", "20", "50", "100", "200", "500"));
  EXPECT_THAT(labels(1e-6, 1e-2, {.scale = Scale::log}),
              ElementsAre("10⁻⁶", "10⁻⁵", "10⁻⁴", "10⁻³", "10⁻²"));
}

TEST(Ruler, AnyDataGetARangeThatHoldsThemAndDistinctLabels) {
  const std::vector<double> values = {-1e140, -3e7,       -200,        -1e-13, 0,   1e-200,
                                      3e-9,   0.3,        1,           1.01,   2.9, 200,
                                      201,    200 + 1e-4, 200 + 1e-11, 7e140};
  for (const Scale scale : {Scale::linear, Scale::log}) {
    for (const double low : values) {
      for (const double high : values) {
        if (high < low || !is_drawable(low, scale)) continue;
        SCOPED_TRACE(Message() << low << " to " << high << (scale == Scale::log ? " log" : ""));
        const Ruler ruler({scale, low, high}, {.scale = scale}, {});
        EXPECT_GE(ruler.fraction(low), 0);
        EXPECT_LE(ruler.fraction(high), 1);
        const std::vector<std::string> all = labels(low, high, {.scale = scale});
        EXPECT_GE(all.size(), 2);
        EXPECT_EQ(std::set(all.begin(), all.end()).size(), all.size());
      }
    }
  }
}

TEST(Chart, PointsLieWhereTheTicksSay) {
  const Drawing drawing(svg_of(Chart{.series = {{"", {0, 2, 14}, {-35, 280, 110}}}}));
  const std::vector<Point> line = drawing.values(1, "line").at(0);
  ASSERT_EQ(line.size(), 3);
  EXPECT_NEAR(line[0].y, -35, 0.3);
  EXPECT_NEAR(line[1].x, 2, 0.01);
  EXPECT_NEAR(line[1].y, 280, 0.3);
  EXPECT_NEAR(line[2].x, 14, 0.01);
}

TEST(Chart, ValuesThatCannotBeDrawnLeaveGaps) {
  const Drawing drawing(svg_of(Chart{
      .x = {.scale = Scale::log},
      .series = {{"", {0, 1, 2, 3, 4, 5, 6, 7, 8}, {1, 1, 2, nan, 4, 5, inf, 7, 9}}, {"empty"}}}));
  const std::string data = drawing.select(1, "path[@class='line']/@d").first().attribute().value();
  EXPECT_EQ(std::count(data.begin(), data.end(), 'M'), 3);
  EXPECT_EQ(corners(data).size(), 6);
}

TEST(Chart, ThinningKeepsASpikeAndTheTurnsOfACycleAlongOneLine) {
  std::vector<Point> points;
  for (int i = 0; i <= 400; ++i) points.push_back({i <= 300 ? i : 600.0 - i, i == 77 ? 5.0 : 0});
  const std::vector<Point> kept = corners(line_path(points));
  ASSERT_EQ(kept.size(), 6);
  EXPECT_EQ(kept[2].y, 5);
  EXPECT_EQ(kept[4].x, 300);
  EXPECT_EQ(kept[5].x, 200);
}

TEST(Chart, AGuideIsCutOffAtTheFrame) {
  const Drawing drawing(svg_of(Chart{
      .series = {{"", {0, 10}, {0, 10}}, {.x = {-100, 100}, .y = {-200, 200}, .guide = true}}}));
  const std::vector<Point> guide = drawing.values(1, "line").at(1);
  ASSERT_EQ(guide.size(), 2);
  EXPECT_NEAR(guide[0].x, 0, 0.01);
  // The frame is 2.5 % above the data.
  EXPECT_NEAR(guide[1].x, 5.125, 0.01);
  EXPECT_NEAR(guide[1].y, 10.25, 0.01);
}

TEST(Chart, TheLegendHasEachLabelOnceAndAsTyped) {
  const Chart chart = {.series = {{"<i>&_{x}", {0}, {0}}, {"", {0}, {0}}, {"b", {1}, {1}}}};
  EXPECT_THAT(Drawing(to_svg({.panels = {chart, chart}})).legend(), ElementsAre("<i>&_{x}", "b"));
}

TEST(Chart, TwentyCurvesAllLookDifferent) {
  std::set<std::pair<std::string, Line>> looks;
  for (std::size_t i = 0; i < 20; ++i) looks.emplace(line_style(i).colour, line_style(i).line);
  EXPECT_EQ(looks.size(), 20);
}

TEST(Chart, EveryKindOfPanelCanBeEmpty) {
  EXPECT_EQ(Drawing(to_svg({.panels = {Chart{}, BarChart{}, PolarChart{}, PoleFigure{}}})).panels(),
            4);
  EXPECT_EQ(Drawing(to_svg({})).panels(), 0);
}

TEST(BarChart, BarsRunFromZeroToTheirValues) {
  const Drawing drawing(svg_of(BarChart{.categories = {"a", "b"}, .groups = {{"", {0.8, -0.3}}}}));
  const Drawing::Ticks axis = drawing.ticks(1, "middle", "x", 0);
  std::vector<double> edges;
  for (const pugi::xpath_node& bar : drawing.select(1, "path[@fill='#0072b2']/@d")) {
    const std::string data = bar.attribute().value();
    edges.push_back(axis.value(corners(data)[0].x));
    edges.push_back(axis.value(std::stod(data.substr(data.find('H') + 1))));
  }
  EXPECT_THAT(edges, Pointwise(DoubleNear(0.001), {0.0, 0.8, -0.3, 0.0}));
}

TEST(PolarChart, AnglesRunClockwiseFromTheTopAndTheScaleGivesTheRadius) {
  const Drawing drawing(svg_of(PolarChart{.series = {{"", {0, 0, 90}, {0, 300, 120}}}}));
  const std::vector<Point> line = drawing.paths(1, "line").at(0);
  const Drawing::Ticks scale = drawing.ticks(1, "middle", "x", 0);
  EXPECT_NEAR(scale.value(line[1].x), 0, 0.5);
  EXPECT_NEAR(scale.value(line[0].x + line[0].y - line[1].y), 300, 0.5);
  EXPECT_NEAR(scale.value(line[2].x), 120, 0.5);
  EXPECT_NEAR(line[2].y, line[0].y, 0.1);
}

TEST(PoleFigure, HalfOfTheHemisphereCoversHalfOfTheDisc) {
  // The cap within 60 degrees of axis 1 is half of the hemisphere.
  PoleFigure figure;
  constexpr int count = 600;
  for (int i = 0; i < count; ++i) {
    const double n1 = (i + 0.5) / count;
    const double across = std::sqrt(1 - n1 * n1);
    const double sign = i % 2 == 0 ? 1 : -1;
    figure.poles.push_back({sign * n1, sign * across * std::cos(2.39996 * i),
                            sign * across * std::sin(2.39996 * i), n1 > 0.5 ? 1.0 : 0.0});
  }
  const Drawing drawing(svg_of(figure));
  std::vector<double> areas;
  for (const pugi::xpath_node& shade : drawing.select(1, "path[contains(@d, 'zM')]/@d")) {
    std::istringstream cells(shade.attribute().value());
    areas.push_back(0);
    for (std::string cell; std::getline(cells, cell, 'z');) {
      const std::vector<Point> p = corners(cell);
      for (std::size_t i = 0; i < p.size(); ++i) {
        areas.back() += p[i].x * p[(i + 1) % p.size()].y - p[i].y * p[(i + 1) % p.size()].x;
      }
    }
  }
  ASSERT_EQ(areas.size(), 2);
  EXPECT_NEAR(areas[0] / areas[1], 1, 0.02);
}

}  // namespace
}  // namespace clayplane::figures
