// The folder of a run's results. New files grow in a folder within it, beside a journal of their
// sizes after each block, and take the place of the old results only when all are complete.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/system.hpp"
#include "io/results/atomic_file.hpp"
#include "io/results/record.hpp"

namespace clayplane {

inline constexpr std::string_view unfinished_folder_name = "clayplane-unfinished";

class ResultFolder {
 public:
  /// A file that every block appends to.
  struct Stream {
    std::string name;
    std::string header;
  };

  /// The record of the run with this fingerprint, if it has nothing left to resume.
  /// Throws InputError if the folder holds only the results of another.
  static std::optional<RunRecord> finished(const std::filesystem::path& folder,
                                           std::string_view fingerprint);

  /// Throws InputError if the folder cannot be used, or cannot be resumed with this fingerprint.
  /// The other calls throw std::system_error.
  ResultFolder(std::filesystem::path folder, std::string_view fingerprint,
               std::span<const Stream> streams, bool resume);

  /// The number of specimens whose rows are in the streams.
  [[nodiscard]] std::size_t done() const { return done_; }
  /// Where a file is until it is published.
  [[nodiscard]] std::filesystem::path unfinished(std::string_view name) const;

  /// Takes bytes for each stream.
  void append(std::size_t specimens, std::span<const std::string_view> bytes);

  /// Moves the files that the record lists into the folder, and removes those of the last run.
  void publish(std::string_view record_json);

 private:
  /// Goes back to the last block that is whole in every stream. False if there is none.
  bool rewind();

  std::filesystem::path folder_;
  os::AppendFile journal_;
  std::vector<os::AppendFile> streams_;
  std::size_t done_ = 0;
};

}  // namespace clayplane
