"""Turns what users pass into arrays, or says why it cannot."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Column = NDArray[Any] | list[str]
Value = float | str | list[float]  # of a parameter: a number, a choice or a direction


def as_floats(name: str, value: ArrayLike) -> Floats:
    """The same memory if `value` is a C-ordered float64 array, else a converted copy."""
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} has rows of unequal length") from error
    if array.dtype.kind not in "fiu":
        held = repr(value) if array.ndim == 0 else f"an array of {array.dtype}"
        raise ValueError(f"{name} must hold real numbers, not {held}")
    if isinstance(value, np.ma.MaskedArray):
        array = np.where(np.ma.getmaskarray(value), np.nan, array)
    return np.require(array, np.float64, ["C", "A"])


def as_rows(name: str, value: ArrayLike, row: tuple[int, ...] = ()) -> Floats:
    """`value` is one row or a row for each point; the result's first axis counts the rows."""
    array = as_floats(name, value)
    if array.shape == row:
        return array[np.newaxis]
    if array.shape[1:] != row or array.size == 0:
        wanted = f"have shape {row} or (n, {row[0]})" if row else "be a number or have shape (n,)"
        raise ValueError(f"{name} has shape {array.shape} but must {wanted}")
    return array


def common_length(lengths: dict[str, int]) -> int:
    """The length that all share, other than those of length 1."""
    many = {name: length for name, length in lengths.items() if length != 1}
    if len(set(many.values())) > 1:
        found = ", ".join(f"{name} has {length}" for name, length in many.items())
        raise ValueError(f"the numbers of points differ: {found}")
    return next(iter(many.values()), 1)
