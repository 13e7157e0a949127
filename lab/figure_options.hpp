// What a case asks of its figures. It stands here because io/ reads it and report/ follows it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace clayplane {

/// A figure in which each specimen is one point.
enum class Diagram : std::uint8_t {
  strength_rose,
  failure_envelope,
  strain_response,
  shansep,
  mohr_circles,
  cyclic_strength,
  modulus_reduction,
};

struct AxisChoice {
  std::string column;                          ///< of curves.csv
  std::optional<std::array<double, 2>> range;  ///< rising, in the unit of curves.csv
  bool log = false;
};

struct ChartChoice {
  AxisChoice x;
  AxisChoice y;
};

struct FigureOptions {
  std::vector<Diagram> diagrams;
  std::vector<ChartChoice> charts;                  ///< in place of the curves that suit the test
  std::optional<std::array<double, 2>> panel_size;  ///< width and height, px
};

}  // namespace clayplane
