// Shears a thousand points of Cam-clay at constant volume, and prints where the first ends.
#include <clayplane/clayplane.hpp>

#include <iostream>
#include <vector>

int main() {
  const clayplane::Material clay(
      "cam_clay", "", {{"lambda", 0.2}, {"kappa", 0.04}, {"M", 1.0}, {"nu", 0.3}, {"e0", 1.0}});
  clayplane::Batch batch(clay, 1000, clayplane::InitialState::isotropic(200));

  std::vector<double> increments;
  for (std::size_t point = 0; point < batch.size(); ++point) {
    increments.insert(increments.end(), {1e-3, -5e-4, -5e-4, 0, 0, 0});
  }
  for (int step = 0; step < 100; ++step) {
    if (batch.update(increments) > 0) {
      std::cerr << clayplane::describe(batch.status()[0]) << '\n';
      return 1;
    }
    batch.commit();
  }
  const std::vector<double> stress = batch.stress();
  std::cout << "p = " << (stress[0] + stress[1] + stress[2]) / 3
            << ", q = " << stress[0] - stress[2] << " kPa\n";
}
