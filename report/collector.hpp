// Gathers what a run's figures and report show, in bounded memory.
//
// The report depends only on the specimens that is_sampled() names, which follow from their count
// alone, and not on the order in which they are added. A resumed run, or one shared among
// processes, therefore gets the same report by computing those specimens again.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "clayplane/material.hpp"
#include "lab/figure_options.hpp"
#include "lab/measured_curve.hpp"
#include "lab/result.hpp"
#include "lab/stages/specimen.hpp"

namespace clayplane::report {

/// What is known before the run.
struct RunSetup {
  std::string title;
  std::size_t specimen_count = 1;
  std::vector<std::string> varied;  ///< keys, such as "material.cement"
  std::vector<MeasuredCurve> measurements;
  std::vector<Section> sections = {Section{}};  ///< as in the run's Recording
  FigureOptions figures;
};

/// What is known after it, about all specimens.
struct RunOutcome {
  std::map<std::string, std::size_t> failures;  ///< how many ended for each reason
  std::vector<std::string> warnings;
  /// Label and value, listed at the foot of the page: the model, the program's version and so on.
  std::vector<std::pair<std::string, std::string>> facts;
  std::string case_text;  ///< shown folded away; may be empty
};

struct File {
  std::string path;  ///< relative to the results, such as "figures/curves.svg" or "report.html"
  std::string text;
};

class Collector {
 public:
  explicit Collector(RunSetup setup);
  Collector(Collector&&) noexcept;
  ~Collector();

  /// Whether the report needs this specimen (counted from 0), with its curves. True for every one
  /// of up to 2,000 specimens, and for 2,000 scattered evenly among more.
  [[nodiscard]] bool is_sampled(std::size_t index) const;
  /// Whether it also needs that specimen's sections, frames and surfaces. True for at most 20.
  [[nodiscard]] bool is_detailed(std::size_t index) const;

  /// `varied` has a value for each of RunSetup::varied; they label the specimen unless it has a
  /// `name`. Ignores a specimen that is not sampled.
  void add(std::size_t index, const std::vector<Value>& varied, std::span<const Stage> stages,
           const SpecimenResult& result, std::string_view name = {});

  /// Of figures that cannot be drawn as the case asks; for RunOutcome::warnings.
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// Draws the figures and the page from the specimens added so far.
  [[nodiscard]] std::vector<File> files(const RunOutcome& outcome) const;

 private:
  struct Data;
  std::unique_ptr<Data> data_;
};

}  // namespace clayplane::report
