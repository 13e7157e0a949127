#!/usr/bin/env python3
"""Fit every model to the Dutch soft clay, and print the tables of docs/validation.md.

Usage: CLAYPLANE_DATA=FOLDER validation/dutch_clay.py [PATH_TO_CLAYPLANE]

FOLDER holds dutch-soft-clay/. Cases and results go to build/validation.
"""

import csv
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
WORK = HERE.parent / "build/validation"
JUDGED = "400 kPa"


def read(file: Path) -> list[dict[str, str]]:
    with file.open() as stream:
        return list(csv.DictReader(stream))


def fit(program: str, model: Path) -> Path:
    case = WORK / model.name
    case.write_text(model.read_text() + (HERE / "dutch_tests.toml").read_text())
    results = WORK / model.stem
    subprocess.run([program, "fit", case, "-o", results, "--quiet"], check=True)
    return results


def row(cells: list[str]) -> str:
    return "| " + " | ".join(cells) + " |"


def print_table(header: list[str], rows: list[list[str]]) -> None:
    print(row(header), "|---" * len(header) + "|", *map(row, rows), "", sep="\n")


def key_values(results: Path, column: str) -> list[str]:
    """Of the test that was kept out: the largest q, the last q and the last p."""
    points = [one for one in read(results / "comparison.csv") if one["test"] == JUDGED]
    q = [float(one[column]) for one in points if one["quantity"] == "q"]
    p = [float(one[column]) for one in points if one["quantity"] == "p"]
    return [f"{value:.0f}" for value in (max(q), q[-1], p[-1])]


def parameter_text(parameter: dict[str, str]) -> str:
    text = f"{parameter['name']} {float(parameter['value']):.3g}"
    if parameter["standard_error"]:
        text += f" ± {float(parameter['standard_error']):.2g}"
    status = parameter["status"].replace("_", " ")
    return text if status == "ok" else f"{text} ({status})"


def main() -> None:
    data = Path(os.environ.get("CLAYPLANE_DATA", ""), "dutch-soft-clay").resolve()
    if not data.is_dir():
        sys.exit("Set CLAYPLANE_DATA to the folder that holds dutch-soft-clay/.")
    default = HERE.parent / "build/release/clayplane"
    program = sys.argv[1] if len(sys.argv) > 1 else str(default)
    WORK.mkdir(parents=True, exist_ok=True)
    (WORK / "data").unlink(missing_ok=True)
    (WORK / "data").symlink_to(data)

    fits = [fit(program, model) for model in sorted(HERE.glob("models/*.toml"))]
    misfits = {one.name: read(one / "misfits.csv") for one in fits}
    print_table(
        ["Misfit, %", *(test["test"] for test in misfits[fits[0].name])],
        [
            [name, *(f"{100 * float(test['misfit']):.1f}" for test in tests)]
            for name, tests in misfits.items()
        ],
    )
    print_table(
        [f"{JUDGED} test, kPa", "Largest q", "Last q", "Last p"],
        [["measured", *key_values(fits[0], "measured")]]
        + [[one.name, *key_values(one, "computed")] for one in fits],
    )
    print_table(
        ["Model", "Fitted values ± standard error"],
        [[one.name, "; ".join(map(parameter_text, read(one / "parameters.csv")))] for one in fits],
    )


if __name__ == "__main__":
    main()
