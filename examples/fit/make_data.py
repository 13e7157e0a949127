#!/usr/bin/env python3
"""Write the synthetic tests in data/ and ../tutorial/, with white noise on every reading.

Usage: examples/fit/make_data.py [PATH_TO_CLAYPLANE]
"""

import csv
import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
NOISE = 0.01  # standard deviation, over each quantity's range
STRAIN_GAUGE_NOISE = 3e-5
VOID_RATIO_NOISE = 0.003
ARIAKE = 'model = "multiplane"\npreset = "ariake"'
CAM_CLAY = 'model = "cam_clay"\nlambda = 0.25\nkappa = 0.05\nM = 1.2\nnu = 0.3'
HEIGHT, DIAMETER, BACK_PRESSURE = 76, 38, 300  # mm, mm and kPa, of the tutorial's specimens
LOADS = [35, 50, 70, 100, 140, 200, 280, 400, 280, 200, 140, 100, 70, 50, 100, 200, 400]

# From a column of curves.csv to its heading, its factor and its decimals.
COLUMNS = {
    "eps_11": ("axial_strain_pct", 100, 3),
    "eps_v": ("volumetric_strain_pct", 100, 3),
    "deviator": ("q_kPa", 1, 1),
    "p": ("p_eff_kPa", 1, 1),
    "sigma_11": ("sigma_v_kPa", 1, 0),
    "e": ("void_ratio", 1, 3),
}


def triaxial(drainage: str) -> str:
    return (
        f'[[stage]]\ntest = "triaxial"\ndrainage = "{drainage}"\n'
        "until = { eps_11 = 0.15 }\nrows = 150\n"
    )


OEDOMETER = "".join(
    f'[[stage]]\ntest = "oedometer"\nuntil = {{ sigma_11 = {load} }}\nrows = 1\n' for load in LOADS
)
UNDRAINED = ["eps_11", "deviator", "p"]
TESTS = {
    "undrained_200": ("p = 200", triaxial("undrained"), UNDRAINED),
    "undrained_50_ocr4": ("p = 50\nocr = 4", triaxial("undrained"), UNDRAINED),
    "drained_100": ("p = 100", triaxial("drained"), ["eps_11", "deviator", "eps_v"]),
    "oedometer": ("p = 25", OEDOMETER, ["sigma_11", "e"]),
    "undrained_400": ("p = 400", triaxial("undrained"), UNDRAINED),
}


def compute(program: str, material: str, initial: str, stages: str) -> list[dict[str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        case = Path(folder, "case.toml")
        case.write_text(
            f"[material]\n{material}\n[initial]\n{initial}\n{stages}[output]\nreport = false\n"
        )
        subprocess.run([program, "run", case, "-o", folder, "--quiet"], check=True)
        with Path(folder, "curves.csv").open() as curves:
            return list(csv.DictReader(curves))


def readings(name: str, values: list[float], rng: random.Random) -> list[str]:
    own = {"eps_11": STRAIN_GAUGE_NOISE, "e": VOID_RATIO_NOISE, "sigma_11": 0}
    deviation = own.get(name, NOISE * (max(values) - min(values)))
    _, factor, decimals = COLUMNS[name]
    return [f"{factor * rng.gauss(value, deviation):.{decimals}f}" for value in values]


def write(file: Path, lines: list[str]) -> None:
    file.write_text(
        "\n".join(["# Synthetic, not measured: written by make_data.py", *lines]) + "\n"
    )


def table(rows: list[dict[str, str]], names: list[str], rng: random.Random) -> list[str]:
    columns = [readings(n, [float(row[n]) for row in rows], rng) for n in names]
    return [
        ",".join(COLUMNS[name][0] for name in names),
        *(",".join(cells) for cells in zip(*columns, strict=True)),
    ]


def frame_log(rows: list[dict[str, str]], rng: random.Random) -> list[str]:
    """An undrained test as a loading frame saves it."""
    lines = ["Time (s),Displacement (mm),Load (N),Cell pressure (kPa),Pore pressure (kPa)"]
    cell = BACK_PRESSURE + float(rows[0]["p"])
    for index, row in enumerate(rows):
        strain = float(row["eps_11"])
        area = math.pi * DIAMETER**2 / 4 / (1 - strain)
        load = rng.gauss(float(row["deviator"]) * area / 1000, 1)
        pore = rng.gauss(BACK_PRESSURE + float(row["u"]), 0.5)
        lines.append(
            f"{120 * index},{HEIGHT * strain:.3f},{load:.1f},{rng.gauss(cell, 0.2):.1f},{pore:.1f}"
        )
    return lines


def main() -> None:
    default = HERE.parents[1] / "build/release/clayplane"
    program = sys.argv[1] if len(sys.argv) > 1 else str(default)
    rng = random.Random(1)
    for test, (initial, stages, names) in TESTS.items():
        rows = compute(program, ARIAKE, initial, stages)
        write(HERE / "data" / f"{test}.csv", table(rows, names, rng))

    tutorial = HERE.parent / "tutorial"
    for p in (100, 200, 400):
        initial = f"p = {p}\nvoid_ratio = {1.5 - 0.25 * math.log(p / 100)}"
        rows = compute(program, CAM_CLAY, initial, triaxial("undrained"))
        write(tutorial / f"triaxial_{p}.csv", frame_log(rows, rng))
    rows = compute(program, CAM_CLAY, "p = 25\npc = 60\nvoid_ratio = 1.67", OEDOMETER)
    write(tutorial / "oedometer.csv", table(rows, ["sigma_11", "e"], rng))


if __name__ == "__main__":
    main()
