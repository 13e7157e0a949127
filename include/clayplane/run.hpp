#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "clayplane/error.hpp"
#include "clayplane/types.hpp"

namespace clayplane {

struct RunOptions {
  /// As for `--set`: "material.cement=9".
  std::vector<std::string> overrides;
  /// Where to write the files of `clayplane run` as well; nowhere if empty.
  std::filesystem::path output;
  int threads = 0;  ///< 0 uses every core
  Isa isa = Isa::automatic;
  Backend backend = Backend::tbb;
  /// Asked several times a second, on the calling thread. True ends the run with Cancelled.
  std::function<bool()> cancel;
  /// As `--check-planes`: fills Result::plane_check. A fit ignores it.
  bool check_planes = false;
};

/// A column holds numbers or texts; the other vector is empty. A missing number is NaN.
struct ResultColumn {
  std::string name;
  std::vector<double> numbers;
  std::vector<std::string> texts;
};

/// What one of the CSV files holds. It has no columns if the run has no such file.
struct ResultTable {
  std::vector<ResultColumn> columns;
  std::size_t rows = 0;

  /// The numbers of a column. Throws InputError for an unknown name or a column of texts.
  const std::vector<double>& operator[](std::string_view name) const;
  /// Throws InputError for an unknown name.
  [[nodiscard]] const ResultColumn& column(std::string_view name) const;
};

struct Result {
  ResultTable curves;
  ResultTable summary;
  ResultTable cycles;
  ResultTable planes;
  ResultTable roses;
  ResultTable histories;
  std::size_t failed = 0;  ///< specimens whose status is not "ok"
  std::vector<std::string> warnings;

  /// Draws the figures: SVG text by file name without its ending.
  [[nodiscard]] std::map<std::string, std::string> figures() const;
  /// Draws the report: one HTML page.
  [[nodiscard]] std::string report() const;

  /// For the library's own use.
  struct Drawing;
  std::shared_ptr<const Drawing> drawing;

  /// With RunOptions::check_planes: how far each specimen moves on other sets of planes.
  ResultTable plane_check;
};

/// Runs a case file. Throws InputError for bad input, before anything is written, and
/// std::system_error if writing fails. A specimen that fails throws nothing: it gets a status.
Result run(const std::filesystem::path& case_file, const RunOptions& options = {});

/// The same for the text of a case file, whose file names start in the working directory.
/// Messages name the key at fault in place of its line.
Result run_text(std::string_view case_text, const RunOptions& options = {});

}  // namespace clayplane
