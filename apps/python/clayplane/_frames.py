"""Tables in memory, written as CSV so that the one reader of laboratory files checks them too."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._names import plain_name


def is_frame(value: object) -> bool:
    """A DataFrame, of pandas or of any library with the same two attributes."""
    return hasattr(value, "columns") and hasattr(value, "__array__")


def _named_columns(data: Any, key: str) -> list[tuple[object, Any]]:
    if hasattr(data, "to_frame") and not is_frame(data):
        data = data.to_frame()
    if hasattr(data, "iloc"):
        if any(name is not None and name not in data.columns for name in data.index.names):
            data = data.reset_index()
        cells = data.astype(object).where(data.notna(), None)
        return [(name, cells.iloc[:, i].tolist()) for i, name in enumerate(data.columns)]
    if is_frame(data):
        return [(name, data[name]) for name in data.columns]
    if isinstance(data, Mapping):
        return list(data.items())
    if isinstance(data, list | tuple) and data and all(isinstance(row, Mapping) for row in data):
        names = dict.fromkeys(name for row in data for name in row)
        return [(name, [row.get(name) for row in data]) for name in names]
    array = np.asanyarray(data)
    if array.dtype.names:
        return [(name, array[name]) for name in array.dtype.names]
    if array.ndim not in (1, 2):
        raise ValueError(f"{key} must be a file, a DataFrame, a dict of columns or a 2-D array")
    return list(enumerate(array.T if array.ndim == 2 else [array]))


def _values(column: Any, label: str) -> list[Any]:
    values = column if isinstance(column, list | tuple) else np.asanyarray(column).tolist()
    if not isinstance(values, list | tuple):
        raise ValueError(f"{label} is {column!r} but must have a value for each row")
    return list(values)


def _cell(value: Any) -> str:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if value is None or value != value:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int | float):
        return repr(value)
    text = str(list(value) if isinstance(value, tuple) else value)
    return '"' + text.replace('"', '""') + '"'


def _heading(name: object) -> str:
    """The levels of a MultiIndex, such as a name and its unit, make one heading."""
    parts = name if isinstance(name, tuple) else (name,)
    return _cell(plain_name(" ".join(str(part) for part in parts).strip()))


def write_table(data: object, file: Path, key: str) -> None:
    """Columns that are only numbered get no header."""
    columns = _named_columns(data, key)
    values = [_values(column, f"{key}: column {name!r}") for name, column in columns]
    if len({len(column) for column in values}) > 1:
        lengths = ", ".join(f"{n}: {len(v)}" for (n, _), v in zip(columns, values, strict=True))
        raise ValueError(f"{key}: the columns differ in length ({lengths})")
    if not values or not values[0]:
        raise ValueError(f"{key}: the table has no rows")
    with open(file, "w", encoding="utf-8", newline="") as stream:
        if not all(isinstance(name, int) for name, _ in columns):
            stream.write(",".join(_heading(name) for name, _ in columns) + "\n")
        for row in zip(*values, strict=True):
            cells = [_cell(value) for value in row]
            # The reader would skip an empty line, and a history must not lose a step in silence.
            stream.write(",".join(cells if any(cells) else ["nan"] * len(cells)) + "\n")
