#pragma once

#include <span>

#include "lab/driver/row.hpp"
#include "lab/stages/stage.hpp"

namespace clayplane::lab {

/// Follows one cycle from its start through its two turning points.
class CycleMeter {
 public:
  void begin(std::span<const double> row) {
    start_ = common_part(row);
    work_ = 0;
  }
  void add_work(double work) { work_ += work; }
  void turn(std::span<const double> row) { turn_ = common_part(row); }

  /// Adds the cycle that ends at this row to the table.
  void finish(std::span<const double> row, LoadedPair pair, Rows& table) const;

 private:
  CommonRow start_;
  CommonRow turn_;
  double work_ = 0;  ///< the integral of stress : strain since the start, kPa
};

}  // namespace clayplane::lab
