#!/usr/bin/env python3
"""Time and peak memory of large runs, each beside a run of a tenth of its specimens."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
UNCERTAIN = ["examples/uncertain_strength.toml", "--set"]
RUNS = {
    "cam_clay, summary only": (1_000_000, UNCERTAIN),
    "cam_clay, 11 rows as CSV": (1_000_000, [*UNCERTAIN, "output.curves=csv", "stage.rows=10"]),
    "cam_clay, 11 rows as HDF5": (1_000_000, [*UNCERTAIN, "output.curves=hdf5", "stage.rows=10"]),
    "multiplane, summary only": (
        100_000,
        [
            "examples/ariake_cement.toml",
            "--set",
            "output.curves=none",
            "solver.symmetry=auto",
            'vary.material.cement={distribution="uniform",min=0,max=12}',
        ],
    ),
}


def measure(program: Path, arguments: list[str], specimens: int) -> str:
    """Runs a case, and gives a row of the table."""
    with tempfile.TemporaryDirectory() as folder:
        command = [str(program), "run", *arguments, f"vary.samples={specimens}", "-q", "-o", folder]
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(command, cwd=ROOT).pid, 0)
        seconds = time.perf_counter() - start
        if os.waitstatus_to_exitcode(status) not in (0, 1):
            sys.exit(f"failed: {' '.join(command)}")
        written = sum(path.stat().st_size for path in Path(folder).rglob("*"))
    return (
        f"{specimens:,} | {seconds:.1f} | {usage.ru_utime + usage.ru_stime:.1f} | "
        f"{usage.ru_maxrss * 1024 / 1e6:.0f} | {written / 1e6:.0f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build/release/clayplane")
    parser.add_argument("--only", default="", help="the runs whose name holds this text")
    parser.add_argument("--fraction", type=float, default=1, help="of the specimens")
    options = parser.parse_args()
    print("| Run | Specimens | Time, s | CPU, s | Peak memory, MB | Written, MB |")
    print("|---|---|---|---|---|---|")
    for name, (specimens, arguments) in RUNS.items():
        for share in (0.1, 1) if options.only in name else ():
            count = max(1, round(specimens * share * options.fraction))
            print(
                f"| {name} | {measure(options.program.resolve(), arguments, count)} |", flush=True
            )


if __name__ == "__main__":
    main()
