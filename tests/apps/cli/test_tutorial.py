"""Runs the commands of docs/tutorial.md, and holds what the page shows against what they print."""
# ruff: noqa: PT009  (unittest, so that these need no package)

import re
import shlex
import shutil
import subprocess
from pathlib import Path

from support import PROGRAM, ROOT, ProgramTest

BLOCKS = re.findall(
    r"^```(\w+)\n(.*?)^```", (ROOT / "docs/tutorial.md").read_text("utf-8"), re.M | re.S
)


def same_word(shown: str, printed: str) -> bool:
    """Numbers may differ a little from one instruction set to another."""
    try:
        number, other = float(shown.rstrip(",")), float(printed.rstrip(","))
    except ValueError:
        return shown == printed
    last_digit = 10 ** -len(shown.rstrip(",").partition(".")[2]) if "." in shown else 0
    return abs(number - other) <= 0.01 * abs(number) + 1.01 * last_digit


def same_line(shown: str, printed: str) -> bool:
    """A line of the page may end in dots."""
    words, others = shown.removesuffix(" ...").split(), printed.split()
    if shown.endswith(" ..."):
        others = others[: len(words)]
    return len(words) == len(others) and all(map(same_word, words, others))


class Tutorial(ProgramTest):
    def run_line(self, line: str) -> tuple[int, str]:
        words = shlex.split(line)
        if words[0] == "cd":
            self.folder /= words[1]
            return 0, ""
        command = [PROGRAM, *words[1:]] if words[0] == "clayplane" else words
        done = subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, timeout=300, check=False
        )
        return done.returncode, done.stdout + done.stderr

    def test_the_page_shows_what_its_commands_do(self) -> None:
        shutil.copytree(ROOT / "examples/tutorial", self.folder / "examples/tutorial")
        printed = ""
        for (kind, text), (_, following) in zip(BLOCKS, [*BLOCKS[1:], ("", "")], strict=True):
            if kind == "sh":
                for line in text.splitlines():
                    status, printed = self.run_line(line)
                    self.assertEqual(
                        status, 2 if following.startswith("clayplane:") else 0, printed
                    )
            elif kind == "toml":
                self.assertIn(text, Path(self.folder, "fit.toml").read_text())
            else:
                for shown in text.splitlines():
                    found = any(same_line(shown, line) for line in printed.splitlines())
                    self.assertTrue(found, f"the page shows\n{shown}\nbut it printed\n{printed}")
        self.assertIn("*USER MATERIAL", printed)
        for name in ("triaxial_200-inspect.svg", "fitted/report.html"):
            self.assertGreater((self.folder / name).stat().st_size, 1000)
