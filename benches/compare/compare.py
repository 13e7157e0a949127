#!/usr/bin/env python3
"""Times the work that users bring, beside another build and other solvers, as Markdown tables.

All that a row compares takes turns, on the same core, and each row is visited several times. A
time is the least of its passes, and a ratio is the quotient of two times that are printed. Two
shared cores are seldom both at their best, so their times are means.
"""

import argparse
import io
import math
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from statistics import fmean

HERE = Path(__file__).resolve().parent
CLAYS = {
    "cam_clay": "Cam-clay",
    "double_surface": "Double surface",
    "bounding_surface": "Bounding surface",
    "coupled_anisotropy": "Coupled anisotropy",
    "multiplane": "Multi-plane",
    "multiplane_cemented": "with 9 % cement",
}
WITH_PLANES = ["multiplane", "multiplane_cemented"]
# A virtual core can run at half its speed for seconds while the next is fast. Programs that the
# system is free to place stay on different ones, so by default all keep to the last.
CORES = sorted(os.sched_getaffinity(0))
Pass = Callable[[], float]


class Timer:
    """A program that answers each line "WORKLOAD CLAY VARIANT" with nanoseconds, or with nan."""

    def __init__(self, command: Sequence[str], cores: Sequence[int] = CORES[-1:]) -> None:
        os.sched_setaffinity(0, cores)  # which the program inherits
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1
        )
        self.least_times: dict[str, float] = {}

    def send(self, request: str) -> None:
        print(request, file=self.process.stdin, flush=True)

    def receive(self) -> float:
        answer = self.process.stdout.readline() if self.process.stdout else ""
        if not answer:
            sys.exit(f"error: {self.process.args!r} has stopped")
        return float(answer)

    def ask(self, request: str) -> float:
        self.send(request)
        return self.receive()

    def least(self, request: str) -> float:
        """Asks once more, and returns the least answer so far."""
        self.least_times[request] = min(self.ask(request), self.least_times.get(request, math.inf))
        return self.least_times[request]


def build_timer(build: Path, program: Path) -> list[str]:
    """Compiles the timer against the headers and shared libraries of a CMake build folder."""
    for name in ("CMakeCache.txt", "libclayplane.so", "libclayplane_umat.so"):
        if not (build / name).exists():
            sys.exit(f"error: {build} has no {name}; build clayplane_shared and clayplane_umat")
    cache = (build / "CMakeCache.txt").read_text(encoding="utf-8")
    source = re.findall(r"^CMAKE_HOME_DIRECTORY:\w+=(.*)$", cache, re.MULTILINE)[0]
    command = [os.environ.get("CXX", "c++"), "-std=c++20", "-O1", f"-I{source}/include"]
    command += [str(HERE / "timer.cpp"), "-o", str(program), f"-L{build}", f"-Wl,-rpath,{build}"]
    subprocess.run([*command, "-lclayplane", "-lclayplane_umat"], check=True)
    return [str(program), str(HERE)]


def figure(value: float) -> str:
    if math.isnan(value):
        return ""
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}".rstrip(".")


def table(title: str, heading: Sequence[str], rows: Iterable[tuple[str, Sequence[float]]]) -> None:
    print(f"\n{title}\n\n| | {' | '.join(heading)} |\n| --- |{' ---: |' * len(heading)}")
    for name, values in rows:
        print(f"| {name} | {' | '.join(map(figure, values))} |", flush=True)


def in_turns(seconds: float, *passes: Pass) -> list[tuple[float, ...]]:
    """The times of each."""
    rounds = [[one() for one in passes]]  # the first also sets the work up
    end = time.monotonic() + seconds
    while len(rounds) < 2 or time.monotonic() < end:
        rounds.append([one() for one in passes])
    return list(zip(*rounds, strict=True))


