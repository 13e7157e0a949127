// run.json: what was run, how it ended and which files belong to it. fit.json only lists files.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "clayplane/types.hpp"
#include "io/case/document.hpp"
#include "io/results/plane_differences.hpp"

namespace clayplane {

/// Of run.json, and with it of all the files that it lists.
inline constexpr int results_format_version = 1;
inline constexpr std::string_view report_name = "report.html";

struct RunRecord {
  std::string fingerprint;  ///< of everything that decides the results
  std::size_t specimens = 0;
  std::map<std::string, std::size_t> failures;  ///< how many ended for each reason
  std::vector<std::string> first_failures;      ///< a sentence each
  std::vector<std::string> warnings;
  PlaneCheck plane_check;
  std::vector<std::string> files;  ///< relative to the folder, without run.json
  /// In bytes. Release 1.0 did not record them.
  std::map<std::string, std::uintmax_t> file_sizes;
  std::string program_version;  ///< only as read

  // read_record() leaves the rest out.
  std::optional<Node> completed_case;  ///< none for a fit
  Options options;
  std::size_t ranks = 1;
  std::size_t resumed = 0;  ///< specimens that earlier attempts had finished
  double check_seconds = 0;
  double compute_seconds = 0;
  double output_seconds = 0;

  // For the terminal only.
  std::string columns_taken;
  std::string shear_table;

  [[nodiscard]] std::size_t failed() const;
};

std::string to_json(const RunRecord& record);

/// Nothing if the file is missing or not one of ours. Throws InputError for a newer format.
std::optional<RunRecord> read_record(const std::filesystem::path& file);

}  // namespace clayplane
