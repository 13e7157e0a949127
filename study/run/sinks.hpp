// Where the chunks of a run go, in the order of their specimens.
#pragma once

#include <filesystem>
#include <vector>

#include "io/results/journal.hpp"
#include "study/run/chunk.hpp"

namespace clayplane {

/// Gathers how the specimens ended, and those that the report shows.
class ReportSink {
 public:
  explicit ReportSink(const Plan& plan);

  void add(const Chunk& chunk);
  /// Gives the record all that it says of the specimens.
  void fill(RunRecord& record) const;
  /// The figures and the report; none if the case asks for none.
  [[nodiscard]] std::vector<report::File> draw() const;

 private:
  void collect(const ReportedSpecimen& specimen);
  /// Those about the case and its files, then those of the specimens.
  [[nodiscard]] std::vector<std::string> warnings() const;

  const Plan* plan_;
  SpecimenBuilder builder_;
  report::Collector collector_;
  Overview overview_;
};

/// Appends the rows to their files, and the rest to a checkpoint that only a resumed run reads.
class FileSink {
 public:
  FileSink(const Plan& plan, const RunRecord& run, ResultFolder& folder, bool resume);

  /// Gives the report what earlier attempts stored. Returns the number of their specimens.
  std::size_t restore(ReportSink& report, const Poll& poll) const;
  void add(Chunk chunk);
  /// Makes the files that need all specimens.
  void complete(const ReportSink& report, const Poll& poll);

 private:
  const Plan* plan_;
  ResultFolder* folder_;
  Journal journal_;
};

/// Of every table that a run may write.
std::vector<std::string> csv_names();

}  // namespace clayplane
