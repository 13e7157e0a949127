// What --check-planes found, over any number of specimens.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/parameters.hpp"

namespace clayplane {

inline constexpr std::array<std::string_view, 2> plane_repeats = {"refined", "turned"};

/// Between the specimens and one kind of repeat.
struct PlaneDifferences {
  struct Largest {
    double value = unset;  ///< a fraction
    std::size_t specimen = 0;
  };

  std::size_t specimens = 0;
  std::size_t off_rings = 0;     ///< summed by rings themselves, but not in the repeat
  std::size_t other_status = 0;  ///< whose repeat ended with another status
  Largest stress;
  Largest peak;
  Largest strain;
};

using PlaneCheck = std::array<PlaneDifferences, plane_repeats.size()>;

void merge(PlaneCheck& sum, const PlaneCheck& later);

/// A label and a text for each repeat; none if no specimen was checked.
std::vector<std::pair<std::string, std::string>> in_words(const PlaneCheck& check);

}  // namespace clayplane
