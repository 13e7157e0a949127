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
struct SpecimenFigures {
  std::size_t number = 0;
  std::string label;
  Animation animation;
  ReportFigures figures;
};

struct PageContents {
  const RunSetup& setup;
  const RunOutcome& outcome;
  const std::map<std::size_t, ReportedSpecimen>& specimens;  ///< every specimen that was sampled
  std::span<const ReportedSpecimen> started;                 ///< those of them that have a curve
  const ReportFigures& figures;
  std::span<const SpecimenFigures> details;
};

std::string report_page(const PageContents& contents);

}  // namespace clayplane::report
