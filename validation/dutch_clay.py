#!/usr/bin/env python3
"""Fit every model to the Dutch soft clay, and print the tables of docs/measurements.md.

Each triaxial test is left out in turn, and predicted from the other tests.

Usage: CLAYPLANE_DATA=FOLDER validation/dutch_clay.py [PATH_TO_CLAYPLANE]

FOLDER holds dutch-soft-clay/. Cases and results go to build/validation.
"""

from pathlib import Path

from support import HERE, WORK, Row, fit, percent, prepare, print_table, read

# The first tests of dutch_tests.toml.
TRIAXIAL = ["200 kPa", "400 kPa", "800 kPa"]


def fit_without(model: Path, left_out: str | None) -> Path:
    case = WORK / model.name
    case.write_text(model.read_text() + (HERE / "dutch_tests.toml").read_text())
    if left_out is None:
        return fit(case, f"{model.stem}-all")
    number = TRIAXIAL.index(left_out) + 1
    return fit(case, f"{model.stem}-without-{number}", f"test.{number}.validation=true")


def errors_text(results: Path, name: str) -> str:
    test = next(one for one in read(results / "misfits.csv") if one["test"] == name)
    return f"{100 * float(test['misfit']):.1f}; {percent(float(test['peak_error']))}"


def parameter_text(parameter: Row) -> str:
    text = f"{parameter['name']} {float(parameter['value']):.3g}"
    if parameter["standard_error"]:
        text += f" ± {float(parameter['standard_error']):.2g}"
    status = parameter["status"].replace("_", " ")
    return text if status == "ok" else f"{text} ({status})"


def main() -> None:
    prepare("dutch-soft-clay")
    models = sorted(HERE.glob("models/*.toml"))
    print_table(
        ["Left out: misfit; peak error, %", *TRIAXIAL],
        [
            [model.stem, *(errors_text(fit_without(model, name), name) for name in TRIAXIAL)]
            for model in models
        ],
    )
    fits = {model.stem: fit_without(model, None) for model in models}
    tests = [*TRIAXIAL, "oedometer"]
    print_table(
        ["All fitted: misfit; peak error, %", *tests],
        [[model, *(errors_text(one, name) for name in tests)] for model, one in fits.items()],
    )
    print_table(
        ["Model", "Fitted values ± standard error"],
        [
            [model, "; ".join(map(parameter_text, read(one / "parameters.csv")))]
            for model, one in fits.items()
        ],
    )


if __name__ == "__main__":
    main()
