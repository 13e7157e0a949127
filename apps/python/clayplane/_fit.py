"""Calibration against measured tests."""

from collections.abc import Mapping

from . import _core
from ._case import Case, CaseWriter, Path
from ._material import Material
from ._notebook import notebook_html
from ._table import Table


class FitResult:
    """What `fit` gives: the fitted `material`, and all that `clayplane fit` writes.

    `parameters` has a row for each fitted value, `misfits` one for each test, and `comparison` one
    for each value compared. `figures` is SVG text by name, and `report` an HTML page.
    """

    def __init__(self, native: _core.FitResult) -> None:
        self.material = Material(native.model(), native.preset() or None, **native.settings())
        self.parameters = Table(native.parameters())
        self.misfits = Table(native.misfits())
        self.comparison = Table(native.comparison())
        self.misfit = native.misfit
        self.failed = native.failed
        self.warnings = native.warnings
        self.summary = native.summary
        self.material_file = native.material_file
        self.figures = native.figures
        self.report = native.report

    def __repr__(self) -> str:
        return self.summary

    def _repr_html_(self) -> str:
        tables = self.parameters._repr_html_() + self.misfits._repr_html_()
        return notebook_html(tables, self.warnings, self.figures)


def fit(
    case: Case,
    output: Path | None = None,
    *,
    overrides: Mapping[str, object] | None = None,
    threads: int = 0,
    isa: str = "auto",
    backend: str = "tbb",
) -> FitResult:
    """Calibrates a material as a case file asks, or a dict with the same keys.

    The other arguments are those of `run`.
    """
    with CaseWriter() as writer:
        options = writer.options(output, overrides, (threads, isa, backend))
        if isinstance(case, Mapping):
            result = FitResult(_core.fit_text(writer.text(case), options))
        else:
            result = FitResult(_core.fit(case, options))
    result.warnings = [writer.without_folder(warning) for warning in result.warnings]
    result.summary = writer.without_folder(result.summary)
    return result
