"""What one of the CSV files holds."""

import difflib
import html
import importlib
from collections.abc import Iterator, Mapping
from types import ModuleType
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Column
from ._names import plain_name

if TYPE_CHECKING:
    import pandas

_COUNTERS = ("specimen", "stage", "cycle")
_ROWS_SHOWN = 10


def require(module: str, extra: str) -> ModuleType:
    """Imports an optional dependency, or says how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"this needs {extra}, which is optional: pip install {extra}") from error


def _column(name: str, values: Column) -> NDArray[Any]:
    array = np.asarray(values)
    if name in _COUNTERS and array.dtype.kind == "f" and np.isfinite(array).all():
        return array.astype(np.int64)
    return array


class Table(Mapping[str, NDArray[Any]]):
    """Columns of equal length by name, as NumPy arrays."""

    def __init__(self, columns: Mapping[str, Column]) -> None:
        self._columns = {name: _column(name, values) for name, values in columns.items()}

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._columns and isinstance(name, str):
            name = plain_name(name)
        if name not in self._columns:
            near = difflib.get_close_matches(str(name), self._columns, 1) or self._columns
            raise KeyError(
                f"no column {name!r}; there is {', '.join(near) or 'none in this table'}"
            )
        return self._columns[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        """The number of columns, as for a dict."""
        return len(self._columns)

    @property
    def rows(self) -> int:
        return len(next(iter(self._columns.values()), ()))

    def where(self, **wanted: float | str) -> "Table":
        """The rows that have these values, as in `curves.where(specimen=2)`."""
        keep = np.ones(self.rows, dtype=bool)
        for name, value in wanted.items():
            keep &= self[name] == (plain_name(value) if isinstance(value, str) else value)
        return Table({name: column[keep] for name, column in self._columns.items()})

    def to_pandas(self) -> "pandas.DataFrame":
        frame: pandas.DataFrame = require("pandas", "pandas").DataFrame(self._columns)
        return frame

    def __repr__(self) -> str:
        return f"<clayplane.Table of {self.rows} rows: {', '.join(self._columns)}>"

    def _repr_html_(self) -> str:
        def cell(value: object) -> str:
            return html.escape(f"{value:.6g}" if isinstance(value, float) else str(value))

        shown = min(self.rows, _ROWS_SHOWN)
        lines = ["".join(f"<th>{html.escape(name)}</th>" for name in self._columns)]
        for row in range(shown):
            lines.append("".join(f"<td>{cell(column[row])}</td>" for column in self.values()))
        more = f"<p>The first {shown} of {self.rows} rows</p>" if shown < self.rows else ""
        return "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>" + more
