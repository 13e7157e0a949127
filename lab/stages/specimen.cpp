#include "lab/stages/specimen.hpp"

#include <fmt/core.h>

#include <cmath>

#include "clayplane/error.hpp"
#include "core/angles.hpp"

namespace clayplane {
namespace {

Vector3 cross(const Vector3& a, const Vector3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

double length(const Vector3& a) { return std::hypot(a[0], a[1], a[2]); }

Vector3 unit(const Vector3& a) {
  const double size = length(a);
  return {a[0] / size, a[1] / size, a[2] / size};
}

}  // namespace

bool has_cohesion(const Material& material) {
  const ModelDescription& model = description_of(material);
  if (model.has_cohesion == nullptr) return false;
  std::array<double, most_constants> storage{};
  const std::span<double> constants(storage.data(), model.constant_count);
  model.derive(parameters_of(material), constants);
  return model.has_cohesion(constants);
}

Section Section::named(std::string_view name) {
  if (name == "12") return {};
  if (name == "13") return {"13", {1, 0, 0}, {0, 0, 1}};
  if (name == "23") return {"23", {0, 1, 0}, {0, 0, 1}};
  throw InputError("sections", fmt::format("unknown section '{}'; write \"12\", \"13\", \"23\" or "
                                           "its normal as three numbers",
                                           name));
}

Section Section::normal_to(const Vector3& normal) {
  if (!std::isnormal(length(normal))) {
    throw InputError("sections", "the normal of a section must be finite and not zero");
  }
  const Vector3 n = unit(normal);
  const bool along_axis_1 = std::hypot(n[1], n[2]) < 1e-9;
  const Vector3 second = unit(cross(n, along_axis_1 ? Vector3{0, 1, 0} : Vector3{1, 0, 0}));
  return {fmt::format("normal {:g} {:g} {:g}", normal[0], normal[1], normal[2]), cross(second, n),
          second};
}

Vector3 Section::direction(double degrees) const {
  const double c = std::cos(degrees * radians_per_degree);
  const double s = std::sin(degrees * radians_per_degree);
  return {c * first[0] + s * second[0], c * first[1] + s * second[1], c * first[2] + s * second[2]};
}

}  // namespace clayplane
