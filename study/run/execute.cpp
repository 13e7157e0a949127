#include "study/run/execute.hpp"

#include <fmt/core.h>

#include <chrono>

#include "core/names.hpp"
#include "io/results/folder.hpp"
#include "io/results/hdf5.hpp"
#include "study/run/dispatcher.hpp"
#include "study/run/notes.hpp"

namespace clayplane {

struct Result::Drawing {
  explicit Drawing(std::unique_ptr<Plan> own) : plan(std::move(own)), notebook(*plan) {}

  std::unique_ptr<Plan> plan;
  Notebook notebook;
};

namespace {

namespace fs = std::filesystem;

constexpr std::string_view notes_name = "notes.bin";
constexpr std::string_view packed_curves_name = "curves.bin";
constexpr std::string_view hdf5_name = "curves.h5";

class Stopwatch {
 public:
  /// Seconds since the last call.
  double lap() {
    const auto last = std::exchange(start_, std::chrono::steady_clock::now());
    return std::chrono::duration<double>(start_ - last).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

std::string csv_name(std::size_t which) { return fmt::format("{}.csv", table::names[which]); }

void protect_inputs(const Plan& plan, const fs::path& folder) {
  for (const fs::path& input : plan.study.files->paths()) {
    for (std::size_t t = 0; t < table::count; ++t) {
      std::error_code missing;
      if (!fs::equivalent(input, folder / csv_name(t), missing)) continue;
      throw InputError("output", fmt::format("the results would replace the input file '{}'; "
                                             "choose another folder for them",
                                             input.string()));
    }
  }
}

/// Which bytes of a block go to which file.
class Files {
 public:
  Files(const Plan& plan, const fs::path& folder, bool resume)
      : plan_(&plan), folder_(folder, plan.fingerprint, streams(), resume) {}

  [[nodiscard]] std::size_t done() const { return folder_.done(); }
  [[nodiscard]] fs::path notes() const { return folder_.unfinished(notes_name); }

  void append(const ChunkOutput& block) {
    std::vector<std::string_view> bytes = {block.notes};
    if (has_hdf5()) bytes.emplace_back(block.packed[table::curves]);
    for (std::size_t t = 0; t < table::count; ++t) {
      if (wants_csv(*plan_, t)) bytes.emplace_back(block.csv[t]);
    }
    folder_.append(block.share.count, bytes);
  }

  /// Makes the files that need all specimens, and gives the names of all.
  [[nodiscard]] std::vector<std::string> complete(const Notebook& notebook,
                                                  const Poll& poll) const {
    std::vector<std::string> names;
    if (has_hdf5()) {
      write_hdf5(folder_.unfinished(packed_curves_name), plan_->tables.columns(table::curves),
                 folder_.unfinished(names.emplace_back(hdf5_name)), poll);
    }
    for (std::size_t t = 0; t < table::count; ++t) {
      if (wants_csv(*plan_, t)) names.push_back(csv_name(t));
    }
    for (const report::File& file : notebook.draw()) {
      write_file(folder_.unfinished(names.emplace_back(file.path)), file.text);
    }
    return names;
  }

  void publish(const RunRecord& record) {
    folder_.publish(to_json(record, completed(plan_->study)));
  }

 private:
  [[nodiscard]] bool has_hdf5() const { return plan_->study.output.curves == CurveFormat::hdf5; }

  [[nodiscard]] std::vector<ResultFolder::Stream> streams() const {
    std::vector<ResultFolder::Stream> all = {{std::string(notes_name)}};
    if (has_hdf5()) all.push_back({std::string(packed_curves_name)});
    for (std::size_t t = 0; t < table::count; ++t) {
      if (wants_csv(*plan_, t)) all.push_back({csv_name(t), csv_header(plan_->tables.columns(t))});
    }
    return all;
  }

  const Plan* plan_;
  ResultFolder folder_;
};

void keep_in_memory(const Plan& plan, const ChunkOutput& block, Result& result) {
  const std::array<ResultTable*, table::count> tables = {&result.curves, &result.summary,
                                                         &result.cycles, &result.planes,
                                                         &result.roses,  &result.histories};
  for (std::size_t t = 0; t < table::count; ++t) {
    unpack_rows(block.packed[t], plan.tables.columns(t), *tables[t]);
  }
}

/// The life of rank 0, or of a process that is alone.
RunRecord lead(const std::function<std::unique_ptr<Plan>()>& make_plan, const Request& request,
               const Poll& poll) {
  Stopwatch stopwatch;
  std::optional<RemoteRanks> remote(std::in_place, request.ranks);
  const auto drawing = std::make_shared<Result::Drawing>(make_plan());
  const Plan& plan = *drawing->plan;
  Notebook& notebook = drawing->notebook;
  const std::vector<std::size_t> threads = remote->gather(plan, poll);
  RunRecord record{.fingerprint = plan.fingerprint,
                   .specimens = plan.size,
                   .options = plan.options,
                   .ranks = threads.size()};

  std::optional<Files> files;
  if (const fs::path& folder = request.options.output; !folder.empty()) {
    protect_inputs(plan, folder);
    if (request.resume) {
      if (auto finished = ResultFolder::finished(folder, plan.fingerprint)) return *finished;
    }
    record.resumed = files.emplace(plan, folder, request.resume).done();
    notebook.read_file(files->notes(), poll);
  }
  record.check_seconds = stopwatch.lap();

  std::size_t done = record.resumed;
  const auto store = [&](const ChunkOutput& block) {
    if (files) files->append(block);
    if (request.result != nullptr) keep_in_memory(plan, block, *request.result);
    notebook.read(block.notes);
    done += block.share.count;
  };
  const auto report_and_poll = [&] {
    if (request.progress) request.progress(done, plan.size);
    poll();
  };
  report_and_poll();
  Dispatcher(plan, *remote, threads, done).run(store, report_and_poll);
  remote.reset();
  record.compute_seconds = stopwatch.lap();
  record.tally = notebook.tally();

  if (files) {
    record.files = files->complete(notebook, report_and_poll);
    record.output_seconds = stopwatch.lap();
    files->publish(record);
  }
  if (request.result != nullptr) request.result->drawing = drawing;
  return record;
}

Result run_in_memory(const std::function<Case()>& read, const RunOptions& options) {
  Result result;
  const RunRecord record =
      execute(read, {.options = options, .result = &result}).value_or(RunRecord{});
  result.failed = record.tally.failed();
  result.warnings = record.tally.warnings;
  return result;
}

std::vector<report::File> draw(const Result& result) {
  return result.drawing ? result.drawing->notebook.draw() : std::vector<report::File>{};
}

}  // namespace

std::optional<RunRecord> execute(const std::function<Case()>& read, const Request& request) {
  const RunOptions& options = request.options;
  const Poll poll = [&] {
    if (options.cancel && options.cancel()) throw Cancelled("the run was interrupted");
  };
  const auto make_plan = [&] {
    return std::make_unique<Plan>(
        read(), Options{.threads = options.threads, .isa = options.isa, .backend = options.backend},
        Destination{!options.output.empty(), request.result != nullptr}, poll);
  };
  if (request.ranks == nullptr || request.ranks->rank() == 0) return lead(make_plan, request, poll);
  serve(*request.ranks, make_plan, poll);
  return std::nullopt;
}

Result run(const fs::path& case_file, const RunOptions& options) {
  return run_in_memory([&] { return read_case(case_file, options.overrides); }, options);
}

Result run_text(std::string_view case_text, const RunOptions& options) {
  return run_in_memory([&] { return parse_case(case_text, options.overrides); }, options);
}

const ResultColumn& ResultTable::column(std::string_view name) const {
  for (const ResultColumn& candidate : columns) {
    if (candidate.name == name) return candidate;
  }
  throw InputError(std::string(name), unknown_name("column", name, names_of(columns)));
}

const std::vector<double>& ResultTable::operator[](std::string_view name) const {
  const ResultColumn& found = column(name);
  if (!found.texts.empty()) {
    throw InputError(found.name, fmt::format("column '{}' holds texts, not numbers", name));
  }
  return found.numbers;
}

std::map<std::string, std::string> Result::figures() const {
  std::map<std::string, std::string> figures;
  for (report::File& file : draw(*this)) {
    if (file.path != report_name) figures[fs::path(file.path).stem()] = std::move(file.text);
  }
  return figures;
}

std::string Result::report() const {
  for (report::File& file : draw(*this)) {
    if (file.path == report_name) return std::move(file.text);
  }
  throw InputError("report", "there is no report, as the case has report = false in [output]");
}

}  // namespace clayplane
