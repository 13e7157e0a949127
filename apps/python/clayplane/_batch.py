"""Many material points, advanced together."""

import operator
import os
import tempfile
import threading
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Floats, as_floats, common_length
from ._initial import initial_rows, initial_states
from ._material import Material

TangentKind = Literal["elastic", "continuum", "consistent"]
_Execution = tuple[int, str, str]  # threads, isa, backend


class Control:
    """Six linear constraints on an increment: `stress @ dsig + strain @ deps = b`."""

    def __init__(self, stress: ArrayLike, strain: ArrayLike) -> None:
        self.stress = as_floats("stress", stress).copy()
        self.strain = as_floats("strain", strain).copy()
        if self.stress.shape != (6, 6) or self.strain.shape != (6, 6):
            shapes = f"{self.stress.shape} and {self.strain.shape}"
            raise ValueError(f"a control needs two matrices of shape (6, 6), not {shapes}")

    @classmethod
    def components(cls, stress_given: Sequence[bool]) -> "Control":
        """Row i prescribes stress component i where `stress_given[i]`, else strain component i."""
        given = np.asarray(stress_given)
        if given.shape != (6,) or not np.isin(given, (0, 1)).all():
            raise ValueError(f"stress_given must be six booleans, not {stress_given!r}")
        return cls(np.diag(given.astype(float)), np.diag(1 - given.astype(float)))


def _count(size: Any) -> int:
    if isinstance(size, bool) or not hasattr(size, "__index__") or not 0 <= size < 2**63:
        raise ValueError(f"size is {size!r} but must be a number of points")
    return operator.index(size)


