"""The keywords that say where the points of a batch start."""

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, as_rows, common_length


def initial_rows(**given: ArrayLike | None) -> dict[str, Floats]:
    """The keywords that are not None, each with a row for all points or one for each."""
    return {
        name: as_rows(name, value, (6,) if name == "stress" else ())
        for name, value in given.items()
        if value is not None
    }


def _stress(rows: dict[str, Floats], count: int) -> Floats:
    keys = [name for name in ("p", "stress", "sigma_11", "k0") if name in rows]
    stress = np.zeros((count, 6))
    if keys == ["p"]:
        stress[:, :3] = rows["p"][:, np.newaxis]
    elif keys == ["stress"]:
        stress[:] = rows["stress"]
    elif keys == ["sigma_11", "k0"]:
        if not np.all(rows["k0"] > 0):
            raise ValueError(f"k0 is {rows['k0'].min()} but must be above 0")
        stress[:, 0] = rows["sigma_11"]
        stress[:, 1] = stress[:, 2] = rows["k0"] * rows["sigma_11"]
    else:
        found = f"not {' with '.join(keys)}" if keys else "none was given"
        raise ValueError(f"the initial stress must be p, or stress, or sigma_11 with k0; {found}")
    return stress


def initial_states(
    rows: dict[str, Floats],
) -> tuple[Floats, Floats | None, Floats | None, Floats | None]:
    """Stress, pc, ocr and void ratio, all with the same number of rows."""
    count = common_length({name: len(array) for name, array in rows.items()})

    def column(name: str) -> Floats | None:
        return np.full(count, rows[name]) if name in rows else None

    return _stress(rows, count), column("pc"), column("ocr"), column("void_ratio")
