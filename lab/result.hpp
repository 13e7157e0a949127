// What comes out of the laboratory for one specimen.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "clayplane/error.hpp"
#include "clayplane/status.hpp"
#include "core/model.hpp"
#include "lab/columns.hpp"
#include "planes/tracer.hpp"

namespace clayplane {

/// Directions in a rose, over half a turn; the other half repeats them.
inline constexpr std::size_t rose_directions = 360;
/// Degrees from Section::first.
constexpr double rose_angle(std::size_t i) {
  return 180.0 * static_cast<double>(i) / rose_directions;
}

/// One section through the sphere of directions. Each array has rose_directions entries or none.
struct Rose {
  std::vector<PlaneReading> planes;   ///< by their normals; none for a continuum model
  std::vector<double> young_modulus;  ///< elastic, along each direction, kPa
  /// Tangent stiffness for one-dimensional compression along each direction, yielding included,
  /// kPa. None for a model with planes.
  std::vector<double> loading_modulus;
};

/// The inside of a specimen at a moment or in a frame.
struct Snapshot {
  std::string name;                  ///< the moment's; empty in a frame
  std::size_t row = 0;               ///< the first row of the curve that is not before it
  std::vector<double> values;        ///< the curve's columns at this very state
  std::vector<PlaneReading> planes;  ///< the summed planes; none in a frame
  std::vector<Rose> roses;           ///< one for each of Recording::sections
  std::vector<Outline> outlines;
};

inline constexpr std::size_t most_local_rows = 2'000;

/// What one plane went through.
struct LocalHistory {
  double angle = 0;
  std::vector<PlaneReading> readings;  ///< one for each of SpecimenResult::local_rows
  std::vector<PlaneReading> between;   ///< and for each of SpecimenResult::between_rows
};

enum class Ending : std::uint8_t {
  finished,
  failed,              ///< `status` has the reason
  target_not_reached,  ///< the path does not lead to any target of the stage
  refused,             ///< it could not start: see `refusal`. There are no rows, and `end` is NaN
  interrupted,
  strain_limit,  ///< repeated loads have piled up `largest_strain` in one stage
};

struct SpecimenResult {
  const ModelDescription* model = nullptr;
  Ending ending = Ending::finished;
  Status status = Status::ok;
  std::optional<InputError> refusal;

  double peak_q = 0;
  ShearSummary shear = no_shear;  ///< shear_columns()
  Vector6 stress_at_peak{};       ///< of that stage, where `shear` has a strain_at_peak
  /// The last state reached, as a row of the curve. It holds the stage and cycle of a failure.
  std::vector<double> end;

  Rows curve;   ///< curve_columns(*model); the first row is the initial state
  Rows cycles;  ///< cycle_columns(); a row for each cycle that was completed

  /// With full detail: states between the rows of `curve` where it bends, for drawing only.
  Rows between_rows;
  std::vector<std::size_t> next_rows;  ///< for each of them, the row of `curve` that follows it

  std::vector<Snapshot> moments;  ///< in the order asked for
  std::vector<Snapshot> frames;   ///< evenly spaced rows, the first and the last among them
  std::vector<std::size_t>
      local_rows;  ///< rows of the curve: evenly spaced, and all if there are few
  std::vector<LocalHistory> local_histories;

  /// A sentence each: doubts about the start or the result, cycles thinned, moments that never
  /// came. Specimens with the same doubt have the same words, so that a study can give it once.
  std::vector<std::string> warnings;

  [[nodiscard]] bool ok() const { return ending == Ending::finished; }
};

/// "ok", the name of a Status, "target_not_reached", "refused", "interrupted" or "strain_limit".
std::string_view status_name(Ending ending, Status status);
inline std::string_view status_name(const SpecimenResult& result) {
  return status_name(result.ending, result.status);
}

/// Why a specimen that is not ok ended, in which stage and cycle and at what stress.
std::string describe_ending(const SpecimenResult& result);

}  // namespace clayplane
