// What is said of a run's specimens as a whole, in bounded space.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "io/case/vary.hpp"
#include "io/results/plane_differences.hpp"
#include "lab/result.hpp"

namespace clayplane {

/// Takes specimens in their order. What it stores does not depend on where the chunks were cut, but
/// for the rounding of the sums, which only the terminal shows.
struct Overview {
  struct Warning {
    std::string text;
    std::size_t first_specimen = 0;
    std::size_t last_specimen = 0;
    std::size_t specimens = 1;
  };
  struct Statistics {
    std::size_t count = 0;
    double sum = 0;
    double least = infinity;
    double largest = -infinity;
  };

  std::map<std::string, std::size_t> failures;  ///< how many ended for each reason
  std::vector<std::string> first_failures;      ///< a sentence each
  std::vector<Warning> warnings;
  std::vector<ShearSummary> first_shear;
  std::array<Statistics, shear_column::count> shear;
  PlaneCheck plane_check;

  void add(std::size_t specimen, const SpecimenResult& result);
  /// Counts a specimen once for each text, however often it is given.
  void warn(std::size_t specimen, std::span<const std::string> texts);
  void merge(const Overview& later);

  /// Such as "specimen 3 and 41 others: ...".
  [[nodiscard]] std::vector<std::string> warning_sentences() const;
  /// The summary of shearing: for each of a few specimens, or the range and mean of many. Empty if
  /// none was sheared.
  [[nodiscard]] std::string shear_table(const Variation& variation) const;
};

}  // namespace clayplane
