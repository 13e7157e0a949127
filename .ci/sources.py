"""The project's sources, and the commands that compile them."""

import json
import os
import re
import subprocess
import sysconfig
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# The kernels are one source built many ways. The models' headers are seen through other sources.
SAME_AS_OTHERS = re.compile(r"kernel_(?!(cam_clay|continuum|multiplane)_avx512)[a-z_0-9]+\.dir")


def tracked(*patterns: str) -> list[Path]:
    names = subprocess.check_output(["git", "ls-files", "-z", *patterns], cwd=ROOT, text=True)
    return [ROOT / name for name in names.split("\0") if (ROOT / name).is_file()]


def sources_in(unit: Path) -> set[Path]:
    included = re.findall(r'#include "(.*\.cpp)"', unit.read_text())
    return {unit, *(ROOT / name for name in included)}


def plain_entry(file: Path) -> dict[str, str]:
    """A command for a file that CMake does not compile here."""
    nanobind = Path(sysconfig.get_path("purelib")) / "nanobind/include"
    libraries = [nanobind, sysconfig.get_path("include"), "/usr/include/eigen3"]
    flags = f"-std=c++20 -I{ROOT} -I{ROOT}/include " + " ".join(f"-isystem {x}" for x in libraries)
    flags += f" -DCLAYPLANE_SOURCE_DIR='\"{ROOT}\"'"
    return {"directory": str(ROOT), "file": str(file), "command": f"c++ {flags} -x c++ -c {file}"}


def compile_commands(build: Path) -> list[dict[str, str]]:
    """Those of a build, and some for what it lacks: the Python module, examples and fuzzers."""
    entries = [
        entry
        for entry in json.loads((build / "compile_commands.json").read_text())
        if entry["file"].endswith((".cpp", ".cxx")) and not SAME_AS_OTHERS.search(entry["command"])
    ]
    seen = set().union(*(sources_in(Path(entry["file"])) for entry in entries))
    return entries + [plain_entry(file) for file in tracked("*.cpp") if file not in seen]


def count_failures(commands: Iterable[list[str]], folder: Path) -> int:
    """Runs commands side by side, and prints what those that fail have to say."""

    def fails(command: list[str]) -> bool:
        result = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        if result.returncode:
            print(result.stdout, result.stderr, sep="", end="", flush=True)
        return result.returncode != 0

    with ThreadPoolExecutor(int(os.environ["CMAKE_BUILD_PARALLEL_LEVEL"])) as pool:
        return sum(pool.map(fails, commands))
