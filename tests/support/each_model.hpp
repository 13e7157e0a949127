// The fixture of tests that run over every registered model.
#pragma once

#include <gtest/gtest.h>

#include "tests/support/paths.hpp"
#include "tests/support/samples.hpp"

namespace clayplane::testing {

// NOLINTNEXTLINE(readability-identifier-naming): GoogleTest looks for this name
inline void PrintTo(const Sample& sample, std::ostream* out) { *out << sample.name; }

class EachModel : public ::testing::TestWithParam<Sample> {
 protected:
  static const Material& material() { return GetParam().material; }
  static Specimen specimen(double p = 200, double pc = 200, const Options& options = {}) {
    return {material(), isotropic(p, pc), options};
  }
};

inline std::vector<Sample> every_sample() {
  std::vector<Sample> samples = one_of_each_model();
  samples.push_back(cemented_sample());
  return samples;
}

}  // namespace clayplane::testing

#define RUN_FOR_EACH_MODEL(suite)                                              \
  INSTANTIATE_TEST_SUITE_P(Models, suite, ::testing::ValuesIn(every_sample()), \
                           ::testing::PrintToStringParamName())
