// What goes into the laboratory, and what to keep of it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "clayplane/material.hpp"
#include "clayplane/types.hpp"
#include "lab/stages/stage.hpp"

namespace clayplane {

/// How closely a specimen is watched. It never changes the specimen's curve.
enum class Detail : std::uint8_t {
  none,
  planes,  ///< moments, with the summed planes of a model that has them
  full,    ///< also roses, outlines, local histories and frames
};

struct Specimen {
  Material material;
  InitialState initial;
  /// They must have passed check_stages(). Specimens that share them are prepared once.
  std::shared_ptr<const std::vector<Stage>> stages;
  Detail detail = Detail::none;
};

/// Whether the material may carry tension, and so stands without suction.
bool has_cohesion(const Material& material);

/// A moment at which to look inside a specimen. One that never comes is left out with a warning.
struct MomentRequest {
  enum class Kind : std::uint8_t { start, peak, end, crossing };

  std::string name;
  Kind kind = Kind::end;
  /// From 1; 0 stands for the whole test.
  std::size_t stage = 0;
  /// For a crossing: the first time a column has this value. A strain counts from the start of
  /// `stage`.
  Target at;
};

/// A plane through the origin. Angles in it run from `first` towards `second`.
struct Section {
  std::string name = "12";
  Vector3 first{1, 0, 0};
  Vector3 second{0, 1, 0};

  /// "12", "13" or "23". Throws InputError.
  static Section named(std::string_view name);
  /// The section normal to a direction, with `first` as near to axis 1 as can be. Throws
  /// InputError.
  static Section normal_to(const Vector3& normal);

  [[nodiscard]] Vector3 direction(double degrees) const;
};

inline constexpr std::size_t most_moments = 100;
inline constexpr std::size_t most_sections = 6;
inline constexpr std::size_t most_angles = 36;
inline constexpr std::size_t most_frames = 500;

struct Recording {
  bool curve = true;   ///< without it and without detail, each leg is one increment
  bool cycles = true;  ///< the table of cycles

  // The rest is for specimens with detail.
  std::vector<MomentRequest> moments = {{"start", MomentRequest::Kind::start},
                                        {"peak", MomentRequest::Kind::peak},
                                        {"end", MomentRequest::Kind::end}};
  std::vector<Section> sections = {Section{}};
  /// Of the normals of the planes whose histories are kept, in the first section, degrees.
  std::vector<double> angles = {0, 18, 28, 45, 55, 72, 90};
  std::size_t frames = 60;   ///< at most so many
  bool between_rows = true;  ///< see SpecimenResult::between_rows
};

/// Throws InputError with the field "moments", "sections", "angles" or "frames".
void check_recording(const Recording& recording, std::size_t stage_count,
                     const ModelDescription& model);

}  // namespace clayplane
