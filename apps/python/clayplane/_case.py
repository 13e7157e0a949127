"""Hands a case to the library. A dict is written as TOML, so that one reader checks every case."""

import json
import os
import pathlib
import re
import tempfile
from collections.abc import Mapping
from types import TracebackType

import numpy as np

from . import _core
from ._frames import is_frame, write_table
from ._material import Material
from ._names import plain_name

Path = str | os.PathLike[str]
Case = Path | Mapping[str, object]


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _names_file(place: str, name: str, value: object) -> bool:
    """Whether this key stands for `file`."""
    return name == "data" or (place == "vary." and name == "specimens" and is_frame(value))


class CaseWriter:
    """Keeps the tables of a case in files for as long as it is open.

    Keys whose value is None are left out, and `lambda_` stands for `lambda`.
    """

    def __init__(self) -> None:
        self._folder: tempfile.TemporaryDirectory[str] | None = None

    def __enter__(self) -> "CaseWriter":
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if self._folder is None:
            return
        self._folder.cleanup()
        if kind is ValueError and error is not None:
            error.args = (self.without_folder(str(error)),)

    def without_folder(self, message: str) -> str:
        """Calls each table by its place in the case, such as "test 2"."""
        if self._folder is None:
            return message
        return re.sub(re.escape(self._folder.name) + r"[/\\]([\w ]+)\.csv", r"\1", message)

    def text(self, case: Mapping[str, object]) -> str:
        return "".join(entry + "\n" for entry in self._entries(case, ""))

    def options(
        self,
        output: Path | None,
        overrides: Mapping[str, object] | None,
        execution: tuple[int, str, str],
        check_planes: bool = False,
    ) -> _core.RunOptions:
        assignments = [
            f"{plain_name(key)}={self._value(value, key)}"
            for key, value in (overrides or {}).items()
        ]
        options = _core.Options(_core.default_tolerance, *execution)
        return _core.RunOptions(assignments, output, options, check_planes)

    def _entries(self, table: Mapping[str, object], place: str) -> list[str]:
        entries: dict[str, str] = {}
        for key, value in table.items():
            if not isinstance(key, str):
                raise ValueError(f"{place}{key!r}: a key must be a string")
            if value is None:
                continue
            name = "file" if _names_file(place, key, value) else key.removesuffix("_")
            if name in entries:
                raise ValueError(f"{place}{name} is given twice, once as {key}")
            entries[name] = self._value(value, place + name)
        return [f"{_quoted(name)} = {text}" for name, text in entries.items()]

    def _file_of(self, data: object, key: str) -> pathlib.Path:
        if self._folder is None:
            self._folder = tempfile.TemporaryDirectory(prefix="clayplane-")
        name = re.sub(r"\W+", " ", key.removesuffix(".file"))
        file = pathlib.Path(self._folder.name, f"{name}.csv")
        write_table(data, file, key)
        return file

    def _value(self, value: object, key: str) -> str:
        if isinstance(value, Material):
            value = {"model": value.model, "preset": value.preset, **value._settings("a case")}
        elif key.endswith(".file") and not isinstance(value, str | os.PathLike):
            value = self._file_of(value, key)
        elif is_frame(value) and re.fullmatch(r"vary|(measured|strengths)(\.\d+)?", key):
            value = {"file": value}
        elif hasattr(value, "__array__"):
            value = np.asarray(value).tolist()

        if isinstance(value, bool):
            return "true" if value else "false"
        if isinstance(value, int):
            return str(int(value))
        if isinstance(value, float):
            return repr(value)
        if isinstance(value, str) and re.search(r"\.free(\.\d+)?$", key):
            return _quoted(plain_name(value))
        if isinstance(value, str | os.PathLike):
            return _quoted(os.fspath(value))
        if isinstance(value, Mapping):
            return "{" + ", ".join(self._entries(value, key + ".")) + "}"
        if isinstance(value, list | tuple | range):
            items = (self._value(item, f"{key}.{number}") for number, item in enumerate(value, 1))
            return "[" + ", ".join(items) + "]"
        raise ValueError(f"{key} is {value!r}, which a case cannot hold")
