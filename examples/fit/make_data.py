#!/usr/bin/env python3
"""Write the synthetic tests in data/: the preset "ariake" with white noise on every reading.

Usage: examples/fit/make_data.py [PATH_TO_CLAYPLANE]
"""

import csv
import random
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
NOISE = 0.01  # standard deviation, over each quantity's range
STRAIN_GAUGE_NOISE = 3e-5
VOID_RATIO_NOISE = 0.003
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


def compute(program: str, initial: str, stages: str) -> list[dict[str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        case = Path(folder, "case.toml")
        case.write_text(
            '[material]\nmodel = "multiplane"\npreset = "ariake"\n'
            f"[initial]\n{initial}\n{stages}[output]\nreport = false\n"
        )
        subprocess.run([program, "run", case, "-o", folder, "--quiet"], check=True)
        with Path(folder, "curves.csv").open() as curves:
            return list(csv.DictReader(curves))


def readings(name: str, values: list[float], rng: random.Random) -> list[str]:
    own = {"eps_11": STRAIN_GAUGE_NOISE, "e": VOID_RATIO_NOISE, "sigma_11": 0}
    deviation = own.get(name, NOISE * (max(values) - min(values)))
    _, factor, decimals = COLUMNS[name]
    return [f"{factor * rng.gauss(value, deviation):.{decimals}f}" for value in values]


def main() -> None:
    default = HERE.parents[1] / "build/release/clayplane"
    program = sys.argv[1] if len(sys.argv) > 1 else str(default)
    rng = random.Random(1)
    for test, (initial, stages, names) in TESTS.items():
        rows = compute(program, initial, stages)
        columns = [readings(n, [float(row[n]) for row in rows], rng) for n in names]
        lines = [
            "# Synthetic, not measured: written by make_data.py",
            ",".join(COLUMNS[name][0] for name in names),
            *(",".join(cells) for cells in zip(*columns, strict=True)),
        ]
        (HERE / "data" / f"{test}.csv").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
