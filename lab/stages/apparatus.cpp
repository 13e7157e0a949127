#include "lab/stages/apparatus.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/angles.hpp"

namespace clayplane::lab {
namespace {

using Constraints = std::array<Combination, 6>;

Combination operator+(Combination a, const Combination& b) {
  for (std::size_t i = 0; i < a.weights.size(); ++i) a.weights[i] += b.weights[i];
  return a;
}

Combination operator*(double factor, Combination a) {
  for (double& weight : a.weights) weight *= factor;
  return a;
}

Combination operator-(const Combination& a, const Combination& b) { return a + -1.0 * b; }

double overlap(const Combination& a, const Combination& b) {
  return std::inner_product(a.weights.begin(), a.weights.end(), b.weights.begin(), 0.0);
}

Combination component(std::size_t place) {
  Combination unit;
  unit.weights.at(place - column::eps_11) = 1;
  return unit;
}

Combination strain_at(std::size_t i) { return component(column::eps_11 + i); }
Combination stress_at(std::size_t i) { return component(column::sigma_11 + i); }
Combination volume() { return strain_at(0) + strain_at(1) + strain_at(2); }
Combination pressure() { return (1.0 / 3) * (stress_at(0) + stress_at(1) + stress_at(2)); }
Combination deviator_stress() { return stress_at(0) - stress_at(2); }

std::optional<Combination> as_combination(std::size_t place) {
  if (is_component(place)) return component(place);
  if (place == column::p) return pressure();
  if (place == column::deviator) return deviator_stress();
  if (place == column::eps_v) return volume();
  return std::nullopt;
}

Constraints six(Combination (*of)(std::size_t)) {
  return {of(0), of(1), of(2), of(3), of(4), of(5)};
}

/// Three constraints on the normal components, with the shear stresses held.
Constraints in_cell(const Combination& first, const Combination& second, const Combination& third) {
  return {first, second, third, stress_at(3), stress_at(4), stress_at(5)};
}

/// What a cell holds besides the shape of its load.
Combination cell_condition(Drainage drainage, const Combination& confining = stress_at(2)) {
  if (drainage == Drainage::undrained) return volume();
  return drainage == Drainage::constant_p ? pressure() : confining;
}

/// A component that a general or table stage names is controlled as named; the others by strain.
Constraints named_components(const Stage& stage) {
  Constraints constraints = six(strain_at);
  const auto control = [&](std::string_view key) {
    const std::size_t place = find_common_column(key).value_or(column::eps_11);
    constraints.at(component_index(place)) = component(place);
  };
  for (const Target& change : changes_of(stage)) control(change.key);
  if (stage.cycle) control(stage.cycle->key);
  if (stage.history) {
    for (const std::string& key : stage.history->keys) control(key);
  }
  return constraints;
}

struct Definition {
  Constraints constraints;  ///< with the test's own strain at `driver`
  std::size_t driver = 0;
  Combination own_stress;
  Combination confining = stress_at(2);
  std::optional<Tensor<double>> stress_path;
  double shear_share = 0.5;
};

/// A true triaxial test along any ray of the deviatoric plane. Its own stress is q along that ray.
Definition along_lode_angle(double degrees, Drainage drainage) {
  Combination strain;
  Combination along;
  Combination across;
  Vector3 ray{};
  for (std::size_t i = 0; i < 3; ++i) {
    const double angle = (degrees - 120.0 * static_cast<double>(i)) * radians_per_degree;
    ray[i] = std::cos(angle);
    strain = strain + (2 * ray[i] / 3) * strain_at(i);
    along = along + ray[i] * stress_at(i);
    across = across + std::sin(angle) * stress_at(i);
  }
  const auto [least, most] = std::ranges::minmax(ray);
  return {.constraints = in_cell(strain, across, cell_condition(drainage)),
          .own_stress = along,
          .stress_path = (2.0 / 3) * Tensor<double>{ray[0], ray[1], ray[2], 0, 0, 0},
          .shear_share = (most - least) / 3};
}

/// A true triaxial test whose major and minor axes are turned about axis 3, the intermediate one.
Definition hollow_cylinder(double degrees, double b, Drainage drainage) {
  const double c = std::cos(degrees * radians_per_degree);
  const double s = std::sin(degrees * radians_per_degree);
  const Combination major = c * c * stress_at(0) + s * s * stress_at(1) + 2 * c * s * stress_at(3);
  const Combination minor = stress_at(0) + stress_at(1) - major;
  return {
      .constraints = {c * c * strain_at(0) + s * s * strain_at(1) + c * s * strain_at(3),
                      stress_at(2) - minor - b * (major - minor), cell_condition(drainage, minor),
                      c * s * (stress_at(1) - stress_at(0)) + (c * c - s * s) * stress_at(3),
                      stress_at(4), stress_at(5)},
      .own_stress = major - minor,
      .confining = minor,
      .stress_path = Tensor<double>{c * c, s * s, b, c * s, 0, 0}};
}

Definition define(const Stage& stage, Drainage drainage) {
  switch (stage.test) {
    case TestKind::isotropic:
      return {.constraints =
                  in_cell(volume(), stress_at(1) - stress_at(0), stress_at(2) - stress_at(0)),
              .own_stress = pressure()};
    case TestKind::oedometer: return {.constraints = six(strain_at), .own_stress = stress_at(0)};
    case TestKind::triaxial:
    case TestKind::unconfined:
    case TestKind::true_triaxial: {
      if (stage.lode_angle) return along_lode_angle(*stage.lode_angle, drainage);
      const double b = stage.b.value_or(0);
      const Combination intermediate = stress_at(1) - stress_at(2) - b * deviator_stress();
      return {.constraints = in_cell(strain_at(0), intermediate, cell_condition(drainage)),
              .own_stress = deviator_stress(),
              .stress_path = Tensor<double>{1, b, 0, 0, 0, 0}};
    }
    case TestKind::hollow_cylinder:
      return hollow_cylinder(stage.angle.value_or(0), stage.b.value_or(0), drainage);
    case TestKind::plane_strain:
      return {.constraints = in_cell(strain_at(0), strain_at(1), cell_condition(drainage)),
              .own_stress = deviator_stress()};
    case TestKind::simple_shear: {
      Constraints constraints = six(strain_at);
      if (drainage == Drainage::drained) constraints[0] = stress_at(0);
      return {constraints, 3, stress_at(3), stress_at(0), std::nullopt, 1};
    }
    case TestKind::stress_ratio: {
      // Unlike eps_11 and eps_v, the strain that does work on sigma_11 grows with it for any k.
      const double k = stage.k.value_or(1);
      return {
          .constraints = in_cell(strain_at(0) + k * (strain_at(1) + strain_at(2)),
                                 stress_at(1) - k * stress_at(0), stress_at(2) - k * stress_at(0)),
          .own_stress = stress_at(0),
          .stress_path = Tensor<double>{1, k, k, 0, 0, 0}};
    }
    case TestKind::rotation:
      return {.constraints = drainage == Drainage::undrained
                                 ? in_cell(deviator_stress(), stress_at(1) - stress_at(2), volume())
                                 : six(stress_at),
              .confining = pressure()};
    default: return {.constraints = named_components(stage)};
  }
}

Control as_control(const Constraints& constraints) {
  Control control;
  for (std::size_t i = 0; i < 6; ++i) {
    for (std::size_t j = 0; j < 6; ++j) {
      control.strain[6 * i + j] = constraints[i].weights[j];
      control.stress[6 * i + j] = constraints[i].weights[6 + j];
    }
  }
  return control;
}

Combination constraint_of(const Control& control, std::size_t i) {
  Combination constraint;
  for (std::size_t j = 0; j < 6; ++j) {
    constraint.weights[j] = control.strain[6 * i + j];
    constraint.weights[6 + j] = control.stress[6 * i + j];
  }
  return constraint;
}

/// The combinations that a test holds, made orthogonal. The driver's place stays zero.
class HeldSpace {
 public:
  HeldSpace(const Control& control, std::size_t driver) {
    for (std::size_t i = 0; i < 6; ++i) {
      if (i == driver) continue;
      const Combination free = free_part(constraint_of(control, i));
      basis_[i] = (1 / std::sqrt(overlap(free, free))) * free;
    }
  }

