// A copy of a specimen that can be taken to any point of a step and looked into.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "lab/driver/rig.hpp"
#include "lab/result.hpp"
#include "lab/stages/specimen.hpp"
#include "planes/tracer.hpp"

namespace clayplane::lab {

/// A step that a specimen has taken.
struct Step {
  Control control;
  Vector6 increment{};
  PorePressure pore_pressure;
  double stage = 0;
  double cycle = 0;
};

/// All that a probe knows of a specimen at one time.
struct Trace {
  std::vector<double> state;
  std::vector<double> row;
  std::optional<PlaneTracer> tracer;  ///< for a model with planes
};

class Probe {
 public:
  /// `listed` are the planes to report, for a model that has them.
  Probe(const Rig& original, const Specimen& specimen, const Recording& recording,
        const OrientationSet* listed);

  /// The specimen at its initial state.
  [[nodiscard]] Trace start();

  /// Takes a trace through a share of a step.
  void advance(Trace& trace, const Step& step, double share);

  [[nodiscard]] Snapshot snapshot(const Trace& trace, bool with_listed_planes);

  /// The plane at one of Recording::angles.
  [[nodiscard]] PlaneReading read_chosen(const PlaneTracer& tracer, std::size_t index) const;

 private:
  [[nodiscard]] std::vector<Rose> roses(const Trace& trace, PointView point);

  Rig rig_;
  const Specimen* specimen_;
  const OrientationSet* listed_;
  std::size_t listed_count_;
  std::size_t section_count_ = 0;
  /// Of each section's rose, then of the chosen planes.
  std::vector<Vector3> directions_;
};

}  // namespace clayplane::lab
