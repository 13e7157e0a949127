// Counts floating-point operations by running the kernels' own templates on a number that counts.
// Sums, products, quotients, roots, exp and log count one each; comparing and selecting count none.
#include "benches/suite/suite.hpp"
#include "continuum/bounding_surface.hpp"
#include "continuum/cam_clay.hpp"
#include "continuum/coupled_anisotropy.hpp"
#include "continuum/double_surface.hpp"
#include "integration/continuum/explicit_stepper.hpp"

namespace clayplane::bench {
namespace {

thread_local double counted = 0;

struct Counting {
  double x;

  Counting() = default;
  Counting(double value) : x(value) {}  // NOLINT(google-explicit-constructor)

  static Counting result(double value) {
    ++counted;
    return value;
  }

  using C = const Counting&;
  friend Counting operator+(C a, C b) { return result(a.x + b.x); }
  friend Counting operator-(C a, C b) { return result(a.x - b.x); }
  friend Counting operator*(C a, C b) { return result(a.x * b.x); }
  friend Counting operator/(C a, C b) { return result(a.x / b.x); }
  friend Counting operator-(C a) { return -a.x; }
  Counting& operator+=(C a) { return *this = *this + a; }
  Counting& operator-=(C a) { return *this = *this - a; }
  Counting& operator*=(C a) { return *this = *this * a; }
  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of a comparison for a pointer
  friend auto operator<=>(const Counting&, const Counting&) = default;
};

using C = const Counting&;
[[maybe_unused]] Counting sqrt(C a) { return Counting::result(std::sqrt(a.x)); }
[[maybe_unused]] Counting exp(C a) { return Counting::result(std::exp(a.x)); }
[[maybe_unused]] Counting log(C a) { return Counting::result(std::log(a.x)); }
Counting reciprocal(C a) { return Counting::result(1 / a.x); }
Counting reciprocal_sqrt(C a) { return Counting::result(1 / std::sqrt(a.x)); }
Counting abs(C a) { return std::abs(a.x); }
Counting min(C a, C b) { return std::min(a.x, b.x); }
Counting max(C a, C b) { return std::max(a.x, b.x); }
Counting select(bool mask, C yes, C no) { return mask ? yes : no; }

template <class Model>
double count_update(const Material& material) {
  using testing::StandardWorkload;
  const Batch batch(material, 1, {.stress = {200, 200, 200}, .pc = 200});
  const Points& points = batch.implementation().points;
  Lanes<Model, Counting, StrainDrive<Counting>> lanes;
  for (std::size_t s = 0; s < Model::constant_count; ++s)
    lanes.constants[s] = points.constants.at(0, s);
  for (std::size_t s = 0; s < Model::variable_count; ++s)
    lanes.state[s] = points.committed.at(0, s);
  std::copy_n(StandardWorkload::increment.begin(), 6, lanes.drive.increment);
  for (int i = 0; i < StandardWorkload::increments; ++i) {
    lanes.substeps = Substeps<Counting>::fresh();
    while (lanes.substeps.running()) explicit_substep(lanes, Options{}.tolerance);
  }
  return counted / StandardWorkload::increments;
}

}  // namespace

double operations(const Sample& sample) {
  counted = 0;
  if (sample.name == "cam_clay") return count_update<cam_clay::Model>(sample.material);
  if (sample.name == "double_surface") return count_update<double_surface::Model>(sample.material);
  if (sample.name == "bounding_surface")
    return count_update<bounding_surface::Model>(sample.material);
  if (sample.name == "coupled_anisotropy")
    return count_update<coupled_anisotropy::Model>(sample.material);
  return unset;
}

}  // namespace clayplane::bench
