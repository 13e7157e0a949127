// One measured test: how to repeat it in the laboratory, and what to compare.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "clayplane/material.hpp"
#include "lab/calibration/readings.hpp"
#include "lab/result.hpp"
#include "lab/stage.hpp"

namespace clayplane::calibration {

/// A test as the user describes it. Members are named after their keys.
struct MeasuredTest {
  std::string name;
  Settings material;  ///< where this specimen differs, as in its cement content
  InitialState initial;
  /// The readings are of the last one and drive it; its `until` only cuts them short.
  std::vector<Stage> stages;
  Readings readings;
  std::vector<std::string> control;  ///< chosen by the kind of test if empty, as is `compare`
  std::vector<std::string> compare;
  std::optional<std::array<double, 2>> window;  ///< of the size of the loaded strain
  double weight = 1;
  bool validation = false;  ///< judged, but not fitted
};

struct Series {
  std::string name;
  std::size_t column = 0;           ///< in a curve
  std::vector<std::size_t> points;  ///< at which it is compared
  double scale = 1;                 ///< the error that counts as 100 %
};

class Replay {
 public:
  /// Throws InputError whose field is the key at fault.
  Replay(MeasuredTest test, const ModelDescription& model);

  /// With its readings condensed to points, and `control` filled in.
  [[nodiscard]] const MeasuredTest& test() const { return test_; }
  [[nodiscard]] const std::vector<Series>& series() const { return series_; }
  [[nodiscard]] std::size_t points() const { return stages_->back().history->rows.size(); }
  /// The last one passes through the points, with one row at each.
  [[nodiscard]] const std::shared_ptr<const std::vector<Stage>>& stages() const { return stages_; }

  /// Empty if it was not measured.
  [[nodiscard]] std::span<const double> measured(std::string_view name) const;

  /// The rows of the measured stage, with strains and u counted as the readings count them.
  /// `rows_per_point` is that stage's `rows`.
  [[nodiscard]] Rows computed(const SpecimenResult& result, std::size_t rows_per_point = 1) const;

 private:
  MeasuredTest test_;
  std::vector<Series> series_;
  std::shared_ptr<const std::vector<Stage>> stages_;
};

/// The place in a curve of a measured quantity.
std::size_t column_of(std::string_view name);

/// Isotropic, oedometer and constant stress ratio: the tests that give a compression curve.
constexpr bool is_compression(TestKind test) {
  return test == TestKind::isotropic || test == TestKind::oedometer ||
         test == TestKind::stress_ratio;
}

}  // namespace clayplane::calibration
