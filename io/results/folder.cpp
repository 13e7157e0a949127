#include "io/results/folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <stdexcept>
#include <thread>

#include "io/results/atomic_file.hpp"
#include "io/results/journal.hpp"

namespace clayplane {
namespace {

namespace fs = std::filesystem;

/// A record may have been edited, so only names that results can have are trusted.
bool is_result_name(const fs::path& name) {
  const fs::path ending = name.extension();
  if (name.parent_path() == "figures") return ending == ".svg";
  return !name.has_parent_path() &&
         (ending == ".csv" || ending == ".h5" || name == "material.toml" || name == report_name);
}

/// Whether replacing `old` loses nothing: it is a copy of `fresh`, perhaps cut short.
bool is_start_of(const fs::path& old, const fs::path& fresh) {
  if (!fs::is_regular_file(fs::symlink_status(old)) || !fs::is_regular_file(fresh)) return false;
  std::ifstream part(old, std::ios::binary);
  std::ifstream whole(fresh, std::ios::binary);
  using Bytes = std::istreambuf_iterator<char>;
  return part && std::mismatch(Bytes(part), Bytes(), Bytes(whole), Bytes()).first == Bytes();
}

void protect_inputs(const fs::path& folder, std::span<const std::string> names,
                    std::span<const fs::path> inputs) {
  for (const fs::path& input : inputs) {
    for (const std::string& name : names) {
      if (std::error_code missing; !fs::equivalent(input, folder / name, missing)) continue;
      throw InputError("output", fmt::format("the input file '{}' would be overwritten; choose "
                                             "another folder for the results",
                                             input.string()));
    }
  }
}

os::AppendFile lock(const fs::path& folder) {
  const fs::path work = folder / unfinished_folder_name;
  // The ranks of a killed run take a moment to notice.
  for (int tries = 0; tries < 60; ++tries) {
    std::error_code error;
    fs::create_directories(work, error);
    if (!error) error = os::write_access(folder);
    if (error) {
      throw InputError("output", fmt::format("cannot write results to the folder '{}': {}",
                                             folder.string(), error.message()));
    }
    os::AppendFile journal(work / journal_name);
    // The last holder removes the file before it lets go.
    if (journal.claim() && fs::exists(work / journal_name)) return journal;
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  throw InputError("output", fmt::format("another run or fit is writing to '{}'", folder.string()));
}

}  // namespace

ResultFolder::ResultFolder(fs::path folder, Command command, std::span<const std::string> names,
                           std::span<const fs::path> inputs)
    : folder_(std::move(folder)),
      staging_(folder_ / unfinished_folder_name / (command == Command::fit ? "fit" : "")),
      command_(command),
      record_name_(command == Command::fit ? "fit.json" : "run.json"),
      journal_([&] {
        protect_inputs(folder_, names, inputs);
        static_cast<void>(published());  // refuses a newer format
        std::error_code ignored;
        is_new_ = !fs::exists(folder_, ignored);
        return lock(folder_);
      }()) {
  move_into_place();
}

// NOLINTNEXTLINE(bugprone-exception-escape): only for want of memory
ResultFolder::~ResultFolder() {
  const fs::path work = folder_ / unfinished_folder_name;
  std::error_code ignored;  // folders go only if they are empty
  if (command_ == Command::fit && !fs::exists(staged(record_name_), ignored)) {
    fs::remove_all(staging_, ignored);
  }
  {
    const os::AppendFile last_use = std::move(journal_);  // NFS keeps an open file in its folder
    if (last_use.size() == 0) fs::remove(work / journal_name, ignored);
  }
  fs::remove(work, ignored);
  if (is_new_) fs::remove(folder_, ignored);
}

fs::path ResultFolder::add(std::string_view name) {
  if (!is_result_name(name)) throw std::logic_error(fmt::format("no result is named {}", name));
  return staged(files_.emplace_back(name));
}

void ResultFolder::write(std::string_view name, std::string_view content) {
  write_file(add(name), content);
}

RunRecord ResultFolder::publish(RunRecord record) {
  record.files = files_;
  for (const std::string& name : files_) {
    os::AppendFile file(staged(name));
    file.sync();
    record.file_sizes[name] = file.size();
  }
  write_file(staged(record_name_), to_json(record));
  move_into_place();
  std::ranges::copy(warnings_, std::back_inserter(record.warnings));
  return record;
}

std::optional<RunRecord> ResultFolder::published() const {
  return read_record(folder_ / record_name_);
}

bool ResultFolder::is_intact(const RunRecord& record, const std::string& name) const {
  std::error_code missing;
  const std::uintmax_t size = fs::file_size(folder_ / name, missing);
  if (missing || std::ranges::count(record.files, name) == 0) return false;
  const auto recorded = record.file_sizes.find(name);
  return recorded == record.file_sizes.end() || recorded->second == size;
}

void ResultFolder::keep_aside(const fs::path& name) {
  const auto is_taken = [](const fs::path& path) { return fs::exists(fs::symlink_status(path)); };
  const fs::path file = folder_ / name;
  if (!is_taken(file) || is_start_of(file, staging_ / name)) return;
  fs::path kept = file;
  for (int number = 1; is_taken(kept); ++number) {
    kept.replace_filename(
        fmt::format("{}.kept-{}{}", name.stem().string(), number, name.extension().string()));
  }
  fs::rename(file, kept);
  warnings_.push_back(fmt::format(
      "'{}' was not written by an earlier {}, or has been changed since; it is kept as '{}'",
      file.string(), command_ == Command::fit ? "fit" : "run", kept.string()));
}

void ResultFolder::clear_staging() const {
  for (const fs::path& entry : std::vector<fs::path>(fs::directory_iterator(staging_), {})) {
    if (entry.filename() != journal_name && entry.filename() != record_name_) fs::remove_all(entry);
  }
}

/// The new record is written last and moved last, so this can go on from wherever a kill left it.
void ResultFolder::move_into_place() {
  const std::optional<RunRecord> fresh = read_record(staged(record_name_));
  if (!fresh) return;
  const std::optional<RunRecord> earlier = published();
  const RunRecord old = earlier.value_or(RunRecord{});
  for (const std::string& name : old.files) {
    const bool renewed = std::ranges::count(fresh->files, name) > 0;
    if (renewed || !is_result_name(name) || !is_intact(old, name)) continue;
    std::error_code ignored;
    fs::remove(folder_ / name, ignored);
    if (fs::path(name).has_parent_path() && !fs::is_symlink((folder_ / name).parent_path())) {
      fs::remove((folder_ / name).parent_path(), ignored);  // only if it is empty
    }
  }
  for (const std::string& name : fresh->files) {
    if (!is_result_name(name) || !fs::exists(staged(name))) continue;
    const fs::path parent = fs::path(name).parent_path();
    if (!fs::is_directory(folder_ / parent)) keep_aside(parent);
    fs::create_directories(folder_ / parent);
    if (!is_intact(old, name)) keep_aside(name);
    fs::rename(staged(name), folder_ / name);
  }
  if (!earlier) keep_aside(record_name_);
  clear_staging();
  if (command_ == Command::run) journal_.cut(0);
  fs::rename(staged(record_name_), folder_ / record_name_);
}

}  // namespace clayplane
