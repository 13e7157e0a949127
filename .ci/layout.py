"""Checks that includes point downwards, and that no top folder is over a quarter of the source."""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from sources import ROOT, tracked

# From the bottom up. A folder may include itself and lower layers, but not its neighbour.
LAYERS = [
    ["include"],
    ["core"],
    ["planes", "continuum"],
    ["integration"],
    ["lab"],
    ["calibration"],
    ["io", "report"],
    ["study"],
    ["apps"],
]
LEVEL = {folder: level for level, folders in enumerate(LAYERS) for folder in folders}
USERS = {"tests", "benches", "examples", "validation", "cmake"}  # may include anything

INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')
CPP = ("*.cpp", "*.hpp", "*.c", "*.h", "*.def")


def top_folder(file: Path) -> str:
    return file.relative_to(ROOT).parts[0]


def included_folder(file: Path, name: str) -> str | None:
    """The top folder that holds what `file` includes; None for a library's header."""
    for start in (file.parent, ROOT, ROOT / "include"):
        header = (start / name).resolve()
        if header.is_file() and header.is_relative_to(ROOT):
            return top_folder(header)
    return None


def wrong_includes(file: Path) -> Iterator[str]:
    own = top_folder(file)
    if own not in LEVEL:
        yield f"{file.relative_to(ROOT)}: {own}/ has no place among the layers of .ci/layout.py"
        return
    for number, line in enumerate(file.read_text().splitlines(), 1):
        match = INCLUDE.match(line)
        other = included_folder(file, match[1]) if match else None
        if other and other != own and LEVEL.get(other, len(LAYERS)) >= LEVEL[own]:
            yield f"{file.relative_to(ROOT)}:{number}: {own}/ may not include from {other}/"


def lines_by_folder() -> Counter[str]:
    lines: Counter[str] = Counter()
    for file in tracked(*CPP, "*.py", "*.pyi", "*.js", "*.css"):
        if top_folder(file) in LEVEL:
            lines[top_folder(file)] += len(file.read_text().splitlines())
    return lines


def main() -> int:
    files = [file for file in tracked(*CPP) if top_folder(file) not in USERS]
    faults = [fault for file in files for fault in wrong_includes(file)]
    lines = lines_by_folder()
    shares = {folder: count / lines.total() for folder, count in lines.most_common()}
    faults += [
        f"{name}/ holds over a quarter of the source" for name in shares if shares[name] > 0.25
    ]
    print(f"{lines.total()} lines:", ", ".join(f"{name} {x:.0%}" for name, x in shares.items()))
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
