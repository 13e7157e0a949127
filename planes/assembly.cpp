#include "planes/assembly.hpp"

#include <algorithm>
#include <cmath>

namespace clayplane::multiplane {
namespace {

/// Damage beyond this many times the shear strain lags by a substep. Foreseeing more would
/// take a running bond far past the slip that it then makes.
constexpr double most_foreseen = 50;

constexpr Matrix3 identity{1, 0, 0, 0, 1, 0, 0, 0, 1};

Vector6 turn_stress(const Matrix3& rotation, const Vector6& stress) {
  Vector6 turned;
  put_tensor(turned.data(), rotated(rotation, tensor_at(stress.data())));
  return turned;
}

Vector6 turn_strain(const Matrix3& rotation, const Vector6& strain) {
  return to_engineering(rotated(rotation, from_engineering(strain.data())));
}

/// Turns each row and then each column. Both are strains in a compliance, stresses in a stiffness.
void turn_matrix(const Matrix3& rotation, Matrix6& matrix,
                 Vector6 (*turn)(const Matrix3&, const Vector6&)) {
  for (int pass = 0; pass < 2; ++pass) {
    const Matrix6 rows = matrix;
    for (std::size_t i = 0; i < 6; ++i) {
      Vector6 row;
      std::copy_n(&rows[6 * i], 6, row.begin());
      row = turn(rotation, row);
      for (std::size_t j = 0; j < 6; ++j) matrix[6 * j + i] = row[j];
    }
  }
}

/// The mean over all turns about axis 1.
void average_over_ring(Vector6& strain) {
  const double radial = (strain[1] + strain[2]) / 2;
  strain = {strain[0], radial, radial, 0, 0, 0};
}

void average_over_ring(Matrix6& c) {
  const double from_radial = (c[1] + c[2]) / 2;
  const double to_radial = (c[6] + c[12]) / 2;
  const double area = (c[7] + c[8] + c[13] + c[14]) / 4;
  const double in_plane = (c[7] - c[8] - c[13] + c[14] + c[35]) / 2;
  const double across = (c[21] + c[28]) / 2;
  c = {c[0]};
  c[1] = c[2] = from_radial;
  c[6] = c[12] = to_radial;
  c[7] = c[14] = area + in_plane / 4;
  c[8] = c[13] = area - in_plane / 4;
  c[21] = c[28] = across;
  c[35] = in_plane;
}

/// The part of the compliance that does not depend on the direction of slip.
Matrix6 isotropic_part(const ContactLaw& law, const SweepSums& sums) {
  // Which of the 15 fourth moments each product of two of xx, yy, zz, xy, xz, yz is.
  constexpr int moment[6][6] = {{0, 1, 2, 3, 4, 5},  {1, 6, 7, 8, 9, 10},  {2, 7, 11, 12, 13, 14},
                                {3, 8, 12, 1, 5, 9}, {4, 9, 13, 5, 2, 12}, {5, 10, 14, 9, 12, 7}};
  const double x = law.branch_axial;
  const double y = law.branch_radial;
  const double dyad[6] = {x, y, y, x + y, x + y, y + y};
  const double* m = sums.values + SweepSums::second_moments;
  const double xx = x * x * m[0], yy = y * y * m[1], zz = y * y * m[2];
  const double xy = x * y * m[3], xz = x * y * m[4], yz = y * y * m[5];
  // clang-format off
  Matrix6 c{xx, 0,  0,  xy,      xz,      0,
            0,  yy, 0,  xy,      0,       yz,
            0,  0,  zz, 0,       xz,      yz,
            xy, xy, 0,  xx + yy, yz,      xz,
            xz, 0,  xz, yz,      xx + zz, xy,
            0,  yz, yz, xz,      xy,      yy + zz};
  // clang-format on
  CLAYPLANE_UNROLL
  for (std::size_t i = 0; i < 36; ++i) {
    c[i] +=
        dyad[i / 6] * dyad[i % 6] * sums.values[SweepSums::fourth_moments + moment[i / 6][i % 6]];
  }
  return c;
}

}  // namespace

double critical_void_ratio(const ContactLaw& law, double p) {
  return law.critical_void_ratio - law.lambda * std::log(p * 0.01);
}

PlaneLoad plane_load(const ContactLaw& law, const Head& from, const Vector6& stress, double density,
                     double shear_step) {
  const double m = law.density_exponent;
  const double peak_friction = law.tan_phi / (m == 1 ? density : std::pow(density, m));
  PlaneLoad load{
      .from = tensor_at(from.swept_stress.data()),
      .to = tensor_at(stress.data()),
      .peak_friction = peak_friction,
      .slip_scale = peak_friction / law.slip_stiffness,
      .dilatancy = law.dilatancy * law.cot_phi * ((from.swept_density + density) / 2 - 1),
      .elastic_scale = 2 / law.stiffness,
      .allowance = std::isinf(law.damage_limit) ? infinity : law.damage_limit * shear_step,
      .foreseen_damage = std::min(law.damage_limit, most_foreseen) * shear_step,
  };
  if (from.frame != identity) {
    load.from = rotated(from.frame, load.from);
    load.to = rotated(from.frame, load.to);
  }
  return load;
}

Response assemble(const ContactLaw& law, const SweepSums& sums, const Matrix3& frame, bool rings) {
  Response response;
  response.compliance = isotropic_part(law, sums);
  for (std::size_t i = 0; i < 6; ++i) {
    const double* row = sums.values + SweepSums::slip + 8 * i;
    for (std::size_t j = 0; j < 6; ++j) {
      response.compliance[6 * i + j] = 3 * (response.compliance[6 * i + j] + row[j]);
    }
    response.strain[i] = 3 * sums.values[SweepSums::strain + i];
    response.by_friction[i] = -3 * row[6];
    response.by_shear_step[i] = 3 * std::min(law.damage_limit, most_foreseen) * row[7];
  }
  const bool turned = frame != identity;
  if (rings) average_over_ring(response.compliance);
  if (turned) turn_matrix(transposed(frame), response.compliance, turn_strain);
  for (Vector6* strain : {&response.strain, &response.by_friction, &response.by_shear_step}) {
    if (rings) average_over_ring(*strain);
    if (turned) *strain = turn_strain(transposed(frame), *strain);
  }
  return response;
}

Matrix6 isotropic_stiffness(const ContactLaw& law, double normal_stress) {
  const double normal = law.stiffness * std::max(normal_stress, law.stress_floor);
  const double shear = 2.5 * normal / (2 + 3 * law.shear_compliance);
  Matrix6 stiffness{};
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 3; ++j) stiffness[6 * i + j] = (normal - 2 * shear) / 3;
    stiffness[7 * i] += 2 * shear;
    stiffness[7 * (i + 3)] = shear;
  }
  return stiffness;
}

void rotate(const Matrix3& rotation, std::span<double> state) {
  Head head = head_of(state.data());
  const Matrix3 frame = head.frame;
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 3; ++j) {
      head.frame[3 * i + j] = rotation[3 * j] * frame[3 * i] +
                              rotation[3 * j + 1] * frame[3 * i + 1] +
                              rotation[3 * j + 2] * frame[3 * i + 2];
    }
  }
  head.swept_stress = turn_stress(rotation, head.swept_stress);
  head.bend = turn_stress(rotation, head.bend);
  head.owed_strain = turn_strain(rotation, head.owed_strain);
  head.last_strain = turn_strain(rotation, head.last_strain);
  turn_matrix(rotation, head.stiffness, turn_stress);
  put_head(state.data(), head);
}

}  // namespace clayplane::multiplane
