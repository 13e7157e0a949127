// Runs consecutive specimens and turns their results into bytes that only need appending.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "io/case/builder.hpp"
#include "io/results/record.hpp"
#include "study/run/plan.hpp"

namespace clayplane {

struct ChunkOutput {
  Share share;
  std::array<std::string, table::count> csv;
  std::array<std::string, table::count> packed;
  std::string notes;

  [[nodiscard]] std::size_t bytes() const;
};

/// Whether a table of the run is wanted as CSV, and as packed rows.
bool wants_csv(const Plan& plan, std::size_t which);
bool wants_packed(const Plan& plan, std::size_t which);

/// Keeps its storage from block to block. Each thread needs its own.
class ChunkRunner {
 public:
  ChunkRunner(const Plan& plan, int plane_threads);

  /// What it gives once the plan's laboratories are stopped is not to be used.
  ChunkOutput make(Share share);

 private:
  /// Specimens that go through the laboratory together.
  struct LabBatch {
    Recording recording;
    std::vector<std::size_t> numbers;
    std::vector<Specimen> specimens;
    std::vector<SpecimenResult> results;  ///< may be longer, to keep their storage

    void add(std::size_t number, Specimen specimen, bool detailed);
  };

  void add(std::size_t number);
  std::span<const SpecimenResult> run(LabBatch& group);
  void flush();
  void write(std::size_t number, const SpecimenResult& result);
  void write_closer_look(std::size_t number, const SpecimenResult& result);

  const Plan* plan_;
  int plane_threads_;
  SpecimenBuilder builder_;
  LabOptions solver_;  ///< of the groups
  LabBatch main_;
  /// Without curves, the specimens that the report or the details need are run again with theirs.
  /// A row of the summary then does not depend on whether its specimen was among them.
  LabBatch again_;

  ChunkOutput block_;
  std::vector<RowWriter> rows_;
  Tally tally_;
};

}  // namespace clayplane
