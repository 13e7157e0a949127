// Usage: multiplane_reference [ID...]     (default: all; a minute or two)
// Prints the reference values of tests/verification/ from the plain implementation.
#include <algorithm>
#include <cstdio>
#include <exception>

#include "tests/reference/cases.hpp"

int main(int argc, char** argv) try {
  const std::vector<std::string_view> wanted(argv + 1, argv + argc);
  const std::vector<double> angles{18, 28, 45, 55, 65, 72, 90};
  for (const reference::Case& one : reference::cases()) {
    if (!wanted.empty() && std::ranges::find(wanted, one.id) == wanted.end()) continue;
    const bool is_axial = one.is_axisymmetric();
    const reference::Result r = reference::extrapolated(
        one.clay(), one.path,
        is_axial ? reference::Resolution{120, 1, 2000} : reference::Resolution{40, 100, 400},
        is_axial ? angles : std::vector<double>());
    std::printf("%-3s e %.4f to %.4f, largest q %.5g, slip %.3g, least c %.3g, p %.5g, stress",
                one.id.data(), r.first_void_ratio, r.void_ratio, r.peak_q, r.most_slip,
                r.least_cohesion, (r.stress[0] + r.stress[1] + r.stress[2]) / 3);
    for (const double component : r.stress) std::printf(" %.2f", component);
    for (std::size_t i = 0; i < r.slips.size(); ++i) {
      std::printf("%s%.0f: %.4f %.2f", i == 0 ? "\n    theta: slip c  " : ", ", angles[i],
                  r.slips[i], r.cohesions[i]);
    }
    std::printf("\n");
    std::fflush(stdout);
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
