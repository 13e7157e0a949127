"""Laboratory tests from a case."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _core, _plots
from ._case import Case, CaseWriter, Path
from ._notebook import notebook_html
from ._table import Table

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

_FIGURES_IN_NOTEBOOK = ("curves", "roses_0", "stiffness_roses_0")


class Result:
    """What `run` gives. Each table holds the columns of the CSV file of its name.

    `failed` counts the specimens whose status in `summary` is not "ok".
    """

    def __init__(self, native: _core.Result) -> None:
        self._native = native
        self.curves = Table(native.curves())
        self.summary = Table(native.summary())
        self.cycles = Table(native.cycles())
        self.planes = Table(native.planes())
        self.histories = Table(native.histories())
        self.roses = Table(native.roses())
        self.plane_check = Table(native.plane_check())
        self.failed = native.failed
        self.warnings = native.warnings

    @cached_property
    def figures(self) -> dict[str, str]:
        """The figures of the report, as SVG text by name."""
        return self._native.figures()

    @cached_property
    def report(self) -> str:
        """The report, as one HTML page."""
        return self._native.report()

    def to_pandas(self) -> "pandas.DataFrame":
        """The curves. Every other table has `to_pandas` too."""
        return self.curves.to_pandas()

    def plot(
        self,
        x: str = "eps_11",
        y: str = "q",
        *,
        specimen: int | None = None,
        ax: "Axes | None" = None,
        **style: Any,
    ) -> "Axes":
        """Draws two columns of the curves with matplotlib, for one specimen or for all."""
        curves = self.curves if specimen is None else self.curves.where(specimen=specimen)
        return _plots.plot_curves(curves, _plots.specimen_labels(self.summary), x, y, ax, **style)

    def plot_rose(
        self,
        quantity: str | None = None,
        *,
        moment: str | None = None,
        specimen: int | None = None,
        section: str | None = None,
        ax: "Axes | None" = None,
        **style: Any,
    ) -> "Axes":
        """Draws a column of the roses with matplotlib, with the section's first axis upwards.

        By default it shows the first quantity, specimen and section at every moment.
        """
        return _plots.plot_rose(self.roses, quantity, moment, specimen, section, ax, **style)

    def __getstate__(self) -> dict[str, object]:
        state = vars(self) | {"figures": self.figures, "report": self.report}
        return {name: value for name, value in state.items() if name != "_native"}

    def __repr__(self) -> str:
        return f"<clayplane.Result of {self.summary.rows} specimens, {self.failed} failed>"

    def _repr_html_(self) -> str:
        figures = {name: svg for name, svg in self.figures.items() if name in _FIGURES_IN_NOTEBOOK}
        return notebook_html(self.summary._repr_html_(), self.warnings, figures)


def run(
    case: Case,
    output: Path | None = None,
    *,
    overrides: Mapping[str, object] | None = None,
    threads: int = 0,
    isa: str = "auto",
    backend: str = "tbb",
    check_planes: bool = False,
) -> Result:
    """Runs a case file, or a dict with the same keys.

    In a dict, `file` may be the table itself: a DataFrame, a dict of columns or a 2-D array.

    With `output`, it also writes the files of `clayplane run` to that folder. `overrides` is like
    `--set`: `{"material.cement": 9}`. Bad input raises ValueError; a specimen that fails raises
    nothing, and has its reason in `summary["status"]`. `check_planes` is like `--check-planes`, and
    fills `plane_check`.
    """
    with CaseWriter() as writer:
        options = writer.options(output, overrides, (threads, isa, backend), bool(check_planes))
        if isinstance(case, Mapping):
            result = Result(_core.run_text(writer.text(case), options))
        else:
            result = Result(_core.run(case, options))
    result.warnings = [writer.without_folder(warning) for warning in result.warnings]
    return result
