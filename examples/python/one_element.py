"""Drained plane-strain compression of one scikit-fem element, beside the same test in clayplane."""

import numpy as np
from plane_strain import Floats, Solver, dofs_where, make_basis

import clayplane

PRESSURE, STRAIN, STEPS = 200.0, 0.05, 50


def by_finite_element(clay: clayplane.Material) -> Floats:
    """The vertical stress at the start and after each step."""
    basis = make_basis(np.array([0.0, 1.0]), np.array([0.0, 1.0]))
    batch = clayplane.Batch(clay, 4, p=PRESSURE)
    left = dofs_where(basis, "x", lambda at: np.isclose(at[0], 0))
    bottom = dofs_where(basis, "y", lambda at: np.isclose(at[1], 0))
    top = dofs_where(basis, "y", lambda at: np.isclose(at[1], 1))
    solver = Solver(basis, batch, np.concatenate([left, bottom]), top)
    stresses = [PRESSURE]
    for _ in range(STEPS):
        if solver.step(-STRAIN / STEPS) is None:
            raise RuntimeError("the element found no equilibrium")
        stresses.append(batch.stress[:, 0].mean())
    return np.array(stresses)


def by_laboratory(clay: clayplane.Material) -> Floats:
    stage = {"test": "plane_strain", "drainage": "drained", "until": {"eps_11": STRAIN}}
    case = {"material": clay, "initial": {"p": PRESSURE}, "stage": [stage | {"rows": STEPS}]}
    return clayplane.run(case).curves["sigma_11"]


if __name__ == "__main__":
    for material in (
        clayplane.Material("cam_clay", lambda_=0.2, kappa=0.04, M=1, nu=0.3, e0=1),
        clayplane.Material("multiplane", preset="ariake"),
    ):
        element, laboratory = by_finite_element(material), by_laboratory(material)
        print(
            f"{material.model}: sigma_11 ends at {element[-1]:.3f} and {laboratory[-1]:.3f} kPa;"
            f" the curves differ by at most {np.abs(element / laboratory - 1).max():.1e}"
        )
