// A case file for `clayplane fit`.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "calibration/cement_laws.hpp"
#include "calibration/problem.hpp"
#include "io/case/document.hpp"

namespace clayplane {

/// Where a test's readings came from.
struct TestOrigin {
  std::size_t rows = 0;
  std::vector<std::string> columns;  ///< such as "eps_11 from column 'Ez' in %"
};

struct FitCase {
  std::string title;
  /// Its material holds the constants of `laws`, which are fitted as the case is read.
  calibration::Problem problem;
  std::vector<calibration::LawFit> laws;
  std::vector<TestOrigin> origins;  ///< one for each test
  std::vector<std::filesystem::path> inputs;
};

/// Reads the measurements too. Throws LocatedError.
FitCase read_fit_case(const Node& root);

}  // namespace clayplane
