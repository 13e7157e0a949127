#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "clayplane/material.hpp"
#include "clayplane/run.hpp"

namespace clayplane {

/// What `clayplane fit` writes; docs/calibration.md describes the columns.
struct FitResult {
  Material material;       ///< with the fitted values
  ResultTable parameters;  ///< a row for each fitted value, with its standard error
  ResultTable misfits;     ///< a row for each test
  ResultTable comparison;  ///< a row for each compared value, measured and computed
  double misfit = 0;       ///< over the fitted tests, as a fraction; NaN if there are none
  std::size_t failed = 0;  ///< tests that the fitted material does not follow to their end
  std::vector<std::string> warnings;

  std::string summary;                         ///< the text that the command prints
  std::string material_file;                   ///< TOML that `run` accepts
  std::map<std::string, std::string> figures;  ///< SVG text by file name without its ending
  std::string report;                          ///< one HTML page
};

/// Calibrates a material as a case file asks. Throws InputError for bad input, before anything is
/// written, std::system_error if writing fails, and Cancelled.
FitResult fit(const std::filesystem::path& case_file, const RunOptions& options = {});

/// The same for the text of a case file, whose file names start in the working directory.
FitResult fit_text(std::string_view case_text, const RunOptions& options = {});

}  // namespace clayplane
