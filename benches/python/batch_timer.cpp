// The C++ side of python_overhead.py: prints the seconds that the same loop takes.
#include <chrono>
#include <clayplane/clayplane.hpp>
#include <iostream>
#include <string>
#include <vector>

int main(int argc, char** argv) {
  if (argc != 4) {
    std::cerr << "usage: batch_timer POINTS STEPS READ_STRESS\n";
    return 2;
  }
  const std::size_t points = std::stoul(argv[1]);
  const int steps = std::stoi(argv[2]);
  const bool read_stress = std::stoi(argv[3]) != 0;

  const clayplane::Material clay("cam_clay", "",
                                 {{"lambda", 0.2}, {"kappa", 0.04}, {"M", 1.0}, {"e0", 1.0}});
  clayplane::Batch batch(clay, points, clayplane::InitialState::isotropic(200), {.threads = 1});
  std::vector<double> increments;
  for (std::size_t i = 0; i < points; ++i) {
    increments.insert(increments.end(), {1e-4, -5e-5, -5e-5, 0, 0, 0});
  }

  const auto start = std::chrono::steady_clock::now();
  for (int step = 0; step < steps; ++step) {
    if (batch.update(increments) > 0) return 1;
    if (read_stress && batch.stress()[0] <= 0) return 1;
    batch.commit();
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  std::cout << taken.count() << '\n';
}
