"""An embankment on soft Ariake clay, with and without a cement-treated zone, in OpenGeoSys.

    pip install ogs meshio matplotlib
    python embankment.py -o embankment.png    # --keep FOLDER keeps the projects
    python embankment.py --time               # our Cam-clay beside that of OpenGeoSys

Half of the ground is modelled, in plane strain. The fill is a load on its surface.
"""

import argparse
import os
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from opengeosys import (
    GRAVITY,
    POROSITY,
    WATER_DENSITY,
    Array,
    Behaviour,
    Problem,
    Solution,
    behaviour_of,
    solve,
)

import clayplane

DAY = 86_400.0
WIDTH, DEPTH = 24.0, 10.0  # m, of the ground
CREST, TOE, TREATED_DEPTH = 4.0, 8.0, 6.0  # m; the treated zone reaches to the toe
CRUST, FILL = 20e3, 40e3  # Pa: the load that was always there, and that under the crest
BUILDING_TIME, LAST_TIME = 100 * DAY, 30 * 365 * DAY
GRAIN_DENSITY, K0, OCR = 2600.0, 0.7, 1.5

BUOYANT_WEIGHT = (1 - POROSITY) * (GRAIN_DENSITY - WATER_DENSITY) * GRAVITY
VERTICAL_STRESS = f"({CRUST} - {BUOYANT_WEIGHT} * y)"


def embankment(behaviours: Sequence[Behaviour], cell: float = 2.0, steps: int = 10) -> Problem:
    """A second behaviour is for the treated zone. Building and consolidation take `steps` each."""
    shape = f"max(0, min(1, ({TOE} - x) / {TOE - CREST}))"
    beyond_toe = np.geomspace(TOE, WIDTH, round(TOE / cell) + 1)
    return Problem(
        xs=np.concatenate([np.arange(0, TOE, cell), beyond_toe]),
        ys=np.linspace(-DEPTH, 0, round(DEPTH / cell) + 1),
        behaviours=behaviours,
        zone=lambda x, y: (x < TOE) & (y > -TREATED_DEPTH) & (len(behaviours) > 1),
        initial_stress=[f"-{k} * {VERTICAL_STRESS}" for k in (K0, 1, K0)],
        conditions=[
            ("left", "displacement_x", 0),
            ("right", "displacement_x", 0),
            ("bottom", "displacement_x", 0),
            ("bottom", "displacement_y", 0),
            ("top", "traction_y", f"-{CRUST} - {FILL} * {shape} * min(1, t / {BUILDING_TIME})"),
            ("top", "pressure", 0),
        ],
        times=[
            *np.linspace(0, BUILDING_TIME, steps + 1)[1:],
            *np.geomspace(BUILDING_TIME, LAST_TIME, steps + 1)[1:].round(),
        ],
        conductivity=3e-9,
        grain_density=GRAIN_DENSITY,
    )


def ariake_embankment(
    cement: float, planes: int = 256, cell: float = 2.0, steps: int = 10
) -> Problem:
    clay = clayplane.Material("multiplane", preset="ariake", orientations=planes, bedding=[0, 1, 0])
    zones = [clay, clay.replace(cement=cement)] if cement else [clay]
    return embankment([behaviour_of(zone, ocr=OCR) for zone in zones], cell, steps)


def cam_clay_embankments(cell: float = 2.0, steps: int = 10) -> dict[str, Problem]:
    """The same problem with either Cam-clay."""
    lambda_, kappa, slope, nu, e0 = 0.446, 0.086, 1.5, 0.3, 2.3
    ours = clayplane.Material("cam_clay", lambda_=lambda_, kappa=kappa, M=slope, nu=nu, e0=e0)
    p, q = (1 + 2 * K0) / 3, 1 - K0
    pc = f"{OCR * (p + q * q / (slope * slope * p))} * {VERTICAL_STRESS}"
    theirs = Behaviour(
        "ModCamClay_semiExpl",  # its variant _absP fails in a coupled analysis
        properties={
            "VirginConsolidationLineSlope": lambda_,
            "SwellingLineSlope": kappa,
            "CriticalStateLineSlope": slope,
            "PoissonRatio": nu,
            "InitialVolumeRatio": 1 + e0,
            "CharacteristicPreConsolidationPressure": CRUST,
        },
        initial_state={"PreConsolidationPressure": pc, "VolumeRatio": 1 + e0},
    )
    behaviours = {"clayplane": behaviour_of(ours, ocr=OCR), "OpenGeoSys": theirs}
    return {name: embankment([one], cell, steps) for name, one in behaviours.items()}


def node_at(solution: Solution, x: float, y: float) -> int:
    return int(np.argmin(np.hypot(solution.points[:, 0] - x, solution.points[:, 1] - y)))


def settlement(solution: Solution) -> Array:
    """Under the middle of the embankment, in metres."""
    return -solution.displacement[:, node_at(solution, 0, 0), 1]


def excess_pressure(solution: Solution) -> Array:
    """At the bottom of the clay, under the middle, in kPa."""
    pressure = solution.pressure[:, node_at(solution, 0, -DEPTH)]
    return np.asarray((pressure - pressure[0]) / 1000)


def draw(times: Sequence[float], solutions: dict[str, Solution], file: str) -> None:
    figure = Figure(figsize=(11, 3.4), layout="constrained")
    history, water, surface = figure.subplots(1, 3)
    days = np.array(times) / DAY
    for label, solution in solutions.items():
        history.semilogx(days, settlement(solution)[1:])
        water.semilogx(days, excess_pressure(solution)[1:])
        top = solution.points[:, 1] == 0
        surface.plot(solution.points[top, 0], -solution.displacement[-1, top, 1], label=label)
    history.set(xlabel="Days", ylabel="Settlement in the middle (m)", yinverted=True)
    water.set(xlabel="Days", ylabel="Excess pore pressure at the bottom (kPa)")
    surface.set(xlabel="Distance from the middle (m)", ylabel="Last settlement (m)", yinverted=True)
    surface.legend(loc="lower right")
    figure.savefig(file, dpi=110)


def time_cam_clays(repetitions: int = 3) -> None:
    """The processor's time for the whole of OpenGeoSys. The two take turns."""
    for _ in range(repetitions):
        for name, problem in cam_clay_embankments(cell=1.0).items():
            start = sum(os.times()[2:4])
            solution = solve(problem)
            seconds = sum(os.times()[2:4]) - start
            iterations = len(re.findall(r"Iteration #\d+ started", solution.log))
            last = settlement(solution)[-1]
            print(f"{name}: {last:.4f} m, {iterations} iterations, {seconds:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description="An embankment on soft clay, in OpenGeoSys.")
    parser.add_argument("-o", "--output", default="embankment.png", help="the figure")
    parser.add_argument("--keep", type=Path, help="a folder for the projects and their results")
    parser.add_argument("--time", action="store_true", help="time the two Cam-clays instead")
    arguments = parser.parse_args()
    if arguments.time:
        time_cam_clays()
        return
    solutions = {}
    for label, cement in (("Untreated", 0), ("Treated with 9 % cement", 9)):
        problem = ariake_embankment(cement)
        solutions[label] = solve(problem, arguments.keep and arguments.keep / f"cement_{cement}")
        print(f"{label}: {settlement(solutions[label])[-1]:.3f} m after 30 years")
    draw(problem.times, solutions, arguments.output)


if __name__ == "__main__":
    main()
