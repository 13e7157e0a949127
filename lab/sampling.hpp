// Seeded samples. Draw i is computed from i alone, so that none has to be stored and any thread or
// process gets the same.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "core/parameters.hpp"

namespace clayplane {

/// The standard normal value that is not exceeded with a probability between 0 and 1.
double inverse_normal(double probability);

class Distribution {
 public:
  static Distribution uniform(double low, double high);
  /// `mean` and `sd` are those of the value itself, before it is cut off at `low` and `high`.
  /// These throw InputError if next to nothing lies between the two.
  static Distribution normal(double mean, double sd, double low = -infinity,
                             double high = infinity);
  static Distribution lognormal(double mean, double sd, double low = 0, double high = infinity);

  [[nodiscard]] double quantile(double probability) const;
  [[nodiscard]] bool is_uniform() const { return kind_ == Kind::uniform; }

 private:
  enum class Kind : std::uint8_t { uniform, normal, lognormal };

  Distribution(Kind kind, double centre, double spread, double low, double high);

  Kind kind_;
  double centre_;  ///< of the logarithm, if log-normal
  double spread_;
  double low_;
  double high_;
  double below_ = 0;   ///< the probability cut off under `low_`
  double within_ = 1;  ///< the probability between `low_` and `high_`
};

enum class Sampling : std::uint8_t { random, latin_hypercube };

/// The draws of one quantity. They depend on its name, and not on which others are drawn.
class Sampler {
 public:
  Sampler(Sampling method, std::uint64_t seed, std::string_view name, std::size_t count);

  /// Above 0 and below 1. A Latin hypercube has one draw in each of `count` equal intervals.
  [[nodiscard]] double probability(std::size_t draw) const;

 private:
  [[nodiscard]] std::uint64_t shuffled(std::uint64_t index) const;

  Sampling method_;
  std::uint64_t key_;
  std::uint64_t count_;
  int half_bits_;
};

}  // namespace clayplane
