#!/usr/bin/env python3
"""Set each model beside what is known of clays in general: the tables of docs/validation.md.

Usage: validation/typical_clay.py [PATH_TO_CLAYPLANE [CLAY_10_7490_TC304.xlsx]]

Nothing is fitted. Cases and results go to build/validation. With the database, which needs
pandas and openpyxl, the figures of measured clays are worked out too.
"""

import math
import statistics
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from support import PROGRAM, WORK, Row, print_table, read

# Boston blue clay where a model has no preset, as in examples/compare_models.toml.
MATERIALS = {
    "multiplane, `ariake`": 'model = "multiplane", preset = "ariake"',
    "multiplane, `singapore`": 'model = "multiplane", preset = "singapore"',
    "cam_clay, Boston blue": (
        'model = "cam_clay", lambda = 0.184, kappa = 0.036, M = 1.35, nu = 0.1, e0 = 1.5'
    ),
    "double_surface, `boston_blue`": 'model = "double_surface", preset = "boston_blue"',
    "bounding_surface, `boston_blue`": 'model = "bounding_surface", preset = "boston_blue"',
    "coupled_anisotropy, `kaolin`": 'model = "coupled_anisotropy", preset = "kaolin"',
}
SHEARS = {
    "CK0UC": 'test = "triaxial", until = { eps_11 = 0.15 }',
    "DSS": 'test = "simple_shear", until = { gamma_12 = 0.25 }',
    "CK0UE": 'test = "triaxial", until = { eps_11 = -0.15 }',
}
OCRS = (1, 2, 4, 8)
AMPLITUDES = (1e-6, 1e-4, 1e-3, 1e-2)
SHARES_OF_SU = (0.2, 0.69, 0.92)
CYCLES = 1000
FAILURE = 0.15 / math.sqrt(3)  # eps_d at a shear strain of 15 %
SIGMA_V = 400

CONSOLIDATION = f'{{ test = "oedometer", until = {{ sigma_11 = {SIGMA_V} }} }}'
START = "initial = { p = 10, ocr = 1 }"


def run(material: str, stages: Sequence[str], table: str = "summary") -> list[Row]:
    """Consolidates a specimen at K0, takes it through the stages, and reads a table."""
    case = WORK / "typical.toml"
    case.write_text(
        f"material = {{ {material} }}\n{START}\n"
        f"stage = [{', '.join([CONSOLIDATION, *stages])}]\n"
        "output = { report = false, details = 0 }\n"
    )
    command = [PROGRAM, "run", str(case), "-o", str(WORK / "typical"), "--quiet"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 1):
        raise SystemExit(done.stderr)
    return read(WORK / "typical" / f"{table}.csv")


def shear(material: str, test: str, ocr: float) -> Row:
    unloading = f'{{ test = "oedometer", until = {{ ocr = {ocr} }} }}'
    row = run(material, [unloading, f'{{ {SHEARS[test]}, drainage = "undrained" }}'])[0]
    if row["status"] != "ok":
        print(f"({material}: {test} at OCR {ocr} ended as {row['status']})")
    return row


def cyclic(keys: str) -> list[str]:
    return [f'{{ test = "simple_shear", drainage = "undrained", {keys} }}']


def exponent(ocrs: Iterable[float], values: Iterable[float]) -> float:
    """The slope of the straight line in logarithms."""
    return statistics.linear_regression([*map(math.log, ocrs)], [*map(math.log, values)]).slope


def strengths(material: str) -> list[str]:
    rows = {test: [shear(material, test, ocr) for ocr in OCRS] for test in SHEARS}
    ratios = [[float(row["su_ratio"] or "nan") for row in rows[test]] for test in SHEARS]
    sine = math.sin(math.radians(float(rows["CK0UC"][0]["phi_end"])))
    k0 = [float(row["k0_before_shear"]) for row in rows["DSS"]]
    return [
        *(f"{ratio[0]:.2f}" for ratio in ratios),
        *(f"{exponent(OCRS, ratio):.2f}" for ratio in ratios),
        *(f"{k0[i]:.2f} ({(1 - sine) * OCRS[i] ** sine:.2f})" for i in (0, 2)),
    ]


def stiffness(material: str) -> list[str]:
    """Of the tenth cycle, when the loop has settled."""
    loops = [
        run(material, cyclic(f"cycle = {{ gamma_12 = {size} }}, cycles = 10"), "cycles")[9]
        for size in AMPLITUDES
    ]
    moduli = [float(loop["secant_modulus"]) for loop in loops]
    return [
        f"{moduli[0] / SIGMA_V:.0f}",
        *(f"{modulus / moduli[0]:.2f}" for modulus in moduli[1:]),
        *(f"{abs(100 * float(loop['damping'])):.1f}" for loop in loops[1:]),
    ]


def endurance(material: str) -> list[str]:
    su = float(shear(material, "DSS", 1)["su"])
    cells = []
    for share in SHARES_OF_SU:
        keys = f"cycle = {{ tau_12 = {share * su} }}, cycles = {CYCLES}, rows = 1"
        row = run(material, cyclic(f"{keys}, until = {{ eps_d = {FAILURE} }}"))[0]
        survived = f"none; u = {float(row['u']) / SIGMA_V:.2f}" if row["status"] == "ok" else ""
        cells.append(row["cycles_to_failure"] or survived or row["status"])
    return cells


def measured(database: Path) -> list[str]:
    """The median strength ratio up to OCR 1.05 with its deciles, and the exponent up to OCR 10."""
    import pandas as pd

    data = pd.read_excel(database).apply(pd.to_numeric, errors="coerce").rename(columns=str.strip)
    ratios, exponents = [], []
    for test in SHEARS:
        column = next(name for name in data.columns if name.startswith(f"su,{test}/"))
        tests = data[data["OCR"].between(1, 10) & (data[column] > 0)]
        normal = tests[tests["OCR"] <= 1.05][column]
        low, median, high = normal.quantile([0.1, 0.5, 0.9])
        ratios.append(f"{median:.2f} ({low:.2f} to {high:.2f}, n = {len(normal)})")
        exponents.append(f"{exponent(tests['OCR'], tests[column]):.2f} (n = {len(tests)})")
    return ratios + exponents


def main() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    if len(sys.argv) > 2:
        print("Measured S and m:", *measured(Path(sys.argv[2])), "", sep="\n")
    strains = [f"{100 * size:g} %" for size in AMPLITUDES[1:]]
    tables = {
        strengths: [*(f"{what}, {test}" for what in "Sm" for test in SHEARS), "K0", "K0, OCR 4"],
        stiffness: ["G0/sigma_v", *(f"{what}, {at}" for what in ("G/G0", "D") for at in strains)],
        endurance: [f"{share} su" for share in SHARES_OF_SU],
    }
    for measure, header in tables.items():
        print_table(["", *header], [[name, *measure(clay)] for name, clay in MATERIALS.items()])


if __name__ == "__main__":
    main()
