// The folder of the results of `run` or `fit`. New files are made in a folder within it, and take
// the place of the command's earlier results only when all are complete.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/system.hpp"
#include "io/results/record.hpp"

namespace clayplane {

inline constexpr std::string_view unfinished_folder_name = "clayplane-unfinished";

/// Each has its own record in a folder, so that neither removes the other's files.
enum class Command : std::uint8_t { run, fit };

/// Holds the folder's lock while it lives, and leaves nothing behind but what can be resumed.
class ResultFolder {
 public:
  /// Throws InputError if the folder cannot be used, or if one of the `names` that the command may
  /// write is among its `inputs`. The other calls throw std::system_error.
  ResultFolder(std::filesystem::path folder, Command command, std::span<const std::string> names,
               std::span<const std::filesystem::path> inputs);
  ResultFolder(const ResultFolder&) = delete;
  ~ResultFolder();

  /// Where a file is until it is published.
  [[nodiscard]] std::filesystem::path staged(std::string_view name) const {
    return staging_ / name;
  }
  /// Makes a staged file one of the results, and gives its place.
  std::filesystem::path add(std::string_view name);
  void write(std::string_view name, std::string_view content);
  /// Lists the files in the record, moves them into the folder and removes the earlier results.
  /// Any other file in their way is kept under another name, and added to the record's warnings.
  RunRecord publish(RunRecord record = {});

 private:
  friend class Journal;

  [[nodiscard]] std::optional<RunRecord> published() const;
  /// Whether the record lists the file, and it still has the size that it was written with.
  [[nodiscard]] bool is_intact(const RunRecord& record, const std::string& name) const;
  void keep_aside(const std::filesystem::path& name);
  void clear_staging() const;
  void move_into_place();

  std::filesystem::path folder_;
  std::filesystem::path staging_;
  Command command_;
  std::string_view record_name_;
  bool is_new_ = false;
  os::AppendFile journal_;  ///< of an unfinished run; whoever has claimed it holds the lock
  std::vector<std::string> files_;
  std::vector<std::string> warnings_;  ///< about the folder, so not stored with the results
};

}  // namespace clayplane