class Batch:
    """Many material points of one model, advanced together on all cores.

    The initial stress is `p`, or `stress` (six components), or `sigma_11` with `k0`. These, `pc`,
    `ocr` and `void_ratio` are each one value or a value for each point; `size` may be left out
    if they or the material give it. Without `pc` and `ocr` the points are normally consolidated.

    Stress is effective, in kPa and positive in compression. Components are 11, 22, 33, 12, 13, 23,
    with engineering shear strains.

    Bad input raises ValueError. A point that cannot be advanced raises nothing: it keeps its
    committed state and gets a status. Properties show the trial if there is one, else the
    committed state; they are read-only arrays that later calls leave alone. Calls from several
    threads take turns.
    """

    def __init__(
        self,
        material: Material,
        size: int | None = None,
        *,
        p: ArrayLike | None = None,
        stress: ArrayLike | None = None,
        sigma_11: ArrayLike | None = None,
        k0: ArrayLike | None = None,
        pc: ArrayLike | None = None,
        ocr: ArrayLike | None = None,
        void_ratio: ArrayLike | None = None,
        tolerance: float = _core.default_tolerance,
        threads: int = 0,
        isa: str = "auto",
        backend: str = "tbb",
    ) -> None:
        if not isinstance(material, Material):
            raise TypeError(f"material must be a clayplane.Material, not {material!r}")
        rows = initial_rows(
            p=p, stress=stress, sigma_11=sigma_11, k0=k0, pc=pc, ocr=ocr, void_ratio=void_ratio
        )
        lengths = {"the material": material.size} | {name: len(row) for name, row in rows.items()}
        count = common_length(lengths) if size is None else _count(size)
        for name, length in lengths.items():
            if length not in (1, count):
                raise ValueError(f"{name} has values for {length} points but size is {count}")
        options = _core.Options(tolerance, threads, isa, backend)
        native = _core.Batch.make(material._native, count, *initial_states(rows), options)
        self._adopt(native, (threads, isa, backend))

    def _adopt(self, native: _core.Batch, execution: _Execution) -> None:
        self._native = native
        self._execution = execution
        self._lock = threading.Lock()
        self._warned = False
        # What has been read since the last change, so that batch.stress[i] in a loop is cheap.
        self._read: dict[tuple[str, ...], NDArray[Any]] = {}

    def __len__(self) -> int:
        return self._native.size()

    @property
    def size(self) -> int:
        return self._native.size()

    @property
    def model(self) -> str:
        return self._native.model()

    def update(self, increments: ArrayLike, control: Control | None = None) -> int:
        """A trial from the committed state. Returns the number of points that failed.

        `increments` has shape (size, 6): strain increments, or the right-hand sides of `control`.
        A C-ordered float64 array is read in place. Ctrl-C drops the trial. The first update
        that takes a point to where its result is in doubt gives a RuntimeWarning.
        """
        if not isinstance(control, Control | None):
            raise TypeError(f"control must be a clayplane.Control, not {control!r}")
        array = as_floats("increments", increments)
        if array.shape != (self.size, 6) and (self.size, array.shape) != (1, (6,)):
            raise ValueError(
                f"increments has shape {array.shape} but must have shape ({self.size}, 6)"
            )
        with self._lock:
            self._read.clear()
            if control is None:
                failed = self._native.update(array)
            else:
                matrices = control.stress.ravel().tolist(), control.strain.ravel().tolist()
                failed = self._native.update_mixed(*matrices, array)
            caveat = "" if self._warned else self._native.caveat()
            self._warned |= bool(caveat)
        if caveat:
            warnings.warn(caveat, RuntimeWarning, stacklevel=2)
        return failed

    def commit(self) -> None:
        """Makes the trial the committed state."""
        with self._lock:
            self._read.clear()
            self._native.commit()

    def revert(self) -> None:
        """Drops the trial."""
        with self._lock:
            self._read.clear()
            self._native.revert()

    def _get(
        self,
        key: tuple[str, ...],
        fill: Callable[[Floats], None],
        row: tuple[int, ...],
        out: Floats | None = None,
    ) -> Floats:
        shape = (self.size, *row)
        if out is not None and not (
            isinstance(out, np.ndarray)
            and out.shape == shape
            and out.dtype == np.float64
            and out.flags.carray
        ):
            raise ValueError(f"out must be a writable C-ordered float64 array of shape {shape}")
        with self._lock:
            if out is not None:
                fill(out)
                return out
            if key not in self._read:
                array = np.empty(shape)
                fill(array)
                array.flags.writeable = False
                self._read[key] = array
            return self._read[key]

    @property
    def stress(self) -> Floats:
        """Shape (size, 6)."""
        return self.get_stress()

    def get_stress(self, out: Floats | None = None) -> Floats:
        """`stress`, written straight into `out` if that is given."""
        return self._get(("stress",), self._native.stress, (6,), out)

    @property
    def tangent(self) -> Floats:
        """The consistent tangent, shape (size, 6, 6): `[n, i, j]` is d stress[i] / d strain[j]."""
        return self.get_tangent()

    def get_tangent(self, kind: TangentKind = "consistent", out: Floats | None = None) -> Floats:
        """A tangent of the last update, written straight into `out` if that is given.

        "elastic" is the stiffness for unloading, "continuum" that for going on in the same
        direction, and "consistent" the derivative of the whole update.
        """
        return self._get(("tangent", kind), partial(self._native.tangent, kind), (6, 6), out)

    @property
    def strain_increment(self) -> Floats:
        """Shape (size, 6): the strain that the last update took, zero where it failed."""
        return self._get(("strain_increment",), self._native.strain_increment, (6,))

    @property
    def status(self) -> NDArray[np.uint8]:
        """Shape (size,): the `Status` of each point's last update, 0 where it went well."""
        with self._lock:
            if ("status",) not in self._read:
                self._read["status",] = np.frombuffer(self._native.status(), np.uint8)
            return self._read["status",]

    @property
    def variable_names(self) -> tuple[str, ...]:
        """The void ratio "e", then the model's own columns of curves.csv."""
        return tuple(self._native.variable_names())

    def variable(self, name: str) -> Floats:
        """Shape (size,): one of `variable_names`."""
        return self._get(("variable", name), partial(self._native.variable, name), ())

    def save(self, file: str | os.PathLike[str]) -> None:
        """Writes the parameters, the tolerance and the committed state."""
        with self._lock:
            self._native.save(file)

    @classmethod
    def load(
        cls,
        file: str | os.PathLike[str],
        *,
        threads: int = 0,
        isa: str = "auto",
        backend: str = "tbb",
    ) -> "Batch":
        """Reads what `save` wrote, here or in C++."""
        batch = cls.__new__(cls)
        batch._load(file, (threads, isa, backend))
        return batch

    def _load(self, file: str | os.PathLike[str], execution: _Execution) -> None:
        options = _core.Options(_core.default_tolerance, *execution)
        self._adopt(_core.Batch.load(file, options), execution)

    def __getstate__(self) -> tuple[bytes, _Execution]:
        with tempfile.TemporaryDirectory() as folder:
            self.save(Path(folder, "batch"))
            return Path(folder, "batch").read_bytes(), self._execution

    def __setstate__(self, state: tuple[bytes, _Execution]) -> None:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "batch").write_bytes(state[0])
            self._load(Path(folder, "batch"), state[1])

    def __repr__(self) -> str:
        return f"<clayplane.Batch of {self.size} {self.model} points>"
