"""Curves and roses with matplotlib."""

import textwrap
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._table import Table, require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_IN_LEGEND = 12


def _new_axes(projection: str | None) -> "Axes":
    figure = require("matplotlib.pyplot", "matplotlib").figure(layout="constrained")
    axes: Axes = figure.add_subplot(projection=projection)
    return axes


def _label(name: str) -> str:
    unit = _core.unit(name)
    return f"{name} ({unit})" if unit else name


def _plain(text: object) -> str:
    """Keeps matplotlib from reading users' text as mathematics."""
    return str(text).replace("$", r"\$")


def _distinct(column: NDArray[Any]) -> list[Any]:
    return list(dict.fromkeys(column.tolist()))


def specimen_labels(summary: Table) -> dict[int, str]:
    """The varied values, which are the columns between specimen and status."""
    names = list(summary)
    varied = names[1 : names.index("status")] or ["specimen"]

    def part(name: str, value: object) -> str:
        shown = f"{value:g}" if isinstance(value, float) else value
        return _plain(f"{name.removeprefix('material.').removeprefix('initial.')} = {shown}")

    return {
        specimen: textwrap.shorten(", ".join(part(name, summary[name][row]) for name in varied), 80)
        for row, specimen in enumerate(summary["specimen"].tolist())
    }


def plot_curves(
    curves: Table, labels: Mapping[int, str], x: str, y: str, axes: "Axes | None", **style: Any
) -> "Axes":
    if curves.rows == 0:
        raise ValueError("there are no curves to plot")
    starts = np.flatnonzero(np.diff(curves["specimen"])) + 1
    lines = list(zip(np.split(curves[x], starts), np.split(curves[y], starts), strict=True))
    axes = axes or _new_axes(None)
    for start, (across, up) in zip([0, *starts], lines, strict=True):
        axes.plot(across, up, **{"label": labels[curves["specimen"][start]], **style})
    axes.set(xlabel=_label(x), ylabel=_label(y))
    if 1 < len(lines) <= _MOST_IN_LEGEND:
        axes.legend(frameon=False)
    return axes


def _pick(table: Table, name: str, value: float | str | None) -> Table:
    """The rows with that value in a column, or with its first value."""
    known = _distinct(table[name])
    if value is not None and value not in known:
        raise ValueError(f"no rose for {name} {value!r}; there are roses for {known}")
    return table.where(**{name: known[0] if value is None else value})


def plot_rose(
    roses: Table,
    quantity: str | None,
    moment: str | None,
    specimen: int | None,
    section: str | None,
    axes: "Axes | None",
    **style: Any,
) -> "Axes":
    if roses.rows == 0:
        raise ValueError("there are no roses to plot")
    roses = _pick(_pick(roses, "specimen", specimen), "section", section)
    if moment is not None:
        roses = _pick(roses, "moment", moment)
    names = list(roses)
    held = [name for name in names[names.index("angle") + 1 :] if np.isfinite(roses[name]).any()]
    quantity = quantity or held[0]
    if quantity not in held:
        raise ValueError(f"no rose of {quantity!r}; this specimen has {', '.join(held)}")

    polar: Any = axes or _new_axes("polar")
    if polar.name != "polar":
        raise ValueError('a rose needs axes made with projection="polar"')
    for name in _distinct(roses["moment"]):
        half = roses.where(moment=name)
        # A plane is the same as its opposite, so the second half turn repeats the first.
        angles = np.concatenate([half["angle"], half["angle"] + 180, half["angle"][:1] + 360])
        values = np.resize(half[quantity], angles.size)
        polar.plot(np.radians(angles), values, **{"label": _plain(name), **style})
    polar.set_theta_zero_location("N")
    polar.set_theta_direction(-1)
    polar.set_rmin(min(0.0, polar.dataLim.ymin))
    polar.yaxis.set_major_locator(require("matplotlib.ticker", "matplotlib").MaxNLocator(4))
    polar.set_title(_label(quantity))
    polar.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    result: Axes = polar
    return result
