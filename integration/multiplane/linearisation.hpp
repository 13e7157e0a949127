// One sweep of a multi-plane point at a guess of its substep, solved for the stress.
#pragma once

#include <Eigen/Core>

#include "integration/multiplane/plane_kernel.hpp"
#include "planes/assembly.hpp"

namespace clayplane {

using Column = Eigen::Matrix<double, 6, 1>;
using Square = Eigen::Matrix<double, 6, 6>;
using RowMajorSquare = Eigen::Matrix<double, 6, 6, Eigen::RowMajor>;

inline Eigen::Map<Column> as_column(Vector6& v) { return Eigen::Map<Column>(v.data()); }
inline Eigen::Map<const Column> as_column(const Vector6& v) {
  return Eigen::Map<const Column>(v.data());
}

/// The changes of stress and of engineering strain over a substep.
struct Change {
  Column stress;
  Column strain;
};

/// Near the guess, a further strain deps takes the further stress offset + stiffness deps.
struct Linearisation {
  Status fault = Status::ok;  ///< no_convergence if some plane cannot carry the guess
  Column owed;                ///< the strain of the guess that the planes did not make
  Square stiffness;
  Column offset;
  bool is_stable = true;  ///< the compliance has kept the sign of its determinant
  double density = 0;
  double shear_step = 0;
};

/// Whether two determinants have the same sign.
bool same_orientation(const Square& a, const Square& b);

/// The planes of one point, and how to sweep them.
struct PlanePoint {
  const PlaneSettings& settings;
  ContactLaw law;
  PlaneThreads threads;

  /// Takes the planes of the state `from` to those of `to`.
  void linearise(const multiplane::Head& head, const double* from, double* to, const Change& guess,
                 Linearisation& out) const;
};

}  // namespace clayplane
