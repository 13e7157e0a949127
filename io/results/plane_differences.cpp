#include "io/results/plane_differences.hpp"

#include <fmt/core.h>

#include <cmath>

namespace clayplane {
namespace {

/// What the test controls differs by no more than its constraints are held to.
constexpr double least_difference = 1e-7;

std::string differences_text(const PlaneDifferences& found) {
  const auto percent = [&](const PlaneDifferences::Largest& largest) {
    const double value = 100 * largest.value;
    return (value < 10 ? fmt::format("{:.2g} %", value) : fmt::format("{:.0f} %", value)) +
           (found.specimens > 1 ? fmt::format(" (specimen {})", largest.specimen) : "");
  };
  std::string text;
  for (const auto& [name, largest] :
       {std::pair("stress", found.stress), {"peak q", found.peak}, {"strain", found.strain}}) {
    if (!(largest.value > least_difference)) continue;
    text += fmt::format("{}{} {}by {}", text.empty() ? "" : ", ", name,
                        text.empty() ? "differs " : "", percent(largest));
  }
  if (text.empty()) text = "no difference";
  if (found.other_status > 0) {
    text += fmt::format("; {} of {} end with another status", found.other_status, found.specimens);
  }
  if (found.off_rings > 0) {
    text +=
        ". An axisymmetric test is summed by rings and a turned set never is, so this is the error "
        "of a test without that symmetry";
  }
  return text;
}

}  // namespace

void merge(PlaneCheck& sum, const PlaneCheck& later) {
  for (std::size_t r = 0; r < sum.size(); ++r) {
    sum[r].specimens += later[r].specimens;
    sum[r].off_rings += later[r].off_rings;
    sum[r].other_status += later[r].other_status;
    for (const auto measure :
         {&PlaneDifferences::stress, &PlaneDifferences::peak, &PlaneDifferences::strain}) {
      PlaneDifferences::Largest& largest = sum[r].*measure;
      const PlaneDifferences::Largest& other = later[r].*measure;
      if (std::isnan(largest.value) || other.value > largest.value) largest = other;
    }
  }
}

std::vector<std::pair<std::string, std::string>> in_words(const PlaneCheck& check) {
  if (check[0].specimens == 0) return {};
  return {{"On four times the planes", differences_text(check[0])},
          {"On a turned set of planes", differences_text(check[1])}};
}

}  // namespace clayplane
