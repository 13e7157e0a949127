"""Times a batch update of 100,000 points from Python and from C++, in turns, on one thread.

Cam-clay is the cheapest model, so it shows Python's share at its largest. This needs the installed
package and libclayplane.so of the same source.
"""

import argparse
import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

import clayplane

ROOT = Path(__file__).resolve().parents[1]
POINTS, STEPS = 100_000, 50


def compile_timer(build: Path, folder: str) -> Path:
    program = Path(folder, "batch_timer")
    compiler = [os.environ.get("CXX", "c++"), "-std=c++20", "-O2", f"-I{ROOT}/include"]
    library = [f"-L{build}", f"-Wl,-rpath,{build}", "-lclayplane"]
    source = ROOT / "benches/python/batch_timer.cpp"
    subprocess.run([*compiler, source, *library, "-o", program], check=True)
    return program


def seconds_in_cpp(program: Path, read_stress: bool) -> float:
    return float(subprocess.check_output([program, str(POINTS), str(STEPS), f"{read_stress:d}"]))


def seconds_in_python(read_stress: bool) -> float:
    clay = clayplane.Material("cam_clay", lambda_=0.2, kappa=0.04, M=1, e0=1)
    batch = clayplane.Batch(clay, POINTS, p=200, threads=1)
    increments = np.tile([1e-4, -5e-5, -5e-5, 0, 0, 0], (POINTS, 1))
    start = time.perf_counter()
    for _ in range(STEPS):
        if batch.update(increments) > 0 or (read_stress and batch.stress[0, 0] <= 0):
            raise RuntimeError("a point failed")
        batch.commit()
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build/release")
    parser.add_argument("--rounds", type=int, default=9, help="the best of them counts")
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as folder:
        program = compile_timer(options.build.resolve(), folder)
        print(f"{'ns a point':24} {'C++':>7} {'Python':>7} {'ratio':>7}")
        for title, read in (("update, commit", False), ("update, stress, commit", True)):
            rounds = [
                (seconds_in_cpp(program, read), seconds_in_python(read))
                for _ in range(options.rounds)
            ]
            cpp, python = np.min(rounds, axis=0) * 1e9 / (POINTS * STEPS)
            print(f"{title:24} {cpp:7.1f} {python:7.1f} {python / cpp:7.2f}")


if __name__ == "__main__":
    main()