  /// What is left of a combination once everything that is held has been taken out.
  [[nodiscard]] Combination free_part(Combination a) const {
    for (const Combination& unit : basis_) a = a - overlap(a, unit) * unit;
    return a;
  }

 private:
  Constraints basis_;
};

bool vanishes(const Combination& a) { return overlap(a, a) < 1e-24; }

/// The factor by which `a` is a multiple of `b`, if it is one.
std::optional<double> multiple(const Combination& a, const Combination& b) {
  const double factor = overlap(a, b) / overlap(b, b);
  return vanishes(a - factor * b) ? std::optional(factor) : std::nullopt;
}

}  // namespace

Apparatus::Apparatus(const Stage& stage) {
  const Drainage drainage = drainage_of(stage);
  Definition test = define(stage, drainage);
  driver = test.driver;
  by_strain = as_control(test.constraints);
  test.constraints[driver] = test.own_stress;
  by_stress = as_control(test.constraints);
  if (drainage == Drainage::undrained) confining = test.confining;
  stress_path = test.stress_path;
  shear_share = test.shear_share;
}

Steering Apparatus::steering(std::size_t place) const {
  using Kind = Steering::Kind;
  const bool undrained = confining.has_value();
  if (place == (undrained ? column::e : column::u)) return {Kind::held};
  if (place == column::q) {
    if (stress_path) return {q_squared(*stress_path) > 1e-24 ? Kind::by_root : Kind::held};
    return {steering(column::deviator).kind == Kind::held ? Kind::held : Kind::by_search};
  }
  const std::optional<Combination> target = as_combination(place);
  if (!target) return {Kind::by_search};

  const HeldSpace held(by_strain, driver);
  const Combination free = held.free_part(*target);
  if (vanishes(free)) return {Kind::held};
  if (const auto slope = multiple(free, held.free_part(constraint_of(by_strain, driver)))) {
    return {Kind::by_strain, *slope};
  }
  if (const auto slope = multiple(free, held.free_part(constraint_of(by_stress, driver)))) {
    return {Kind::by_stress, *slope};
  }
  return {Kind::by_search};
}

bool is_axisymmetric(const Stage& stage) {
  return consolidates(stage.test) || stage.test == TestKind::triaxial ||
         stage.test == TestKind::unconfined || stage.test == TestKind::probe;
}

}  // namespace clayplane::lab
