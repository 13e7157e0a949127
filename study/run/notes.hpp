// What a run keeps besides its tables: how the specimens ended, and those that the report shows.
// It travels as bytes, so that the report is the same whichever process or attempt ran them.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <set>
#include <string>
#include <string_view>

#include "io/case/builder.hpp"
#include "io/results/record.hpp"
#include "report/collector.hpp"
#include "study/run/plan.hpp"

namespace clayplane {

/// These append to the notes of a block.
void note_specimen(std::size_t specimen, const SpecimenResult& result, std::string& notes);
void note_tally(const Tally& tally, std::string& notes);

/// Takes in the notes of blocks, in their order.
class Notebook {
 public:
  explicit Notebook(const Plan& plan);

  void read(std::string_view notes);
  /// Reads the notes that earlier attempts stored.
  void read_file(const std::filesystem::path& file, const Poll& poll);

  [[nodiscard]] const Tally& tally() const { return tally_; }
  /// The figures and the report; none if the case asks for none.
  [[nodiscard]] std::vector<report::File> draw() const;

 private:
  void read_note(std::string_view note);
  void collect(std::size_t specimen, const SpecimenResult& result);

  const Plan* plan_;
  SpecimenBuilder builder_;
  report::Collector collector_;
  Tally tally_;
  std::set<std::string, std::less<>> names_;  ///< that the outlines point to
};

}  // namespace clayplane
