"""Runs clang-tidy on every C++ source, in the units that build/release compiles them in."""

import json
import re
import subprocess
import sys
from pathlib import Path

from sources import ROOT, compile_commands, count_failures, tracked

BUILD = ROOT / "build/release"
OUT = BUILD / "tidy"


def main(wanted: str = "") -> int:
    entries = compile_commands(BUILD)
    omp_h = Path(
        subprocess.check_output(["clang", "-print-file-name=include/omp.h"], text=True).strip()
    )
    for entry in entries:
        entry["command"] = re.sub(r" -fsched\S+", "", entry["command"])  # GCC's own
        entry["command"] += f" -Wno-error -Wno-unknown-warning-option -idirafter {omp_h.parent}"
    OUT.mkdir(exist_ok=True)
    (OUT / "compile_commands.json").write_text(json.dumps(entries))

    program = Path(sys.executable).with_name("clang-tidy")
    command = [str(program), "--quiet", "-p", str(OUT), f"--config-file={ROOT}/.clang-tidy"]
    # clang-tidy goes through all the commands of a file that has several.
    units = [u for u in dict.fromkeys(entry["file"] for entry in entries) if re.search(wanted, u)]
    failed = count_failures(([*command, unit] for unit in units), BUILD)
    print(
        f"clang-tidy: {len(units)} units of {len(tracked('*.cpp'))} sources, {failed} with findings"
    )
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
