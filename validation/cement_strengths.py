#!/usr/bin/env python3
"""Set the multi-plane model beside unconfined strengths: the tables of docs/measurements.md.

Usage: CLAYPLANE_DATA=FOLDER validation/cement_strengths.py [PATH_TO_CLAYPLANE]

FOLDER holds cement-strengths/. Cases and results go to build/validation.
"""

import itertools
from pathlib import Path

from support import HERE, WORK, Row, fit, percent, prepare, print_table, read

TABLE = "cement-strengths/unconfined.csv"
PAPER_WATER = 120  # percent, in the slurry of the multi-plane paper's Singapore clay
OTHER_CONSTANTS: list[dict[str, float]] = [
    {"b_kappa": 0.09},
    {"b_f": 0.3},
    {"e_crmax": 2.0},
    {"e_crmax": 3.1},
    {"b_e": 0.1},
    {"b_e": 0.3, "b_f": 0.3},
]


def write_case(name: str, text: str) -> Path:
    case = WORK / f"{name}.toml"
    case.write_text(text)
    return case


def strengths(results: Path) -> list[Row]:
    return read(results / "misfits.csv")


def print_strengths(title: str, results: Path) -> None:
    rows = strengths(results)
    contents = [row["at"] for row in read(results / "comparison.csv")]
    print_table(
        [title, *(f"{content} %" for content in contents)],
        [
            ["Given, kPa", *(f"{float(row['measured_peak']):.0f}" for row in rows)],
            ["Computed, kPa", *(f"{float(row['computed_peak']):.0f}" for row in rows)],
            ["Error, %", *(percent(float(row["peak_error"])) for row in rows)],
        ],
    )


def print_values(results: Path) -> None:
    values = read(results / "parameters.csv")
    print(", ".join(f"{row['name']} = {float(row['value']):.3g}" for row in values), end="\n\n")


def predict_singapore() -> None:
    case = write_case("prediction", (HERE / "cement_prediction.toml").read_text())
    results = fit(case, "prediction")
    print_strengths("Cement", results)
    print_values(results)

    table = []
    for held in OTHER_CONSTANTS:
        settings = [f"material.{name}={value}" for name, value in held.items()]
        errors = [
            percent(float(row["peak_error"]))
            for row in strengths(fit(case, "prediction-held", *settings))
        ]
        changed = ", ".join(f"`{name}` = {value}" for name, value in held.items())
        table.append([changed, ", ".join(errors[:-1]), errors[-1]])
    print_table(["Held instead", "Error at 10, 20, 30 %", "At 50 %"], table)


def predict_bangkok() -> None:
    case = write_case("bangkok", (HERE / "cement_prediction.toml").read_text())
    rows = [row for row in read(WORK / TABLE) if row["clay"] == "Bangkok"]
    table = []
    for water, series in itertools.groupby(rows, lambda row: float(row["water_content_pct"])):
        richest = max(float(row["cement_pct"]) for row in series)
        where = f'strengths.1.where={{ clay = "Bangkok", water_content_pct = {water} }}'
        results = fit(case, "bangkok", where, f"strengths.1.validation.cement_pct={richest}")
        errors = [percent(float(row["peak_error"])) for row in strengths(results)]
        table.append([f"{water:g} %", ", ".join(errors[:-1]), f"{errors[-1]} at {richest:g} %"])
    print_table(["Water", "Error of the fitted mixes, %", "Of the predicted one, %"], table)


def singapore_at_paper_water() -> dict[float, float]:
    """The series with 100 % water, scaled as water scales the richest mix; by cement content."""
    measured = {
        (float(row["water_content_pct"]), float(row["cement_pct"])): float(row["qu_kPa"])
        for row in read(WORK / TABLE)
        if row["clay"] == "Singapore"
    }
    drier = max(water for water, _ in measured if water <= PAPER_WATER)
    wetter = min(water for water, _ in measured if water > PAPER_WATER)
    share = (PAPER_WATER - drier) / (wetter - drier)
    richest = measured[drier, 50] ** (1 - share) * measured[wetter, 50] ** share
    factor = richest / measured[100, 50]
    return {cement: factor * qu for (water, cement), qu in measured.items() if water == 100}


def estimate_singapore_preset() -> None:
    scaled = singapore_at_paper_water()
    tests = '[material]\nmodel = "multiplane"\npreset = "singapore"\n' + "".join(
        f"[[test]]\nqu = {qu}\nmaterial.cement = {cement}\n" for cement, qu in scaled.items()
    )
    unknowns = (
        f"[cement]\ncontent = {list(scaled)}\np_b = {list(scaled.values())}\n"
        '[fit]\nfree = ["b_c1", "b_c2"]\nbounds = { b_c1 = [10, 1e5], b_c2 = [0.001, 0.1] }\n'
    )
    print_values(fit(write_case("estimate", tests + unknowns), "estimate"))
    print_strengths("Cement", fit(write_case("singapore", tests), "singapore"))


def compare_ariake_preset() -> None:
    sites = dict.fromkeys(row["clay"] for row in read(WORK / TABLE) if "Ariake" in row["clay"])
    case = '[material]\nmodel = "multiplane"\npreset = "ariake"\n' + "".join(
        f'[[strengths]]\nfile = "{TABLE}"\nwhere.clay = "{site}"\n' for site in sites
    )
    print(", ".join(sites))
    print_strengths("Cement", fit(write_case("ariake", case), "ariake"))


if __name__ == "__main__":
    prepare("cement-strengths")
    predict_singapore()
    predict_bangkok()
    estimate_singapore_preset()
    compare_ariake_preset()
