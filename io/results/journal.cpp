#include "io/results/journal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "clayplane/version.hpp"
#include "core/lists.hpp"
#include "io/binary/serialiser.hpp"

namespace clayplane {
namespace {

/// The version is that of the streams too.
constexpr std::string_view journal_start = "clayplane journal 2 ";

/// Empty if not even the journal's first line is whole.
std::string journal_header(const ResultFolder& folder) {
  std::ifstream in(folder.staged(journal_name));
  std::string line;
  return std::getline(in, line) && !in.eof() ? line : "";
}

/// The specimens done, the size of each stream, and a checksum of those numbers.
std::string journal_line(std::size_t done, std::span<const std::uint64_t> sizes) {
  const std::string numbers = fmt::format(
      "{} {}", done, joined(mapped(sizes, [](auto size) { return std::to_string(size); }), " "));
  return fmt::format("{} {:x}", numbers, checksum(numbers));
}

/// `release` is that of the other run, if it is known.
[[noreturn]] void refuse_other_run(const std::filesystem::path& folder, std::string_view release) {
  const std::string cause =
      release.empty() || release == version()
          ? "had another case, input file, --isa, --check-planes or version of clayplane"
          : fmt::format("is one of clayplane {}, whose results differ from those of version {}",
                        release, version());
  throw InputError("resume",
                   fmt::format("cannot resume: the run in '{}' {}. Without --resume it is replaced",
                               folder.string(), cause));
}

}  // namespace

std::optional<RunRecord> Journal::finished(ResultFolder& folder, std::string_view fingerprint) {
  std::optional<RunRecord> record = folder.published();
  if (!record || !journal_header(folder).empty()) return {};
  if (record->fingerprint != fingerprint) refuse_other_run(folder.folder_, record->program_version);
  for (const std::string& name : record->files) {
    if (folder.is_intact(*record, name)) continue;
    folder.warnings_.push_back(fmt::format(
        "'{}' was missing or had another size than was recorded, so the run was repeated",
        (folder.folder_ / name).string()));
    return {};
  }
  record->resumed = record->specimens;
  std::ranges::copy(folder.warnings_, std::back_inserter(record->warnings));
  return record;
}

Journal::Journal(ResultFolder& folder, const RunRecord& run, std::span<const Stream> streams,
                 bool resume)
    : folder_(&folder) {
  const std::string header = fmt::format("{}{}", journal_start, run.fingerprint);
  const std::string found = resume ? journal_header(folder) : "";
  if (found.empty()) {
    folder.journal_.cut(0);
    folder.clear_staging();
  } else if (found != header) {
    refuse_other_run(folder.folder_, found.starts_with("clayplane journal 1 ") ? "1.0" : "");
  }
  streams_.reserve(streams.size());
  for (const Stream& stream : streams) streams_.emplace_back(folder.staged(stream.name));
  if (rewind(run.specimens)) return;
  folder.journal_.cut(0);
  folder.journal_.append(header + '\n');
  for (std::size_t s = 0; s < streams.size(); ++s) {
    streams_[s].cut(0);
    streams_[s].append(streams[s].header);
  }
}

bool Journal::rewind(std::size_t specimens) {
  std::ifstream in(folder_->staged(journal_name));
  std::string line;
  std::getline(in, line);
  std::uint64_t journal_size = line.size() + 1;
  std::vector<std::uint64_t> sizes;
  std::vector<std::uint64_t> next(streams_.size());
  while (std::getline(in, line) && !in.eof()) {
    std::istringstream fields(line);
    std::size_t done = 0;
    bool whole = fields >> done && done > done_ && done <= specimens;
    for (std::size_t s = 0; s < next.size(); ++s) {
      whole = whole && fields >> next[s] && next[s] <= streams_[s].size();
    }
    if (!whole || line != journal_line(done, next)) break;
    done_ = done;
    sizes = next;
    journal_size += line.size() + 1;
  }
  if (done_ == 0) return false;
  folder_->journal_.cut(journal_size);
  for (std::size_t s = 0; s < sizes.size(); ++s) streams_[s].cut(sizes[s]);
  return true;
}

void Journal::append(std::size_t specimens, std::span<const std::string_view> bytes) {
  std::vector<std::uint64_t> sizes(streams_.size());
  for (std::size_t s = 0; s < streams_.size(); ++s) {
    streams_[s].append(bytes[s]);
    sizes[s] = streams_[s].size();
  }
  done_ += specimens;
  folder_->journal_.append(journal_line(done_, sizes) + '\n');
}

void Journal::close() {
  for (os::AppendFile& stream : streams_) stream.close();
}

}  // namespace clayplane
