"""Triaxial tests on one axisymmetric element of OpenGeoSys, through MFront's generic interface.

    pip install ogs meshio
    python opengeosys_element.py

The element holds pore water. A drained test lets it out through the top.
"""

import numpy as np
from opengeosys import Array, Problem, behaviour_of, solve

import clayplane

PRESSURE, STRAIN, STEPS = 80.0, 0.05, 50  # kPa, and the axial strain at the end


def by_opengeosys(clay: clayplane.Material, drainage: str) -> Array:
    """Rows of the axial and the radial effective stress and the pore pressure, in kPa."""
    problem = Problem(
        xs=np.array([0.0, 1.0]),
        ys=np.array([0.0, 1.0]),
        axisymmetric=True,
        behaviours=[
            behaviour_of(clay.replace(bedding=[0, 1, 0]) if "bedding" in clay.parameters else clay)
        ],
        initial_stress=[-1000 * PRESSURE] * 3,
        conditions=[
            ("left", "displacement_x", 0),
            ("bottom", "displacement_y", 0),
            ("right", "traction_x", -1000 * PRESSURE),
            ("top", "displacement_y", f"-{STRAIN / STEPS} * t"),
            *([("top", "pressure", 0)] if drainage == "drained" else []),
        ],
        times=range(1, STEPS + 1),
        conductivity=1.0,
    )
    solution = solve(problem)
    stress, pressure = -solution.stress.mean(axis=1) / 1000, solution.pressure.mean(axis=1) / 1000
    return np.column_stack([stress[:, 1], stress[:, 0], pressure])


def by_laboratory(clay: clayplane.Material, drainage: str) -> Array:
    stage = {"test": "triaxial", "drainage": drainage, "until": {"eps_11": STRAIN}, "rows": STEPS}
    curves = clayplane.run({"material": clay, "initial": {"p": PRESSURE}, "stage": [stage]}).curves
    return np.column_stack([curves[name] for name in ("sigma_11", "sigma_33", "u")])


if __name__ == "__main__":
    ariake = clayplane.Material("multiplane", preset="ariake")
    for kind in ("drained", "undrained"):
        ends = by_opengeosys(ariake, kind)[-1], by_laboratory(ariake, kind)[-1]
        print(f"{kind}: OpenGeoSys {ends[0].round(3)} kPa, clayplane {ends[1].round(3)} kPa")
