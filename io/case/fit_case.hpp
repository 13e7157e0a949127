// A case file for `clayplane fit`.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "calibration/cement_laws.hpp"
#include "calibration/problem.hpp"
#include "io/case/document.hpp"

namespace clayplane {

struct FitCase {
  std::string title;
  /// Its material holds the constants of `laws`, which are fitted as the case is read.
  calibration::Problem problem;
  std::vector<calibration::LawFit> laws;
  Node root;                          ///< the case, with a [[test]] for each of the problem's
  std::vector<std::string> origins;   ///< for each file, which column was taken for what
  std::vector<std::string> warnings;  ///< about the files
  std::vector<std::filesystem::path> inputs;
};

/// Reads the measurements too. Throws LocatedError.
FitCase read_fit_case(const Node& root);

}  // namespace clayplane
