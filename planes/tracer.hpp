// Local quantities on any planes, found by following the substeps of a multi-plane point.
//
// All planes share the stress, so a plane's history follows from the point's history whether or
// not the plane is one of those that are summed. That gives true sections through the sphere, at
// any resolution, and total local strains, which the point itself has no need to store.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/model.hpp"
#include "planes/orientations.hpp"
#include "planes/point_state.hpp"

namespace clayplane {

inline constexpr std::size_t local_quantity_count = 10;

/// normal_stress, shear_stress, normal_stiffness, normal_strain, shear_strain, slip, closure,
/// cohesion, bonding_ratio, mobilisation.
const std::array<VariableInfo, local_quantity_count>& local_quantities();

struct PlaneReading {
  Vector3 normal{};   ///< in the specimen's axes
  double weight = 0;  ///< with the fabric's share; 0 for a plane that is not summed
  std::array<double, local_quantity_count> values{};  ///< in the order of local_quantities()
};

/// Copy it to keep a moment that may have to be returned to.
class PlaneTracer {
 public:
  /// Traces the planes of `set` (none if null), then planes with the unit normals `extra`, which
  /// are in the specimen's axes. `summed` is the set of the point that is followed.
  PlaneTracer(TraceKernel kernel, double tolerance, std::span<const double> constants,
              const OrientationSet& summed, const OrientationSet* set,
              std::span<const Vector3> extra);

  /// Takes the point's starting state, then its state after each accepted substep.
  void follow(const double* state);
  /// Counts normal_strain and shear_strain from here.
  void zero_strains();

  [[nodiscard]] std::size_t size() const { return size_; }
  /// Of `count` planes from `first` on.
  [[nodiscard]] std::vector<PlaneReading> read(std::size_t first, std::size_t count) const;

 private:
  /// In values_, after the four arrays of PlaneState.
  enum Array : std::size_t { strains = 4, arrays = 8 };

  void begin(const double* state);
  [[nodiscard]] Vector3 normal(std::size_t i) const;

  TraceKernel kernel_;
  double tolerance_;
  ContactLaw law_;
  std::size_t summed_padded_;
  const OrientationSet* set_;
  std::size_t from_set_;
  std::size_t size_;
  std::size_t padded_;
  /// Three arrays, in the axes of the bedding once the first state is known. Copies share them.
  std::shared_ptr<Buffer> normals_;
  Buffer values_;
  std::optional<multiplane::SharedState> last_;
};

}  // namespace clayplane
