// The report of a run, as one page.
#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <string>

#include "report/charts/report_figures.hpp"
#include "report/collector.hpp"

namespace clayplane::report {

/// Up to so many specimens are drawn one by one, and more as bands.
inline constexpr std::size_t most_lines = 20;

/// The figures of one specimen that was looked into.
struct Inside {
  std::size_t number = 0;
  std::string label;
  Animation animation;
  ReportFigures drawn;
};

struct Contents {
  const Study& study;
  const Outcome& outcome;
  const std::map<std::size_t, Record>& records;  ///< every specimen that was sampled
  std::span<const Record> started;               ///< those of them that have a curve
  const ReportFigures& drawn;
  std::span<const Inside> insides;
};

std::string report_page(const Contents& contents);

}  // namespace clayplane::report
