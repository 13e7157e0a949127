// Seeded samples. Draw i is computed from i alone, so that none has to be stored and any thread or
// process gets the same.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>

#include "io/case/case.hpp"

namespace clayplane {

/// The standard normal value that is not exceeded with a probability between 0 and 1.
double inverse_normal(double probability);

/// The value that is not exceeded with a given probability. Throws InputError if next to nothing
/// lies between the bounds.
std::function<double(double)> quantile_function(const Draws& draws);

/// Gives values to the keys that are drawn at random. Throws LocatedError.
Case with_samples(Case study);

/// The draws of one quantity. They depend on its name, and not on which others are drawn.
class Sampler {
 public:
  Sampler(const Draws& draws, std::string_view name, std::size_t count);

  /// Above 0 and below 1. A Latin hypercube has one draw in each of `count` equal intervals.
  [[nodiscard]] double probability(std::size_t draw) const;

 private:
  [[nodiscard]] std::uint64_t shuffled(std::uint64_t index) const;

  bool latin_hypercube_;
  std::uint64_t key_;
  std::uint64_t count_;
  int half_bits_;
};

}  // namespace clayplane
