#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>

namespace clayplane {

/// Components 11, 22, 33, 12, 13, 23; compression positive. Stresses are effective and in kPa.
/// Strains are fractions, with engineering shear strains.
using Vector6 = std::array<double, 6>;
using Vector3 = std::array<double, 3>;
/// Row-major: entry (i, j) is at 6 i + j.
using Matrix6 = std::array<double, 36>;

/// Where a point starts. Without pc and ocr it is normally consolidated.
struct InitialState {
  Vector6 stress{};
  std::optional<double> pc;          ///< isotropic preconsolidation pressure, kPa
  std::optional<double> ocr;         ///< pc over its normally consolidated value
  std::optional<double> void_ratio;  ///< derived from the parameters if absent

  static InitialState isotropic(double p) { return {.stress = {p, p, p, 0, 0, 0}}; }
};

/// Six linear constraints on an increment: stress * dsig + strain * deps = b.
struct Control {
  Matrix6 stress{};
  Matrix6 strain{};

  /// Row i prescribes stress component i where `stress_given[i]`, else strain component i.
  static constexpr Control components(const std::array<bool, 6>& stress_given) {
    Control control;
    for (std::size_t i = 0; i < 6; ++i) {
      (stress_given[i] ? control.stress : control.strain)[7 * i] = 1;
    }
    return control;
  }
};

enum class Tangent : std::uint8_t {
  elastic,     ///< the stiffness for unloading
  continuum,   ///< the stiffness for going on in the direction of the last increment
  consistent,  ///< the derivative of the last update's stress by its strain increment
};

/// `automatic` is the widest that the CPU has. `portable` is the vector kernel of CPUs other
/// than x86-64.
enum class Isa : std::uint8_t { automatic, scalar, avx2, avx512, portable };

enum class Backend : std::uint8_t { tbb, openmp };

struct Options {
  double tolerance = 1e-5;  ///< error allowed in one substep, relative to the stress
  int threads = 0;          ///< 0 uses every core
  Isa isa = Isa::automatic;
  Backend backend = Backend::tbb;
  /// Optional. Asked between blocks of work, on the calling thread only. True ends the call with
  /// Cancelled, which leaves a batch its committed state and no trial.
  std::function<bool()> cancel;
};

}  // namespace clayplane
