#include "lab/inspection/step_replay.hpp"

#include <algorithm>
#include <numeric>

#include "core/parameters.hpp"
#include "integration/control/mixed_control.hpp"
#include "integration/multiplane/tracing.hpp"

namespace clayplane::lab {
namespace {

Matrix6 inverse_of(const Matrix6& stiffness) {
  double rows[6][12] = {};
  for (std::size_t i = 0; i < 6; ++i) {
    std::copy_n(&stiffness[6 * i], 6, rows[i]);
    rows[i][6 + i] = 1;
  }
  const bool is_singular = solve_rows<double, 6>(rows);
  Matrix6 inverse;
  for (std::size_t i = 0; i < 36; ++i) inverse[i] = is_singular ? unset : rows[i / 6][6 + i % 6];
  return inverse;
}

double quadratic_form(const Matrix6& matrix, const double* v) {
  double sum = 0;
  for (std::size_t i = 0; i < 6; ++i)
    sum += v[i] * std::inner_product(v, v + 6, &matrix[6 * i], 0.0);
  return sum;
}

}  // namespace

StepReplay::StepReplay(const SpecimenBatch& original, const Specimen& specimen,
                       const Recording& recording, const OrientationSet* listed)
    : batch_(original.points.engine, 1, original.plane_threads),
      specimen_(&specimen),
      listed_(listed),
      listed_count_(listed != nullptr ? listed->size() : 0) {
  if (specimen.detail != Detail::full || recording.sections.empty()) return;
  section_count_ = recording.sections.size();
  directions_.reserve(section_count_ * rose_directions + recording.angles.size());
  for (const Section& section : recording.sections) {
    for (std::size_t i = 0; i < rose_directions; ++i) {
      directions_.push_back(section.direction(rose_angle(i)));
    }
  }
  for (const double angle : recording.angles) {
    directions_.push_back(recording.sections.front().direction(angle));
  }
}

ReplayState StepReplay::start() {
  const Engine& engine = batch_.points.engine;
  ReplayState trace{.row = std::vector<double>(curve_width(engine.model()))};
  trace.tracer = make_tracer(engine, specimen_->material, listed_, directions_);
  batch_.points.start(0, specimen_->material, specimen_->initial, batch_.workspace.data(),
                      observer_for(trace.tracer));
  if (trace.tracer) trace.tracer->zero_strains();
  trace.state.resize(engine.state_size());
  batch_.points.committed.read(0, trace.state);
  batch_.reader.read_common(0, {}, {}, trace.row);
  batch_.reader.read_outputs(0, trace.row);
  return trace;
}

void StepReplay::advance(ReplayState& trace, const Step& step, double share) {
  batch_.points.committed.write(0, trace.state);
  batch_.set_control(0, step.control);
  for (std::size_t i = 0; i < 6; ++i) batch_.increment(0)[i] = share * step.increment[i];
  batch_.observer = observer_for(trace.tracer);
  batch_.advance(0, 1);
  batch_.points.committed.read(0, trace.state);
  trace.row[column::stage] = step.stage;
  trace.row[column::cycle] = step.cycle;
  batch_.reader.read_common(0, batch_.progress[0].strain, step.pore_pressure, trace.row);
  batch_.reader.read_outputs(0, trace.row);
}

Snapshot StepReplay::snapshot(const ReplayState& trace, bool with_listed_planes) {
  Snapshot snapshot{.values = trace.row};
  if (trace.tracer && with_listed_planes) snapshot.planes = trace.tracer->read(0, listed_count_);
  if (specimen_->detail == Detail::full) {
    const PointView point{batch_.reader.view(0).constants, trace.state};
    snapshot.roses = roses(trace, point);
    if (const auto outlines = batch_.points.engine.model().outlines)
      snapshot.outlines = outlines(point);
  }
  return snapshot;
}

std::vector<Rose> StepReplay::roses(const ReplayState& trace, PointView point) {
  const auto stiffness = [&](Tangent kind, const Vector6& strain) {
    return batch_.points.engine.tangent(kind, point, strain, point.state, batch_.workspace.data());
  };
  const Matrix6 compliance = inverse_of(stiffness(Tangent::elastic, {}));

  std::vector<Rose> made(section_count_);
  for (std::size_t i = 0; i < section_count_ * rose_directions; ++i) {
    Rose& rose = made[i / rose_directions];
    const Tensor<double> along = outer(directions_[i]);
    rose.young_modulus.reserve(rose_directions);
    rose.young_modulus.push_back(1 / quadratic_form(compliance, along.c));
    if (trace.tracer) {
      if (rose.planes.empty()) rose.planes = trace.tracer->read(listed_count_ + i, rose_directions);
    } else {
      const Matrix6 loading = stiffness(Tangent::continuum, to_engineering(1e-6 * along));
      rose.loading_modulus.push_back(quadratic_form(loading, to_engineering(along).data()));
    }
  }
  return made;
}

void StepReplay::read_chosen(const PlaneTracer& tracer, std::span<LocalHistory> histories,
                             std::vector<PlaneReading> LocalHistory::*series) const {
  const std::vector<PlaneReading> readings =
      tracer.read(listed_count_ + section_count_ * rose_directions, histories.size());
  for (std::size_t i = 0; i < histories.size(); ++i) (histories[i].*series).push_back(readings[i]);
}

}  // namespace clayplane::lab