class Comparison:
    def __init__(self, command: list[str], baseline: Timer | None, seconds: float) -> None:
        self.present = Timer(command)
        self.baseline, self.seconds = baseline, seconds

    def in_turns(self, *passes: Pass) -> list[float]:
        return [least_so_far[-1] for least_so_far in in_turns(self.seconds, *passes)]

    def now(self, request: str) -> Pass:
        return partial(self.present.least, request)

    def before(self, request: str) -> Pass:
        return partial(self.baseline.least, request) if self.baseline else lambda: math.nan

    def workload(self, name: str, title: str) -> None:
        def row(clay: str) -> list[float]:
            requests = [f"{name} {clay} {reading}" for reading in ("stress", "tangent")]
            passes = [*map(self.now, requests), *map(self.before, requests)]
            stress, both, old_stress, old_both = self.in_turns(*passes)
            return [stress, both, both / stress, old_stress, old_both, old_both / both]

        heading = ["Stress", "With tangent", "Ratio", "Baseline", "With tangent", "Gain with it"]
        table(f"{title}, ns an update", heading, ((CLAYS[clay], row(clay)) for clay in CLAYS))

    def single_calls(self) -> None:
        def row(variant: str) -> list[float]:
            request = f"umat cam_clay {variant}"
            ours, old = self.in_turns(self.now(request), self.before(request))
            return [ours, old, old / ours]

        rows = (("Consistent tangent", row("tangent")), ("Elastic tangent", row("elastic")))
        table("Cam-clay through the UMAT, ns a call", ["Time", "Baseline", "Gain"], rows)

    def beside(self, name: str, peer: Timer) -> None:
        pairs = [
            (f"{CLAYS[clay]}, {workload}, {reading}", *[f"{workload} {clay} {reading}"] * 2)
            for clay in CLAYS
            for workload in ("straight", "turning")
            for reading in ("stress", "tangent")
        ]
        single = "Cam-clay, straight, tangent, by the UMAT"
        pairs.append((single, "umat cam_clay tangent", "straight cam_clay tangent"))
        rows = []
        for label, request, its_request in pairs:
            if not math.isnan(peer.ask(its_request)):
                ours, its = self.in_turns(self.now(request), partial(peer.least, its_request))
                rows.append((label, [ours, its, its / ours]))
        table(f"Beside {name}, ns an update", ["clayplane", name, "Gain"], rows)

    def triaxial(self) -> None:
        def rows() -> Iterable[tuple[str, list[float]]]:
            for clay in WITH_PLANES:
                requests = [f"triaxial {clay} {kind}" for kind in ("planes", "rings", "details")]
                times = self.in_turns(*map(self.now, requests), *map(self.before, requests))
                for label, part in ((CLAYS[clay], times[:3]), ("the same, baseline", times[3:])):
                    planes, rings, details = (value / 1000 for value in part)
                    if not math.isnan(planes):
                        yield label, [planes, rings, planes / rings, details, details / rings]

        heading = ["On planes", "On rings", "Gain", "On rings, with details", "Ratio"]
        table("A whole triaxial test, µs", heading, rows())


def compare_threads(command: list[str], seconds: float) -> None:
    whole, *halves = (Timer(command, CORES) for _ in range(3))

    def two_processes(request: str) -> float:
        for timer in halves:
            timer.send(request)
        return fmean(timer.receive() for timer in halves)  # as if they shared their work out

    def two_threads(request: str) -> float:
        nanoseconds = whole.ask(request)
        time.sleep(0.02)  # until the idle threads have stopped spinning
        return nanoseconds

    def row(work: str) -> list[float]:
        passes = [partial(two_processes, f"{work} half")]
        passes += [partial(two_threads, f"{work} {backend}") for backend in ("tbb", "openmp")]
        apart, tbb, openmp = map(fmean, in_turns(seconds, *passes))
        return [apart, tbb, tbb / apart, openmp, openmp / apart]

    rows = (
        (f"{CLAYS[clay]}, {kind}", row(f"{kind} {clay}"))
        for clay in ("cam_clay", "double_surface", "multiplane")
        for kind in ("even", "skewed")
    )
    table("Two cores, ns a point", ["Two processes", "TBB", "Ratio", "OpenMP", "Ratio"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=HERE.parents[1] / "build/release")
    parser.add_argument("--baseline", type=Path, help="the build folder of another release")
    parser.add_argument(
        "--peer", action="append", default=[], metavar="NAME=COMMAND", help=Timer.__doc__
    )
    parser.add_argument("--seconds", type=float, default=1.5, help="for each row")
    parser.add_argument("--visits", type=int, default=3, help="that share a row's seconds")
    parser.add_argument("--only", default="", help="a pattern for the tables, as in 'turning|umat'")
    options = parser.parse_args()
    if any("=" not in peer for peer in options.peer):
        parser.error("--peer takes NAME=COMMAND")
    if options.visits < 1:
        parser.error("--visits must be at least 1")

    with tempfile.TemporaryDirectory() as folder:
        command = build_timer(options.build.resolve(), Path(folder, "present"))
        baseline = options.baseline and Timer(
            build_timer(options.baseline.resolve(), Path(folder, "baseline"))
        )
        named = (peer.split("=", 1) for peer in options.peer)
        peers = {name: Timer(shlex.split(line)) for name, line in named}
        run = Comparison(command, baseline, options.seconds / options.visits)
        tables: dict[str, Callable[[], None]] = {
            "turning": partial(run.workload, "turning", "The turning workload"),
            "footing": partial(run.workload, "footing", "The footing"),
            "straight": partial(run.workload, "straight", "The straight path"),
            "umat": run.single_calls,
            **{f"peer {name}": partial(run.beside, name, peer) for name, peer in peers.items()},
            "triaxial": run.triaxial,
        }
        chosen = [one for name, one in tables.items() if re.search(options.only, name)]
        with redirect_stdout(io.StringIO()):
            for print_table in chosen * (options.visits - 1):
                print_table()
        for print_table in chosen:
            print_table()
        if re.search(options.only, "threads"):
            compare_threads(command, options.seconds)


if __name__ == "__main__":
    main()
