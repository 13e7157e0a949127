"""The stress-strain behaviour of clay: a multi-plane model and four continuum models.

`run` computes laboratory tests, `fit` calibrates a material against measured ones, and a `Batch`
advances many points of a `Material` for a solver of your own.
"""

from . import _core
from ._batch import Batch, Control, TangentKind
from ._fit import FitResult, fit
from ._material import Material, models
from ._run import Result, run
from ._status import Status
from ._table import Table
from ._umat import MgisInput, UdsmInput, UmatInput, mgis, udsm, umat

__version__: str = _core.version

__all__ = [
    "Batch",
    "Control",
    "FitResult",
    "Material",
    "MgisInput",
    "Result",
    "Status",
    "Table",
    "TangentKind",
    "UdsmInput",
    "UmatInput",
    "fit",
    "mgis",
    "models",
    "run",
    "udsm",
    "umat",
]
