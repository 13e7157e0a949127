"""Small laboratory files, each of a kind that is easily misread, and `clayplane inspect`."""
# ruff: noqa: PT009  (unittest, so that these need no package)

import math
import shutil
import xml.etree.ElementTree as ET
from pathlib import Path

from support import ProgramTest

FILES = Path(__file__).parent / "lab_files"


class LabFileTest(ProgramTest):
    def start_from(self, name, *changes, status=0):
        """Runs or fits a copy of a case, with lines added under its `file`."""
        shutil.copytree((FILES / name).parent, self.folder, dirs_exist_ok=True)
        lines = (FILES / name).read_text().splitlines()
        at = next(i for i, line in enumerate(lines) if line.startswith("file")) + 1
        self.write("\n".join([*lines[:at], *changes, *lines[at:]]))
        command = "fit" if name.endswith("fit.toml") else "run"
        return self.call(command, "case.toml", "-o", self.out, status=status)

    def measured(self, quantity, key="measured"):
        return [float(row[key]) for row in self.table("comparison") if row["quantity"] == quantity]

    def offered(self, done, key):
        return [line for line in done.stderr.splitlines() if line.startswith(f"  {key} = ")]

    def ends_of_steps(self, name):
        values = [round(value, 3) for value in self.column("curves", name)]
        return [value for i, value in enumerate(values) if i == 0 or value != values[i - 1]]


class Cases(LabFileTest):
    def test_columns_are_what_they_seem(self):
        for name, last in {
            "sorted-principal-stresses": {"deviator": -75},
            "ratio-as-deviator": {"deviator": 88},
            "double-tab-header": {"q": 88, "p": 68},
            "blank-header-tab-rows": {"q": 85, "p": 72},
            "excess-pwp-over-back-pressure": {"u": 56},
        }.items():
            with self.subTest(name):
                self.start_from(f"{name}/fit.toml")
                self.assertEqual({key: self.measured(key)[-1] for key in last}, last)

    def test_newtons_are_never_kilopascals(self):
        done = self.start_from("newtons-as-kpa/fit.toml", status=2)
        self.assertTrue(self.offered(done, "height") and self.offered(done, "diameter"))
        self.start_from("newtons-as-kpa/fit.toml", "height = 76", "diameter = 38")
        self.assertAlmostEqual(self.measured("deviator", "at")[-1], 0.05)
        self.assertAlmostEqual(self.measured("deviator")[-1], 101e3 * 0.95 / (math.pi * 19**2), 3)

    def test_a_file_without_strains_says_so(self):
        name = "measured-not-drawn/run.toml"
        for done in (self.start_from(name), self.call("inspect", "data.csv")):
            self.assertIn("no strain column was found", done.stderr)
        done = self.start_from(name, *self.offered(done, "columns"))
        self.assertEqual(done.stderr, "")
        self.assertIn("eps_11 from column 'Def (%)' in %", done.stdout)
        self.assertIn("LABDATA", (self.out / "figures/curves.svg").read_text())

    def test_ags_specimens_and_headings_are_asked_for(self):
        for name, key, last in (
            ("ags3-merged", "specimen", (0.7, 0.5)),
            ("ags-duplicate-heading", "columns", (0.7, 0.66)),
        ):
            lines = self.offered(self.start_from(f"{name}/fit.toml", status=2), key)
            self.assertEqual(len(lines), 2)
            for line, e in zip(lines, last, strict=True):
                self.start_from(f"{name}/fit.toml", line)
                self.assertEqual(self.measured("e")[-1], e)

    def test_ags_steps_keep_their_order(self):
        steps = [25, 50, 100, 200, 100, 50]
        name = "ags-steps/differ_by_samp_top.toml"
        lines = self.offered(self.start_from(name, status=2), "specimen")
        self.assertEqual(len(lines), 2)
        for case, expected in (
            ((name, lines[0]), steps),
            (("ags-steps/text_increments.toml",), steps),
            (("ags-steps/esct.toml",), [25, 50, 100]),
            (("ags-steps/ctrd.toml",), [25, 200, 213.333, 223.333]),
        ):
            self.start_from(*case)
            self.assertEqual(self.ends_of_steps("sigma_11"), expected)

    def test_workbooks(self):
        names = sorted(path.name for path in (FILES / "workbooks").glob("*.toml"))
        self.assertEqual(len(names), 6)
        for name in names:
            with self.subTest(name):
                self.start_from(f"workbooks/{name}")
                self.assertAlmostEqual(self.column("curves", "eps_11")[-1], 0.03)
        self.start_from("thousands-in-xlsx/case.toml")
        self.assertEqual(self.column("summary", "initial.p"), [45.5, 75.25, 1105.5, 1350])

    def test_a_code_page_is_asked_for(self):
        lines = self.offered(self.start_from("shift-jis/case.toml", status=2), "encoding")
        self.start_from("shift-jis/case.toml", next(line for line in lines if "有明粘土" in line))
        self.assertEqual(self.table("summary")[0]["name"], "有明粘土")


class Inspect(LabFileTest):
    LOG = "Stage Number,Axial strain,Deviator <stress>\n1,0,0\n1,0,0\n2,0,0\n2,5,60\n2,10,80\n"

    def test_its_lines_lead_to_a_case(self):
        self.write(self.LOG, "log.csv")
        units = self.offered(self.call("inspect", "log.csv", status=2), "units")[0]
        self.assertEqual([path.name for path in self.folder.iterdir()], ["log.csv"])
        stages = self.offered(self.call("inspect", "log.csv", "--set", units), "where")
        shearing = next(line for line in stages if "shears" in line)
        done = self.call("inspect", "log.csv", "--set", units, "--set", shearing)
        self.assertIn("3 rows, lines 4 to 6", done.stdout)
        self.assertRegex(done.stdout, r"eps_11 \(%\) +0 +10 +0 +10 +column 'Axial strain' in %")
        self.assertIn('where = { "Stage Number" = 2 }', done.stdout)
        self.assertEqual(done.stderr, "")
        self.assertIn(
            "deviator (kPa)",
            "".join(ET.parse(self.folder / "log-inspect.svg").getroot().itertext()),
        )

    def test_replaces_only_its_own_plots(self):
        self.write(self.LOG, "log.csv")
        arguments = ("inspect", "log.csv", "--set", "units.stress=kPa", "units.strain=%")
        self.call(*arguments)
        self.call(*arguments)
        self.assertIn("is there already", self.call(*arguments, "-o", "log.csv", status=2).stderr)
        self.assertEqual((self.folder / "log.csv").read_text(), self.LOG)
        self.assertIn("height", self.call(*arguments, "hieght=76", status=2).stderr)
