#!/usr/bin/env python3
"""Records the increments that the footing example asks of its points, Newton's trials included.

Each file has a row "start" of vertical stresses in kPa, then a row for each update: "trial" or
"commit", and eps_11, eps_33 and gamma_13 of each point in millionths.
"""

import sys
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np

import clayplane

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "examples/python"))
EVERY = 7  # shares no factor with the four points of an element


def record(clay: clayplane.Material) -> str:
    import footing

    rows: list[list[str]] = []

    def add(kind: str, values: Any) -> None:
        rows.append([kind, *(f"{value:.4g}" for value in np.ravel(values))])

    class Recording(clayplane.Batch):
        def update(self, increments: Any, *more: Any, **named: Any) -> int:
            if not rows:
                add("start", self.stress[::EVERY, 0])
            add("trial", 1e6 * increments[::EVERY, [0, 2, 4]])
            return super().update(increments, *more, **named)

        def commit(self) -> None:
            rows[-1][0] = "commit"
            super().commit()

    with mock.patch.object(clayplane, "Batch", Recording):
        footing.load(clay, cells=8, steps=15)
    return "".join(" ".join(row) + "\n" for row in rows)


def main() -> None:
    import footing

    for clay in footing.CLAYS.values():
        (HERE / f"footing_{clay.model}.txt").write_text(record(clay), encoding="utf-8")


if __name__ == "__main__":
    main()
