// Tests of which only the strength is known.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "lab/laboratory.hpp"
#include "lab/stages/stage.hpp"

namespace clayplane::calibration {

struct Strength {
  enum class Kind : std::uint8_t { qu, su };

  Kind kind = Kind::qu;
  double measured = 0;  ///< kPa

  /// Its column of summary.csv.
  [[nodiscard]] std::string_view name() const { return kind == Kind::qu ? "qu" : "su"; }
  /// The most that the specimen carried; NaN if it did not get to be sheared.
  [[nodiscard]] double computed(const SpecimenResult& result) const {
    return result.shear[kind == Kind::qu ? shear_column::qu : shear_column::su];
  }
};

/// The test that usually gives such a strength.
Stage usual_stage(Strength::Kind kind);

/// Throws InputError if the stage does not give that strength.
void check_gives(const Stage& stage, const Strength& strength);

/// The stage, with the usual end of a strength test if it has none.
Stage with_usual_end(Stage stage);

/// As Laboratory::run(), but only as far as it takes to find the strengths. A specimen that fails
/// after its peak counts as finished.
void run_to_peaks(const Laboratory& laboratory, std::span<const Specimen> specimens,
                  std::span<SpecimenResult> results);

}  // namespace clayplane::calibration
