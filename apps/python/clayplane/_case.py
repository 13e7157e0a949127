"""Hands a case to the library. A dict is written as TOML, so that one reader checks every case."""

import json
import os
from collections.abc import Mapping

import numpy as np

from . import _core
from ._material import Material

Path = str | os.PathLike[str]
Case = Path | Mapping[str, object]


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _entries(table: Mapping[str, object], place: str) -> list[str]:
    entries = []
    for key, value in table.items():
        if not isinstance(key, str):
            raise ValueError(f"{place}{key!r}: a key must be a string")
        if value is not None:
            name = key.removesuffix("_")
            entries.append(f"{_quoted(name)} = {_value(value, place + name)}")
    return entries


def _value(value: object, key: str) -> str:
    if isinstance(value, Material):
        value = {"model": value.model, "preset": value.preset, **value._settings("a case")}
    elif hasattr(value, "__array__"):
        value = np.asarray(value).tolist()

    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return str(int(value))
    if isinstance(value, float):
        return repr(value)
    if isinstance(value, str | os.PathLike):
        return _quoted(os.fspath(value))
    if isinstance(value, Mapping):
        return "{" + ", ".join(_entries(value, key + ".")) + "}"
    if isinstance(value, list | tuple | range):
        items = (_value(item, f"{key}.{number}") for number, item in enumerate(value, 1))
        return "[" + ", ".join(items) + "]"
    raise ValueError(f"{key} is {value!r}, which a case cannot hold")


def case_text(case: Mapping[str, object]) -> str:
    """Keys whose value is None are left out, and `lambda_` stands for `lambda`."""
    return "".join(entry + "\n" for entry in _entries(case, ""))


def run_options(
    output: Path | None, overrides: Mapping[str, object] | None, execution: tuple[int, str, str]
) -> _core.RunOptions:
    assignments = [f"{key}={_value(value, key)}" for key, value in (overrides or {}).items()]
    options = _core.Options(_core.default_tolerance, *execution)
    return _core.RunOptions(assignments, output, options)
