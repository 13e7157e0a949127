#include "io/results/folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <sstream>
#include <thread>

namespace clayplane {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view journal_name = "journal";
constexpr int journal_version = 1;

std::string journal_header(std::string_view fingerprint) {
  return fmt::format("clayplane journal {} {}", journal_version, fingerprint);
}

/// Empty if there is no journal, or not even its first line is whole.
std::string read_journal_header(const fs::path& folder) {
  std::ifstream in(folder / unfinished_folder_name / journal_name);
  std::string line;
  return std::getline(in, line) && !in.eof() ? line : "";
}

[[noreturn]] void refuse_other_run(const fs::path& folder) {
  throw InputError(
      "resume",
      fmt::format(
          "cannot resume: the run in '{}' had another case, input file, instruction set (--isa) or "
          "version of clayplane. Without --resume it is replaced",
          folder.string()));
}

/// A run.json may have been edited, so only names that a run can write are trusted.
bool is_result_name(const fs::path& name) {
  const fs::path ending = name.extension();
  if (name.parent_path() == "figures") return ending == ".svg";
  return !name.has_parent_path() && (ending == ".csv" || ending == ".h5" || name == report_name);
}

/// Removes all that is in the unfinished folder but one file.
void clear_but(const fs::path& work, std::string_view kept) {
  const std::vector<fs::path> entries(fs::directory_iterator(work), {});
  for (const fs::path& entry : entries) {
    if (entry.filename() != kept) fs::remove_all(entry);
  }
}

/// The new run.json is written last and moved last, so this can go on from wherever a kill left it.
void move_into_place(const fs::path& folder) {
  const fs::path work = folder / unfinished_folder_name;
  const std::optional<RunRecord> fresh = read_record(work / record_name);
  if (!fresh) return;
  std::error_code ignored;
  for (const std::string& name : read_record(folder / record_name).value_or(RunRecord{}).files) {
    const bool renewed = std::count(fresh->files.begin(), fresh->files.end(), name) > 0;
    if (renewed || !is_result_name(name)) continue;
    fs::remove(folder / name, ignored);
    if (fs::path(name).has_parent_path() && !fs::is_symlink((folder / name).parent_path())) {
      fs::remove((folder / name).parent_path(), ignored);  // only if it is empty
    }
  }
  for (const std::string& name : fresh->files) {
    if (!is_result_name(name) || !fs::exists(work / name)) continue;
    fs::create_directories((folder / name).parent_path());
    fs::rename(work / name, folder / name);
  }
  clear_but(work, record_name);
  fs::rename(work / record_name, folder / record_name);
  fs::remove(work, ignored);
}

os::AppendFile claim_journal(const fs::path& folder) {
  make_output_folder(folder);
  static_cast<void>(read_record(folder / record_name));  // refuses a newer format
  // The ranks of a killed run take a moment to notice.
  for (int tries = 0; tries < 60; ++tries) {
    move_into_place(folder);
    make_output_folder(folder / unfinished_folder_name);
    os::AppendFile journal(folder / unfinished_folder_name / journal_name);
    if (journal.claim()) return journal;
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  throw InputError("output", fmt::format("another run is writing to '{}'", folder.string()));
}

}  // namespace

std::optional<RunRecord> ResultFolder::finished(const fs::path& folder,
                                                std::string_view fingerprint) {
  move_into_place(folder);
  if (!read_journal_header(folder).empty()) return {};
  std::optional<RunRecord> record = read_record(folder / record_name);
  if (!record) return {};
  if (record->fingerprint != fingerprint) refuse_other_run(folder);
  record->resumed = record->specimens;
  const auto present = [&](const std::string& name) { return fs::exists(folder / name); };
  return std::all_of(record->files.begin(), record->files.end(), present) ? record : std::nullopt;
}

ResultFolder::ResultFolder(fs::path folder, std::string_view fingerprint,
                           std::span<const Stream> streams, bool resume)
    : folder_(std::move(folder)), journal_(claim_journal(folder_)) {
  const std::string found = resume ? read_journal_header(folder_) : "";
  if (found.empty()) {
    journal_.cut(0);
    clear_but(unfinished(""), journal_name);
  } else if (found != journal_header(fingerprint)) {
    refuse_other_run(folder_);
  }
  streams_.reserve(streams.size());
  for (const Stream& stream : streams) streams_.emplace_back(unfinished(stream.name));
  if (rewind()) return;
  journal_.cut(0);
  journal_.append(journal_header(fingerprint) + '\n');
  for (std::size_t s = 0; s < streams.size(); ++s) {
    streams_[s].cut(0);
    streams_[s].append(streams[s].header);
  }
}

bool ResultFolder::rewind() {
  std::ifstream in(unfinished(journal_name));
  std::string line;
  std::getline(in, line);
  std::uint64_t journal_size = line.size() + 1;
  std::vector<std::uint64_t> sizes;
  std::vector<std::uint64_t> next(streams_.size());
  while (std::getline(in, line) && !in.eof()) {
    std::istringstream fields(line);
    std::size_t done = 0;
    bool whole = fields >> done && done > done_;
    for (std::size_t s = 0; s < next.size(); ++s) {
      whole = whole && fields >> next[s] && next[s] <= streams_[s].size();
    }
    if (!whole) break;
    done_ = done;
    sizes = next;
    journal_size += line.size() + 1;
  }
  if (done_ == 0) return false;
  journal_.cut(journal_size);
  for (std::size_t s = 0; s < sizes.size(); ++s) streams_[s].cut(sizes[s]);
  return true;
}

fs::path ResultFolder::unfinished(std::string_view name) const {
  return folder_ / unfinished_folder_name / name;
}

void ResultFolder::append(std::size_t specimens, std::span<const std::string_view> bytes) {
  std::string entry = std::to_string(done_ + specimens);
  for (std::size_t s = 0; s < streams_.size(); ++s) {
    streams_[s].append(bytes[s]);
    entry += ' ' + std::to_string(streams_[s].size());
  }
  journal_.append(entry + '\n');
  done_ += specimens;
}

void ResultFolder::publish(std::string_view record_json) {
  for (os::AppendFile& stream : streams_) stream.close();
  write_file(unfinished(record_name), record_json);
  journal_.close();  // NFS keeps an open file from being removed
  move_into_place(folder_);
}

}  // namespace clayplane
