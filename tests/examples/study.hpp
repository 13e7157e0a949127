// Runs the case files of examples/, and reads their curves by column name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lab/result.hpp"

namespace clayplane::test {

using Values = std::vector<double>;

/// One specimen of an example.
class Outcome {
 public:
  explicit Outcome(SpecimenResult computed) : result(std::move(computed)) {}

  /// A column over the rows of one stage, with the row before it; over all rows if `stage` is 0.
  /// "eta" is q/p.
  [[nodiscard]] Values operator()(std::string_view column, std::size_t stage = 0) const;
  [[nodiscard]] double end(std::string_view column) const { return (*this)(column).back(); }
  [[nodiscard]] double peak(std::string_view column) const;
  /// A column where another one first has a value, between the rows of one stage or of all.
  [[nodiscard]] double at(std::string_view column, std::string_view where, double value,
                          std::size_t stage = 0) const;

  SpecimenResult result;
};

using Study = std::vector<Outcome>;

/// Runs examples/NAME.toml, with overrides as for `--set`. Every specimen must finish.
Study example(std::string_view name, const std::vector<std::string>& overrides = {},
              bool with_detail = false);

/// A value of each specimen in [first, last).
template <class Measure>
Values each(const Study& study, Measure measure, std::size_t first = 0, std::size_t last = 0) {
  Values values;
  for (std::size_t i = first; i < (last == 0 ? study.size() : last); ++i) {
    values.push_back(measure(study[i]));
  }
  return values;
}

inline auto end_of(std::string_view column) {
  return [=](const Outcome& one) { return one.end(column); };
}
inline auto peak_of(std::string_view column) {
  return [=](const Outcome& one) { return one.peak(column); };
}
inline auto q_at(double strain) {
  return [=](const Outcome& one) { return one.at("q", "eps_11", strain); };
}

/// Strictly, from each value to the next.
bool rises(const Values& values);
bool falls(const Values& values);

}  // namespace clayplane::test

#define EXPECT_RISES(...) EXPECT_PRED1(rises, (__VA_ARGS__))
#define EXPECT_FALLS(...) EXPECT_PRED1(falls, (__VA_ARGS__))
