#include "lab/driver/row.hpp"

namespace clayplane::lab {

StateReader::StateReader(const Points& points)
    : points_(&points),
      constants_(points.engine.constant_count()),
      state_(points.engine.state_size()) {}

PointView StateReader::view(std::size_t point) {
  points_->read_constants(point, constants_);
  points_->committed.read(point, state_);
  return {constants_, state_};
}

void StateReader::read_common(std::size_t point, const Vector6& strain,
                              const PorePressure& pore_pressure, std::span<double> row) const {
  for (std::size_t i = 0; i < 6; ++i) row[column::eps_11 + i] += strain[i];
  points_->committed.read(point, row.subspan(column::sigma_11, 6));
  const Tensor<double> stress = stress_of(row);
  row[column::p] = trace(stress) / 3;
  // From differences, so that an isotropic stress has no q at all.
  row[column::q] = std::sqrt(q_squared(plus_isotropic(stress, -stress[2])));
  row[column::deviator] = stress[0] - stress[2];
  row[column::eps_v] = trace(strain_of(row));
  row[column::eps_d] = shear_measure(strain_of(row));
  row[column::e] = points_->committed.at(point, void_ratio_slot);
  row[column::u] = pore_pressure.at(row);
}

void StateReader::read_outputs(std::size_t point, std::span<double> row) {
  const Engine& engine = points_->engine;
  if (row.size() == column::common_count) return;
  engine.model().output(view(point), engine.planes(), row.subspan(column::common_count));
}

}  // namespace clayplane::lab
