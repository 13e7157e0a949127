"""Runs clang-tidy on every C++ source, in the units that build/release compiles them in."""

import json
import os
import re
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build/release"
OUT = BUILD / "tidy"

# The kernels are one source built many ways. The models' headers are seen through other sources.
SAME_AS_OTHERS = re.compile(r"kernel_(?!(cam_clay|multiplane)_avx512)")


def sources_in(unit: Path) -> set[Path]:
    included = re.findall(r'#include "(.*\.cpp)"', unit.read_text())
    return {unit, *map(Path, included)}


def check(unit: str) -> bool:
    program = Path(sys.executable).with_name("clang-tidy")
    command = [str(program), "--quiet", "-p", str(OUT), f"--config-file={ROOT}/.clang-tidy", unit]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    print(result.stdout, result.stderr if result.returncode else "", sep="", end="", flush=True)
    return result.returncode == 0


def main() -> int:
    entries = json.loads((BUILD / "compile_commands.json").read_text())
    entries = [
        entry
        for entry in entries
        if entry["file"].endswith((".cpp", ".cxx")) and not SAME_AS_OTHERS.search(entry["command"])
    ]
    seen = set().union(*(sources_in(Path(entry["file"])) for entry in entries))

    # What other builds compile: the Python module, the examples, the fuzzer.
    tracked = subprocess.check_output(["git", "ls-files", "*.cpp"], cwd=ROOT, text=True).split()
    nanobind = Path(sysconfig.get_path("purelib")) / "nanobind/include"
    flags = f"-std=c++20 -I{ROOT} -I{ROOT}/include -isystem {nanobind}"
    flags += f" -isystem {sysconfig.get_path('include')}"
    for source in sorted({ROOT / name for name in tracked} - seen):
        entries.append(
            {"directory": str(ROOT), "file": str(source), "command": f"c++ {flags} -c {source}"}
        )

    omp_h = Path(
        subprocess.check_output(["clang", "-print-file-name=include/omp.h"], text=True).strip()
    )
    for entry in entries:
        entry["command"] = re.sub(r" -fsched\S+", "", entry["command"])  # GCC's own
        entry["command"] += f" -Wno-error -Wno-unknown-warning-option -idirafter {omp_h.parent}"
    OUT.mkdir(exist_ok=True)
    (OUT / "compile_commands.json").write_text(json.dumps(entries))
    units = [entry["file"] for entry in entries]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        failed = list(pool.map(check, units)).count(False)
    print(f"clang-tidy: {len(tracked)} sources in {len(units)} units, {failed} with findings")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
