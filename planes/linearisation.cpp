#include "planes/linearisation.hpp"

#include <type_traits>

namespace clayplane::multiplane {
namespace {

/// Eq. A12 for a sum of vectors v times normals n, whose term v_i n_j is at(i, j).
template <class At>
CLAYPLANE_INLINE Coordinates<6> strain_of(const ContactLaw& law, const At& at) {
  const double axial = law.branch_axial;
  const double radial = law.branch_radial;
  return stored<6>(coordinates_of({axial * at(0, 0), radial * at(1, 1), radial * at(2, 2),
                                   0.5 * (radial * at(0, 1) + axial * at(1, 0)),
                                   0.5 * (radial * at(0, 2) + axial * at(2, 0)),
                                   0.5 * radial * (at(1, 2) + at(2, 1))}));
}

template <int N>
CLAYPLANE_INLINE Coordinates<N> vector_at(const ContactLaw& law, const double* sums) {
  if constexpr (N == 2) {
    return {sums[0], sums[1]};
  } else {
    return strain_of(law, [sums](int i, int j) { return sums[3 * i + j]; });
  }
}

/// Eq. A18.
template <int N>
Operator<N> compliance_at(const ContactLaw& law, const double* sums) {
  Operator<N> compliance;
  if constexpr (N == 2) {
    compliance << sums[0], sums[1], sums[2], sums[3];
  } else {
    // The strain for each pair of a traction's component k and the normal's component l.
    Coordinates<6> strains[3][3];
    CLAYPLANE_UNROLL
    for (int kl = 0; kl < 9; ++kl) {
      const int k = kl / 3;
      const int l = kl % 3;
      strains[k][l] = strain_of(
          law, [=](int i, int j) { return sums[6 * (3 * i + k) + (j == l ? j : 2 + j + l)]; });
    }
    CLAYPLANE_UNROLL
    for (int row = 0; row < 6; ++row) {
      compliance.row(row) = strain_of(law, [&](int k, int l) { return strains[k][l][row]; });
    }
  }
  return compliance;
}

/// The mean over all turns about axis 1.
Operator<6> averaged_over_rings(const Operator<6>& c) {
  Operator<6> mean = Operator<6>::Zero();
  mean.topLeftCorner<2, 2>() = c.topLeftCorner<2, 2>();
  mean(2, 2) = mean(5, 5) = (c(2, 2) + c(5, 5)) / 2;
  mean(3, 3) = mean(4, 4) = (c(3, 3) + c(4, 4)) / 2;
  return mean;
}

Operator<2> inverse_of(const Operator<2>& compliance, double& determinant) {
  determinant = compliance.determinant();
  return compliance.inverse();
}

/// By 3 x 3 blocks, which Eigen inverts in closed form: several times faster than its pivoted LU.
/// The normal block is regular for as long as the planes are stable together.
Operator<6> inverse_of(const Operator<6>& compliance, double& determinant) {
  using Block = Eigen::Matrix3d;
  const Block normal = Block(compliance.topLeftCorner<3, 3>()).inverse();
  const Block right = normal * compliance.topRightCorner<3, 3>();
  const Block left = compliance.bottomLeftCorner<3, 3>() * normal;
  const Block rest =
      compliance.bottomRightCorner<3, 3>() - left * compliance.topRightCorner<3, 3>();
  const Block shear = rest.inverse();
  determinant = compliance.topLeftCorner<3, 3>().determinant() * rest.determinant();
  const Block corner = right * shear;
  Operator<6> inverse;
  inverse.topLeftCorner<3, 3>() = normal + corner * left;
  inverse.topRightCorner<3, 3>() = -corner;
  inverse.bottomLeftCorner<3, 3>() = -(shear * left);
  inverse.bottomRightCorner<3, 3>() = shear;
  return inverse;
}

/// The derivatives of what the planes share by the point's stress and strain.
template <int N>
struct SharedSlopes {
  DensitySlopes density;
  Coordinates<N> shear_step_by_strain;
};

/// Linearises D = min(Gamma, L deps_d) into `line`. Returns its derivative by D.
template <int N, class Slots>
double linearise_damage(const ContactLaw& law, const PlaneLoad& load, double guess,
                        const SharedSlopes<N>& slopes, const double* sums, Linearisation<N>& line) {
  const double squares = sums[Slots::slip_squares];
  const double limit = law.damage_limit * load.shear_step;
  line.damage_offset = -guess;
  if (!(squares > 0)) return 1;
  if (sums[Slots::slip_cubes] >= limit * squares) {
    line.damage_offset += limit;
    line.damage_by_strain = law.damage_limit * slopes.shear_step_by_strain;
    return 1;
  }
  const double stability = 1 - sums[Slots::leading_by_damage] / squares;
  const double scale = 1 / (squares * stability);
  const double by_density = scale * sums[Slots::leading_by_density];
  line.damage_offset = (sums[Slots::slip_cubes] - guess * squares) * scale;
  line.damage_by_stress = scale * vector_at<N>(law, sums + Slots::leading_by_stress);
  line.damage_by_stress[0] += by_density * slopes.density.by_stress;
  line.damage_by_strain = scale * sums[Slots::leading_by_shear_step] * slopes.shear_step_by_strain;
  line.damage_by_strain[0] += by_density * slopes.density.by_strain;
  return stability;
}

}  // namespace

template <int N>
Linearisation<N> linearise(const ContactLaw& law, const PlaneLoad& load, const LoadEnd& end,
                           const Change<N>& guess, const Coordinates<N>& wanted,
                           const SweepSums& sums, bool rings) {
  using Slots = std::conditional_t<N == 2, RingSlots, FullSlots>;
  const auto strain_at = [&](std::size_t slot) -> Coordinates<N> {
    return 3 * vector_at<N>(law, sums.values + slot);
  };
  SharedSlopes<N> slopes{.density = DensitySlopes(law, end),
                         .shear_step_by_strain = (2 / (3 * load.shear_step)) * guess.strain};
  slopes.shear_step_by_strain[0] = 0;

  Linearisation<N> line;
  line.residual = wanted - strain_at(Slots::strain);
  const Coordinates<N> error = strain_at(Slots::defect) / 3;
  line.residual += error;
  line.damage_offset = line.leading_rate = 0;
  line.damage_by_stress.setZero();
  line.damage_by_strain.setZero();
  Operator<N> compliance = 3 * compliance_at<N>(law, sums.values + Slots::compliance);
  if constexpr (N == 6) {
    if (rings) compliance = averaged_over_rings(compliance);
  }
  const Coordinates<N> by_density = strain_at(Slots::by_density);
  compliance.col(0) += slopes.density.by_stress * by_density;

  line.damage_stability = 1;
  Coordinates<N> by_damage = Coordinates<N>::Zero();
  if (load.slip_law == SlipLaw::spread) {
    line.damage_stability =
        linearise_damage<N, Slots>(law, load, guess.damage, slopes, sums.values, line);
    const double squares = sums.values[Slots::rate_squares];
    if (squares > 0) line.leading_rate = sums.values[Slots::rate_cubes] / squares;
    by_damage = strain_at(Slots::by_damage);
    compliance.noalias() += by_damage * line.damage_by_stress.transpose();
  }
  double determinant = 0;
  const Operator<N> inverse = inverse_of(compliance, determinant);
  line.keeps_orientation = determinant * line.damage_stability > 0;

  line.offset.noalias() = inverse * (line.residual - line.damage_offset * by_damage);
  line.error.noalias() = inverse * error;
  line.stiffness = inverse;
  line.stiffness.col(0).noalias() -= inverse * (slopes.density.by_strain * by_density);
  if (has_bonds(load)) {
    const Coordinates<N> through_drag = inverse * strain_at(Slots::by_shear_step);
    const Coordinates<N> through_damage = inverse * by_damage;
    line.stiffness.noalias() -= through_drag * slopes.shear_step_by_strain.transpose();
    line.stiffness.noalias() -= through_damage * line.damage_by_strain.transpose();
  }
  return line;
}

template Linearisation<2> linearise(const ContactLaw&, const PlaneLoad&, const LoadEnd&,
                                    const Change<2>&, const Coordinates<2>&, const SweepSums&,
                                    bool);
template Linearisation<6> linearise(const ContactLaw&, const PlaneLoad&, const LoadEnd&,
                                    const Change<6>&, const Coordinates<6>&, const SweepSums&,
                                    bool);

}  // namespace clayplane::multiplane
