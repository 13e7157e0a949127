#include "tests/reference/multiplane_reference.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <utility>

namespace reference {
namespace {

constexpr double pi = std::numbers::pi;
constexpr double s_min = 1;
constexpr double k_rR = 0.5;
constexpr int component[3][3] = {{0, 3, 4}, {3, 1, 5}, {4, 5, 2}};

double dot(const Direction& a, const Direction& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
double mean_stress(const Vector& s) { return (s[0] + s[1] + s[2]) / 3; }

/// The root of the sum of the squared deviatoric components, with shears counted `shear` times.
double deviatoric_size(const Vector& v, double shear) {
  double sum = 0;
  for (int i = 0; i < 3; ++i)
    sum += std::pow(v[i] - mean_stress(v), 2) + shear * v[3 + i] * v[3 + i];
  return std::sqrt(sum);
}
double q_of(const Vector& stress) { return std::sqrt(1.5) * deviatoric_size(stress, 2); }
double eps_d_of(const Vector& strain) { return std::sqrt(2.0 / 3) * deviatoric_size(strain, 0.5); }

struct Traction {
  double s;
  Direction tau;
  double size;

  Traction(const Vector& stress, const Direction& n, const Direction& b) {
    Direction t{};
    for (int i = 0; i < 9; ++i) t[i / 3] += stress[component[i / 3][i % 3]] * b[i % 3];
    s = dot(t, n);
    for (int i = 0; i < 3; ++i) tau[i] = t[i] - s * n[i];
    size = std::sqrt(dot(tau, tau));
  }
};

/// The largest and the least principal stress, from the Lode angle.
std::array<double, 2> extreme_stresses(const Vector& stress) {
  const double p = mean_stress(stress);
  const double q = q_of(stress);
  const double x = stress[0] - p, y = stress[1] - p, z = stress[2] - p;
  const double j3 = x * y * z + 2 * stress[3] * stress[4] * stress[5] - x * stress[5] * stress[5] -
                    y * stress[4] * stress[4] - z * stress[3] * stress[3];
  const double angle = std::acos(std::clamp(13.5 * j3 / (q * q * q), -1.0, 1.0)) / 3;
  return {p + 2 * q / 3 * std::cos(angle), p + 2 * q / 3 * std::cos(angle + 2 * pi / 3)};
}

struct Plane {
  Direction n, b;
  double weight;
  double slip = 0, closure = 0, cohesion = 0;
  double last_slip = 0;  ///< in the last step
};

/// Gauss-Legendre nodes and weights on (0, 1).
std::vector<std::array<double, 2>> gauss_rule(int count) {
  std::vector<std::array<double, 2>> rule;
  for (int i = 0; i < count; ++i) {
    double x = std::cos(pi * (i + 0.75) / (count + 0.5));
    double slope = 1;
    for (int iteration = 0; iteration < 8; ++iteration) {
      const double value = std::legendre(count, x);
      slope = count * (x * value - std::legendre(count - 1, x)) / (x * x - 1);
      x -= value / slope;
    }
    rule.push_back({(x + 1) / 2, 1 / ((1 - x * x) * slope * slope)});
  }
  return rule;
}

/// Solves matrix x = right, by elimination with pivoting.
Vector solve(std::array<Vector, 6> matrix, Vector right) {
  for (int k = 0; k < 6; ++k) {
    for (int i = k + 1; i < 6; ++i) {
      if (std::abs(matrix[i][k]) <= std::abs(matrix[k][k])) continue;
      std::swap(matrix[i], matrix[k]);
      std::swap(right[i], right[k]);
    }
    for (int i = 0; i < 6; ++i) {
      const double factor = i == k ? 0 : matrix[i][k] / matrix[k][k];
      for (int j = 0; j < 6; ++j) matrix[i][j] -= factor * matrix[k][j];
      right[i] -= factor * right[k];
    }
  }
  for (int k = 0; k < 6; ++k) right[k] /= matrix[k][k];
  return right;
}

class Specimen {
 public:
  Specimen(const Clay& clay, const Path& path, const Resolution& resolution,
           const std::vector<double>& angles)
      : clay_(clay),
        test_(path.test),
        is_axial_(resolution.longitudes == 1),
        k_(3 * (1 + clay.e0) / clay.kappa),
        c_p_((clay.lambda - clay.kappa) / (3 * (1 + clay.e0))),
        tan_phi_(std::tan(clay.phi * pi / 180)) {
    for (const double angle : angles) add_plane(std::cos(angle * pi / 180), 0, 0);
    int latitude = 0;
    for (const auto& [cosine, weight] : gauss_rule(resolution.latitudes)) {
      const double stagger = is_axial_ ? 0 : 0.382 * latitude++;
      for (int i = 0; i < resolution.longitudes; ++i) {
        add_plane(cosine, 2 * pi * (i + stagger) / resolution.longitudes,
                  weight / resolution.longitudes);
      }
    }
    const double closure = closure_at(std::max(path.p, path.pc), 0);
    for (Plane& plane : planes) plane.closure = closure;
    stress = {path.p, path.p, path.p, 0, 0, 0};
    e = clay.e0 - 3 * (1 + clay.e0) * (closure + std::log(path.p / clay.s_pi0) / k_);
    // An anisotropic fabric shears its planes even so. Its start must lie under the cap.
    const double tan_phi_p = tan_phi_ / density_at(path.p, e);
    for (Plane& plane : planes)
      plane.slip = slip_of(plane, {stress, plane.n, plane.b}, tan_phi_p, 1);
  }

  /// Halves a step that finds no solution.
  void step(const Vector& strain, int depth = 0) {
    if (try_step(strain)) return;
    if (depth == 20) throw std::runtime_error("the reference found no solution");
    Vector half = strain;
    for (double& x : half) x /= 2;
    step(half, depth + 1);
    step(half, depth + 1);
  }

  std::vector<Plane> planes;
  Vector stress{};
  double e = 0;

 private:
  void add_plane(double cosine, double longitude, double weight) {
    const double sine = std::sqrt(1 - cosine * cosine);
    const double a = clay_.fabric_anisotropy;
    const Direction n{cosine, sine * std::cos(longitude), sine * std::sin(longitude)};
    const Direction b{n[0] / (1 + 0.4 * a), n[1] / (1 - 0.2 * a), n[2] / (1 - 0.2 * a)};
    planes.push_back({n, b, weight * (1 + a * (3 * cosine * cosine - 1) / 2), 0, 0, clay_.c});
  }

  [[nodiscard]] double density_at(double p, double void_ratio) const {
    return void_ratio / (clay_.e_cr - clay_.lambda * std::log(p / 100));
  }

  /// The closure at which the cap carries s, if that is more than `closure`.
  [[nodiscard]] double closure_at(double s, double closure) const {
    const auto bonds = [&](double z) { return clay_.p_b * std::exp(-clay_.xi_n * z); };
    if (s <= (clay_.s_pi0 + bonds(closure)) * std::exp(closure / c_p_)) return closure;
    for (int iteration = 0; iteration < 50; ++iteration) {
      const double cap = clay_.s_pi0 + bonds(closure);
      const double change =
          (std::log(s / cap) - closure / c_p_) / (1 / c_p_ - clay_.xi_n * bonds(closure) / cap);
      closure += change;
      if (std::abs(change) < 1e-15) break;
    }
    return closure;
  }

  /// The plane's total slip; infinite if it cannot carry the traction.
  [[nodiscard]] double slip_of(const Plane& plane, const Traction& t, double tan_phi_p,
                               double eps_d) const {
    const double a = tan_phi_p / (clay_.k_pR * k_);
    const double margin = tan_phi_p * (t.s + plane.cohesion / tan_phi_) - t.size;
    const double unresisted = margin > 0 ? a * t.size / margin : INFINITY;
    const double limit = plane.slip + clay_.damage_limit * eps_d;
    if (clay_.local_damage || clay_.c == 0 || unresisted <= limit)
      return std::max(unresisted, plane.slip);
    const double drag = tan_phi_p * clay_.bond_drag * clay_.c / (tan_phi_ * eps_d);
    const double middle = margin - drag * limit;
    return (std::sqrt(middle * middle + 4 * drag * a * t.size) - middle) / (2 * drag);
  }

  /// The strain that the planes make on the way to a stress, if the specimen makes `strain`.
  Vector planes_strain(const Vector& to, const Vector& strain, std::vector<Plane>& after) const {
    const double density =
        density_at(mean_stress(to), e - (1 + clay_.e0) * 3 * mean_stress(strain));
    const double tan_phi_p = tan_phi_ / density;
    const double eps_d = eps_d_of(strain);
    const double G = clay_.k_pR * k_;
    Vector sum{};
    after = planes;
    for (Plane& plane : after) {
      const Traction before(stress, plane.n, plane.b);
      const Traction t(to, plane.n, plane.b);
      const double slip = slip_of(plane, t, tan_phi_p, eps_d);
      const double closure = closure_at(t.s, plane.closure);
      const double eta = G * tan_phi_p * slip / (tan_phi_p + G * slip);
      const double d = clay_.D * std::abs(tan_phi_ - eta) * eta / tan_phi_ * (density - 1);
      const double k_n = k_ * std::max(t.s, s_min);
      plane.last_slip = slip - plane.slip;
      const double dn = (t.s - before.s) / k_n + closure - plane.closure + d * plane.last_slip;
      for (int i = 0; i < 3; ++i) {
        const double dg = (t.tau[i] - before.tau[i]) / (k_rR * k_n) +
                          (t.size > 0 ? plane.last_slip * t.tau[i] / t.size : 0);
        for (int j = 0; j < 3; ++j)
          sum[component[i][j]] += 3 * plane.weight * (dn * plane.n[i] + dg) * plane.b[j];
      }
      plane.slip = slip;
      plane.closure = closure;
    }
    if (is_axial_) sum = {sum[0], (sum[1] + sum[2]) / 2, (sum[1] + sum[2]) / 2, 0, 0, 0};
    return sum;
  }

  /// The six unknowns are changes of stress, but where the test holds a stress: there they are
  /// strains, scaled by a modulus. On an axisymmetric path only the first two count.
  [[nodiscard]] std::array<Vector, 2> stress_and_strain(Vector x, Vector strain) const {
    if (is_axial_) x = {x[0], x[1], x[1], 0, 0, 0};
    if (test_ == Test::undrained_cell) strain[1] = strain[2] = -strain[0] / 2;
    Vector to = stress;
    for (int i = 0; i < 6; ++i) {
      const bool is_held =
          test_ == Test::drained_cell ? i > 0 : test_ == Test::drained_simple_shear && i == 0;
      (is_held ? strain[i] : to[i]) += is_held ? x[i] / modulus() : x[i];
    }
    return {to, strain};
  }

  [[nodiscard]] double modulus() const { return k_ * mean_stress(stress); }

  Vector residual(const Vector& x, const Vector& given, std::vector<Plane>& after) const {
    const auto [to, strain] = stress_and_strain(x, given);
    Vector miss = planes_strain(to, strain, after);
    for (int i = 0; i < 6; ++i)
      miss[i] = is_axial_ && i > 1 ? x[i] : (miss[i] - strain[i]) * modulus();
    return miss;
  }

  static double size_of(const Vector& v) {
    double sum = 0;
    for (const double x : v) sum += x * x;
    return std::isfinite(sum) ? std::sqrt(sum) : INFINITY;
  }

  /// Newton's method with a line search, from the last step's solution or a smaller shear stress.
  bool try_step(const Vector& given) {
    std::vector<Plane> after;
    Vector x{};
    for (int i = 0; i < 6; ++i) x[i] = last_rate_[i] * size_of(given);
    Vector miss = residual(x, given, after);
    for (int doubling = 0; size_of(miss) == INFINITY && doubling < 17; ++doubling) {
      const double relief = std::ldexp(1e-5, doubling);
      for (int i = 0; i < 6; ++i) x[i] = -relief * (stress[i] - (i < 3 ? mean_stress(stress) : 0));
      miss = residual(x, given, after);
    }
    for (int iteration = 0; size_of(miss) > 1e-6 * modulus() * size_of(given); ++iteration) {
      if (iteration == 60 || size_of(miss) == INFINITY) return false;
      const Vector change = solve(jacobian(x, given, miss), miss);
      const Vector from = x;
      const double before = size_of(miss);
      for (int halving = 0; halving < 30; ++halving) {
        for (int i = 0; i < 6; ++i) x[i] = from[i] - std::ldexp(change[i], -halving);
        miss = residual(x, given, after);
        if (size_of(miss) < before) break;
      }
    }
    const auto [to, strain] = stress_and_strain(x, given);
    for (int i = 0; i < 6; ++i) last_rate_[i] = x[i] / size_of(given);
    planes = std::move(after);
    stress = to;
    e -= (1 + clay_.e0) * 3 * mean_stress(strain);
    damage(eps_d_of(strain));
    return true;
  }

  [[nodiscard]] std::array<Vector, 6> jacobian(const Vector& x, const Vector& given,
                                               const Vector& miss) const {
    const double nudge = 1e-10 * mean_stress(stress);
    std::array<Vector, 6> matrix{};
    std::vector<Plane> unused;
    for (int j = 0; j < 6; ++j) {
      matrix[j][j] = 1;
      if (is_axial_ && j > 1) continue;
      Vector nudged = x;
      nudged[j] += nudge;
      const Vector other = residual(nudged, given, unused);
      for (int i = 0; i < 6; ++i) matrix[i][j] = (other[i] - miss[i]) / nudge;
    }
    return matrix;
  }

  void damage(double eps_d) {
    double squares = 0;
    double cubes = 0;
    for (const Plane& plane : planes) {
      squares += plane.weight * std::pow(plane.last_slip, 2);
      cubes += plane.weight * std::pow(plane.last_slip, 3);
    }
    const double limit = clay_.damage_limit * eps_d;
    const auto [major, minor] = extreme_stresses(stress);
    for (Plane& plane : planes) {
      const Traction t(stress, plane.n, plane.n);
      const double g = (t.size + tan_phi_ * (major - t.s)) /
                       ((major - minor) / 2 * (tan_phi_ + std::hypot(1.0, tan_phi_)));
      const double spread = squares > 0 ? std::min(cubes / squares, limit) *
                                              std::pow(std::max(g, 0.0), clay_.damage_focus)
                                        : 0;
      plane.cohesion *=
          std::exp(-clay_.xi_d * (clay_.local_damage ? std::min(plane.last_slip, limit) : spread));
    }
  }

  Clay clay_;
  Test test_;
  bool is_axial_;
  double k_, c_p_, tan_phi_;
  Vector last_rate_{};
};

}  // namespace

Clay ariake(double cement) {
  return {.e0 = 3.44,
          .kappa = 0.086 * std::exp(-0.15 * cement),
          .lambda = 0.446,
          .s_pi0 = 10,
          .phi = 40,
          .k_pR = 0.15,
          .D = 6,
          .e_cr = 1.911 + (4.3 - 1.911) * (1 - std::exp(-0.1 * cement)),
          .xi_n = 10,
          .xi_d = 3,
          .p_b = 17 * std::expm1(0.26 * cement),
          .c = 18.4 * std::expm1(0.19 * cement)};
}

Clay singapore() {
  return {.e0 = 2.5,
          .kappa = 0.092,
          .lambda = 0.355,
          .s_pi0 = 10,
          .phi = 23,
          .k_pR = 1,
          .D = 10,
          .e_cr = 1.5,
          .xi_n = 20,
          .xi_d = 5};
}

Result run(const Clay& clay, const Path& path, const Resolution& resolution,
           const std::vector<double>& angles) {
  Specimen specimen(clay, path, resolution, angles);
  Result result{.first_void_ratio = specimen.e, .least_cohesion = clay.c};
  for (Vector strain : path.legs) {
    for (double& x : strain) x /= resolution.steps;
    for (int i = 0; i < resolution.steps; ++i) {
      specimen.step(strain);
      result.peak_q = std::max(result.peak_q, q_of(specimen.stress));
    }
  }
  result.void_ratio = specimen.e;
  result.stress = specimen.stress;
  for (const Plane& plane : specimen.planes) {
    if (plane.weight == 0) {
      result.slips.push_back(plane.slip);
      result.cohesions.push_back(plane.cohesion);
    } else {
      result.most_slip = std::max(result.most_slip, plane.slip);
      result.least_cohesion = std::min(result.least_cohesion, plane.cohesion);
    }
  }
  return result;
}

Result extrapolated(const Clay& clay, const Path& path, const Resolution& resolution,
                    const std::vector<double>& angles) {
  const Result coarse = run(clay, path, resolution, angles);
  Result fine =
      run(clay, path, {resolution.latitudes, resolution.longitudes, 2 * resolution.steps}, angles);
  const auto improve = [](double& value, double rough) { value = 2 * value - rough; };
  improve(fine.void_ratio, coarse.void_ratio);
  improve(fine.peak_q, coarse.peak_q);
  improve(fine.most_slip, coarse.most_slip);
  improve(fine.least_cohesion, coarse.least_cohesion);
  for (int i = 0; i < 6; ++i) improve(fine.stress[i], coarse.stress[i]);
  for (std::size_t i = 0; i < angles.size(); ++i) {
    improve(fine.slips[i], coarse.slips[i]);
    improve(fine.cohesions[i], coarse.cohesions[i]);
  }
  return fine;
}

}  // namespace reference
