"""A model with its parameters."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Value, as_rows, common_length
from ._names import ByName

Parameter = float | str | NDArray[Any]


def models() -> tuple[str, ...]:
    """The names of the models. `clayplane models NAME` lists a model's parameters and presets."""
    return tuple(_core.model_names())


def _without_underscores(parameters: Mapping[str, ArrayLike]) -> dict[str, ArrayLike]:
    plain = {name.removesuffix("_"): value for name, value in parameters.items()}
    if len(plain) < len(parameters):
        twice = next(name for name in plain if name in parameters and f"{name}_" in parameters)
        raise ValueError(f"{twice} is given twice, as {twice} and as {twice}_")
    return plain


def _rows(name: str, value: ArrayLike, is_direction: bool) -> NDArray[Any]:
    words = np.array(value, dtype=object, ndmin=1) if np.asarray(value).dtype.kind in "UO" else None
    if words is not None and words.ndim == 1 and all(isinstance(word, str) for word in words):
        return words.astype(str)
    shape = np.shape(value)
    if is_direction and shape[-1:] != (3,):  # angles; three numbers in a row stay one vector
        return as_rows(name, np.ravel(value) if shape[1:] == (1,) else value, ()).copy()
    return as_rows(name, value, (3,) if is_direction else ()).copy()


class Material:
    """A model with checked parameters: its defaults, then the preset, then the keywords.

    A parameter is one value, or an array with a value for each point of a `Batch`. `lambda` is a
    keyword of Python, so write `lambda_`. Bad input raises ValueError. A material never changes.

    >>> Material("multiplane", preset="ariake", cement=[0, 6, 9])
    >>> Material("cam_clay", lambda_=0.2, kappa=0.04, M=1, nu=0.3)
    """

    def __init__(self, model: str, preset: str | None = None, **parameters: ArrayLike) -> None:
        if not isinstance(model, str) or not isinstance(preset, str | None):
            raise ValueError(f"model and preset must be names, not {model!r} and {preset!r}")
        directions = _core.direction_names(model)
        rows = {
            name: _rows(name, value, name in directions)
            for name, value in _without_underscores(parameters).items()
        }
        self._preset = preset
        self._size = common_length({name: len(array) for name, array in rows.items()})
        self._shared = {name: array.tolist()[0] for name, array in rows.items() if len(array) == 1}
        self._per_point = {name: array for name, array in rows.items() if len(array) > 1}
        columns = {name: array.tolist() for name, array in self._per_point.items()}
        self._native = _core.Materials.make(model, preset or "", self._shared, columns, self._size)

    @property
    def model(self) -> str:
        return self._native.model()

    @property
    def preset(self) -> str | None:
        return self._preset

    @property
    def size(self) -> int:
        """The number of points that the parameters are for; 1 if they serve any number."""
        return self._size

    @property
    def parameters(self) -> dict[str, Parameter]:
        """Every parameter that has a value, defaults included."""
        first: dict[str, Parameter] = {
            name: np.array(value) if isinstance(value, list) else value
            for name, value in self._native.parameters().items()
        }
        return ByName(first | {name: array.copy() for name, array in self._per_point.items()})

    def replace(self, **parameters: ArrayLike) -> "Material":
        """A copy with some parameters changed."""
        changed = self._shared | self._per_point | _without_underscores(parameters)
        return Material(self.model, self._preset, **changed)

    def _settings(self, user: str) -> dict[str, Value]:
        """What was given beside the preset, for a user that takes only one material."""
        if self._per_point:
            names = ", ".join(self._per_point)
            raise ValueError(f"{user} needs one value for each parameter, not an array for {names}")
        return dict(self._shared)

    def __getstate__(self) -> tuple[str, str | None, dict[str, ArrayLike]]:
        return self.model, self._preset, self._shared | self._per_point

    def __setstate__(self, state: tuple[str, str | None, dict[str, ArrayLike]]) -> None:
        Material.__init__(self, state[0], state[1], **state[2])

    def __repr__(self) -> str:
        parts = [repr(self.model)] + ([f"preset={self._preset!r}"] if self._preset else [])
        parts += [f"{name}={value!r}" for name, value in self._shared.items()]
        parts += [f"{name}=<{self._size} values>" for name in self._per_point]
        return f"Material({', '.join(parts)})".replace(" lambda=", " lambda_=")
