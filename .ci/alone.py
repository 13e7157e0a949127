"""Checks the syntax of each source and header by itself, with the commands of build/alone."""

import re
import shlex
import sys
from pathlib import Path

from sources import ROOT, compile_commands, count_failures, plain_entry, tracked

BUILD = ROOT / "build/alone"


def unproven_headers() -> list[Path]:
    """A header that is the first include of another file compiles alone if that file does."""
    first = (
        re.search(r'^#include ["<](.*)[">]', file.read_text(), re.MULTILINE)
        for file in tracked("*.cpp", "*.hpp")
    )
    proven = {start / match[1] for match in first if match for start in (ROOT, ROOT / "include")}
    return [header for header in tracked("*.hpp", "*.h") if header not in proven]


def main(wanted: str = "") -> int:
    entries = compile_commands(BUILD) + [plain_entry(header) for header in unproven_headers()]
    commands = [
        ["ccache", *shlex.split(entry["command"]), "-fsyntax-only", "-w"]
        for entry in {entry["file"]: entry for entry in entries}.values()
        if re.search(wanted, entry["file"])
    ]
    failed = count_failures(commands, BUILD)
    print(f"{len(commands)} files, of which {failed} do not compile alone")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
