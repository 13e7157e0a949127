"""Runs the program in a folder of its own."""
# ruff: noqa: PT009  (unittest, so that these need no package)

import csv
import json
import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
PROGRAM = os.environ.get("CLAYPLANE", ROOT / "build/release/clayplane")

CAM_CLAY = """\
[material]
model = "cam_clay"
lambda = 0.2
kappa = 0.04
M = 1
nu = 0.3

[initial]
p = 200
void_ratio = 1

[[stage]]
test = "triaxial"
drainage = "undrained"
until = { eps_11 = 0.1 }
rows = 10
"""

# Uneven work, and a few specimens that cannot start.
MANY = (
    CAM_CLAY
    + """
[vary]
"solver.tolerance" = [1e-8, 1e-4]
samples = 3000
"material.M" = { distribution = "normal", mean = 1, sd = 0.1 }
"initial.ocr" = { distribution = "normal", mean = 4, sd = 1 }

[output]
details = 1
frames = 4
"""
)


def results(folder):
    """The bytes of every file but run.json, which has timings."""
    files = (path for path in sorted(folder.rglob("*")) if path.is_file())
    return {str(f.relative_to(folder)): f.read_bytes() for f in files if f.name != "run.json"}


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.out = self.folder / "case-results"

    def write(self, text, name="case.toml"):
        (self.folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())

    def call(self, *arguments, status=0, launcher=(), program=PROGRAM, **options):
        done = subprocess.run(
            [*launcher, program, *arguments],
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=300,
            check=False,
            **options,
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def run_case(self, text, *arguments, **options):
        self.write(text)
        return self.call("run", "case.toml", *arguments, **options)

    def start(self, *arguments, launcher=(), **options):
        """Starts case.toml, and returns once it has finished a block more than it found."""
        before = max(self.journal_lines(), 1)
        process = subprocess.Popen(
            [*launcher, PROGRAM, "run", "case.toml", *arguments],
            cwd=self.folder,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            **options,
        )
        self.addCleanup(process.stderr.close)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        while self.journal_lines() <= before:
            self.assertIsNone(process.poll(), "the run ended before it could be stopped")
            time.sleep(0.001)
        return process

    def journal_lines(self):
        journal = self.out / "clayplane-unfinished" / "journal"
        return journal.read_text().count("\n") if journal.exists() else 0

    def table(self, name):
        with open(self.out / f"{name}.csv", newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def column(self, table, name):
        return [float(row[name]) for row in self.table(table)]

    def record(self):
        return json.loads((self.out / "run.json").read_text())

    def assert_same_results(self, expected):
        found = results(self.out)
        self.assertEqual(list(found), list(expected))
        self.assertEqual([name for name in found if found[name] != expected[name]], [])
