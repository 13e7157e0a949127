// Reads a figure back as a viewer would: through an XML parser, and by the ticks on its axes.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <pugixml.hpp>
#include <string>
#include <vector>

#include "report/svg/canvas.hpp"

namespace clayplane::figures {

/// The corners of path data made of M and l; for a marker, the point that it stands on.
inline std::vector<Point> corners(const std::string& data) {
  std::vector<Point> points;
  char command = 0;
  for (char* at = const_cast<char*>(data.c_str()); *at != 0;) {
    if (std::isalpha(*at) != 0) command = command == 'm' && *at != 'M' ? 'm' : *at, ++at;
    if (command != 'M' && command != 'l') {
      while (*at != 0 && std::isalpha(*at) == 0) ++at;
      continue;
    }
    const Point from = command == 'l' ? points.back() : Point{0, 0};
    const double x = std::strtod(at, &at);
    const double y = std::strtod(at, &at);
    points.push_back({from.x + x, from.y + y});
  }
  return points;
}

class Drawing {
 public:
  explicit Drawing(const std::string& svg) {
    const pugi::xml_parse_result parsed = document_.load_string(svg.c_str());
    EXPECT_TRUE(parsed) << parsed.description();
    for (const pugi::xpath_node& data : document_.select_nodes("//@d | //@x | //@y")) {
      const std::string text = data.attribute().value();
      EXPECT_EQ(text.find_first_not_of("0123456789.- MmlhvHVaz"), text.npos) << text;
    }
  }

  /// Panels count from 1; the legend is the group after the last.
  [[nodiscard]] std::vector<std::string> texts(int group) const {
    std::vector<std::string> all;
    for (const pugi::xpath_node& text : select(group, "text")) {
      all.push_back(pugi::xpath_query("string(.)").evaluate_string(text));
    }
    return all;
  }
  [[nodiscard]] int panels() const { return document_.select_nodes("//g[@class='panel']").size(); }
  [[nodiscard]] std::vector<std::string> legend() const { return texts(panels() + 1); }

  [[nodiscard]] pugi::xpath_node_set select(int group, const std::string& path) const {
    return document_.select_nodes(("/svg/g[" + std::to_string(group) + "]/" + path).c_str());
  }

  /// The paths of a class, such as "line" or "marker", in px.
  [[nodiscard]] std::vector<std::vector<Point>> paths(int panel, const std::string& kind) const {
    std::vector<std::vector<Point>> all;
    for (const pugi::xpath_node& path : select(panel, "path[@class='" + kind + "']/@d")) {
      all.push_back(corners(path.attribute().value()));
    }
    return all;
  }

  /// The same in the values of a panel's linear axes.
  [[nodiscard]] std::vector<std::vector<Point>> values(int panel, const std::string& kind) const {
    const Ticks x = ticks(panel, "middle", "x", 0);
    const Ticks y = ticks(panel, "end", "y", -4);
    std::vector<std::vector<Point>> all = paths(panel, kind);
    for (std::vector<Point>& path : all) {
      for (Point& point : path) point = {x.value(point.x), y.value(point.y)};
    }
    return all;
  }

  /// The first and the last of a row of tick labels, each as its place and its value.
  struct Ticks {
    Point first;
    Point last;

    [[nodiscard]] double value(double px) const {
      return first.y + (px - first.x) / (last.x - first.x) * (last.y - first.y);
    }
  };

  [[nodiscard]] Ticks ticks(int panel, const std::string& anchor, const char* coordinate,
                            double offset) const {
    std::vector<Point> all;
    for (const pugi::xpath_node& tick :
         select(panel, "text[@font-size=11][@text-anchor='" + anchor + "']")) {
      std::string label = tick.node().child_value();
      if (label.starts_with("−")) label.replace(0, std::string("−").size(), "-");
      all.push_back({tick.node().attribute(coordinate).as_double() + offset, std::stod(label)});
    }
    return {all.at(0), all.back()};
  }

 private:
  pugi::xml_document document_;
};

}  // namespace clayplane::figures
