#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "io/case/case.hpp"
#include "lab/laboratory.hpp"

namespace clayplane {

/// Stands in for the draws: one key is at a quantile of its distribution, the others at medians.
struct QuantileDraw {
  const VariedKey* key = nullptr;
  double probability = 0.5;
};

/// Makes the specimens of a case, by putting their values into a copy of its document and reading
/// again the sections that have changed. Each thread needs its own.
class SpecimenBuilder {
 public:
  explicit SpecimenBuilder(const Case& study);
  SpecimenBuilder(const SpecimenBuilder&) = delete;

  /// Throws LocatedError.
  Specimen build(std::size_t specimen, const std::optional<QuantileDraw>& quantile_draw = {});

  // The rest is about the last specimen built.

  [[nodiscard]] const LabOptions& solver() const { return solver_; }
  [[nodiscard]] const Node& document() const { return root_; }
  /// The value of a key that is drawn at random, without drawing it again.
  [[nodiscard]] double drawn(const VariedKey& key) const;
  /// Throws the error of an impossible start, at the line that causes it.
  void check_start(const Specimen& specimen, const Laboratory& laboratory) const;
  /// The varied values that bear on the error of build(), or else on the start, such as
  /// "specimen 3: material.cement = 9". Empty if there are none.
  [[nodiscard]] std::string description() const;

 private:
  /// A key that a section gets its value from, and that value at present.
  struct Change {
    const Key* key = nullptr;
    const VariedKey* varied = nullptr;  ///< null for an override
    std::size_t index = 0;
    const Node* value = nullptr;  ///< null keeps that of the case
    Node scratch;
  };
  struct Part {
    std::string_view section;
    std::vector<Change> changes;  ///< whole tables before their keys
    bool read = false;            ///< what was last read from it still holds
    bool only_numbers = false;    ///< every varied key of it holds a number
  };

  /// Gives a section the values of the specimen. True if it must be read again.
  bool update(Part& part, const std::optional<QuantileDraw>& quantile_draw);
  void rebuild(const Part& part);
  void restore(std::string_view section);
  [[nodiscard]] const Node& section(std::string_view name) const;

  const Case* study_;
  Node root_;
  std::array<Part, 4> parts_{{{"material"}, {"initial"}, {"stage"}, {"solver"}}};
  std::size_t specimen_ = 0;
  const Part* at_work_ = nullptr;  ///< where build() stopped; null if it came to its end

  std::optional<Material> material_;
  InitialState initial_;
  Suction suction_ = Suction::confined;  ///< that `initial_` was read for
  std::shared_ptr<const std::vector<Stage>> stages_;
  const ModelDescription* stages_model_ = nullptr;  ///< for which they were checked
  LabOptions solver_;
};

}  // namespace clayplane
