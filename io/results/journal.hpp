// The files that grow during a run, and a journal of their sizes after each chunk of specimens.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/results/folder.hpp"

namespace clayplane {

inline constexpr std::string_view journal_name = "journal";

class Journal {
 public:
  /// A file that every chunk appends to.
  struct Stream {
    std::string name;
    std::string header;
  };

  /// The record of the run with this fingerprint, if it has nothing left to resume.
  /// Throws InputError if the folder holds only the results of another.
  static std::optional<RunRecord> finished(ResultFolder& folder, std::string_view fingerprint);

  /// Throws InputError if the folder cannot be resumed as this run. The other calls throw
  /// std::system_error.
  Journal(ResultFolder& folder, const RunRecord& run, std::span<const Stream> streams, bool resume);

  /// The number of specimens whose rows are in the streams.
  [[nodiscard]] std::size_t done() const { return done_; }
  /// Takes bytes for each stream.
  void append(std::size_t specimens, std::span<const std::string_view> bytes);
  /// Closes the streams, before they are published.
  void close();

 private:
  /// Goes back to the last chunk that is whole in every stream. False if there is none.
  bool rewind(std::size_t specimens);

  ResultFolder* folder_;
  std::vector<os::AppendFile> streams_;
  std::size_t done_ = 0;
};

}  // namespace clayplane
