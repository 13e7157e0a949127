#pragma once

#include <cstdint>
#include <string_view>

namespace clayplane {

/// How the update of one point ended. The numbers are stored in files and never change.
enum class Status : std::uint8_t {
  ok = 0,
  invalid_increment = 1,    ///< the increment holds NaN or infinity
  singular_control = 2,     ///< the six constraints do not fix the response
  beyond_failure = 3,       ///< the material cannot carry the stress asked for
  stress_vanished = 4,      ///< the effective stress fell to zero
  void_ratio_vanished = 5,  ///< the void ratio, or its critical value, fell to zero
  no_unique_response = 6,   ///< the material softens faster than it unloads
  outside_model = 7,        ///< the state left the range in which the equations hold
  no_convergence = 8,       ///< numerical: no substep was small enough
  too_many_substeps = 9,    ///< numerical: the increment used up its substeps
};

/// The enumerator's name, as written in results.
std::string_view name(Status status) noexcept;

/// The reason in words.
std::string_view describe(Status status) noexcept;

/// True if the integrator gave up, false if the update succeeded or the input or material failed.
constexpr bool is_numerical(Status status) noexcept {
  return status == Status::no_convergence || status == Status::too_many_substeps;
}

}  // namespace clayplane
