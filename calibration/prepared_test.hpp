// One measured test: how to repeat it in the laboratory, and what to compare.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "calibration/measured_test.hpp"
#include "lab/result.hpp"

namespace clayplane::calibration {

struct ComparedQuantity {
  std::string name;
  std::size_t column = 0;           ///< in a curve
  std::vector<std::size_t> points;  ///< at which it is compared
  double scale = 1;                 ///< the error that counts as 100 %
};

class PreparedTest {
 public:
  /// Throws InputError whose field is the key at fault.
  PreparedTest(MeasuredTest test, const ModelDescription& model);

  /// With its readings condensed to points, and `control` filled in. A strength has neither.
  [[nodiscard]] const MeasuredTest& test() const { return test_; }
  [[nodiscard]] const std::vector<ComparedQuantity>& quantities() const { return quantities_; }
  [[nodiscard]] std::size_t points() const {
    return test_.strength ? 0 : stages_->back().history->rows.size();
  }
  /// The last one passes through the points, with one row at each.
  [[nodiscard]] const std::shared_ptr<const std::vector<Stage>>& stages() const { return stages_; }

  /// Empty if it was not measured.
  [[nodiscard]] std::span<const double> measured(std::string_view name) const;

  /// The first point at which the void ratio was measured.
  [[nodiscard]] std::optional<std::size_t> first_void_ratio() const;
  /// Whether the specimen is still as `initial` describes it when it gets to that point.
  [[nodiscard]] bool is_initial(std::size_t point) const;

  /// The rows of the measured stage, with strains and u counted as the readings count them.
  /// `rows_per_point` is that stage's `rows`.
  [[nodiscard]] Rows computed(const SpecimenResult& result, std::size_t rows_per_point = 1) const;

 private:
  void prepare_curve(const ModelDescription& model);

  MeasuredTest test_;
  std::vector<ComparedQuantity> quantities_;
  std::shared_ptr<const std::vector<Stage>> stages_;
};

}  // namespace clayplane::calibration
