"""--check-planes reports what separate runs on the other sets of planes would show."""
# ruff: noqa: PT009  (unittest, so that these need no package)

import math

from support import CAM_CLAY, ProgramTest, results

SHEAR = """
material = { model = "multiplane", preset = "ariake", orientations = 32 }
initial = { p = 200 }
stage = { test = "simple_shear", drainage = "undrained", until = { gamma_12 = 0.1 }, rows = 10 }
output = { report = false, details = 0 }
vary = { "material.cement" = [0, 9] }
"""
STRESSES = ["sigma_11", "sigma_22", "sigma_33"] + 2 * ["tau_12", "tau_13", "tau_23"]
REPEATS = {"refined": "material.orientations=128", "turned": "material.plane_rotation=40"}


class PlaneCheck(ProgramTest):
    def stresses(self, specimen: int) -> list[list[float]]:
        rows = [row for row in self.table("curves") if row["specimen"] == str(specimen)]
        return [[float(row[name]) for name in STRESSES] for row in rows]

    def test_the_differences_are_those_of_separate_runs(self) -> None:
        printed = self.run_case(SHEAR, "--check-planes").stdout
        rows, worst = self.table("plane_check"), self.record()["plane_check"]
        own = [self.stresses(0), self.stresses(1)]
        peaks = self.column("summary", "stage_peak_q")
        self.assertRegex(printed, "four times the planes: stress differs by .* %.*\n.*turned set")
        self.assertNotRegex(printed, "rings|strain by")
        for repeat, change in REPEATS.items():
            self.run_case(SHEAR, "--set", change)
            found = [row for row in rows if row["repeat"] == repeat]
            distances = []
            for i, peak in enumerate(self.column("summary", "stage_peak_q")):
                size = max(math.hypot(*stress) for stress in own[i])
                distances.append(max(map(math.dist, own[i], self.stresses(i))) / size)
                self.assertAlmostEqual(float(found[i]["stress_difference"]), distances[i])
                self.assertAlmostEqual(float(found[i]["peak_difference"]), abs(peak / peaks[i] - 1))
            self.assertGreater(min(distances), 1e-3)
            self.assertAlmostEqual(worst[repeat]["stress_difference"], max(distances))
            self.assertEqual(worst[repeat]["stress_specimen"], distances.index(max(distances)))

    def test_it_changes_no_other_table_and_is_remembered_by_a_finished_run(self) -> None:
        self.run_case(SHEAR)
        plain = results(self.out)
        self.run_case(SHEAR, "--check-planes", "--resume", status=2)
        first = self.run_case(SHEAR, "--check-planes").stdout
        self.assertLess(plain.items(), results(self.out).items())
        again = self.run_case(SHEAR, "--check-planes", "--resume").stdout
        self.assertEqual(again.splitlines()[-3:], first.splitlines()[-3:])

    def test_under_stress_control_on_rings_it_gives_the_strain_and_names_the_rings(self) -> None:
        triaxial = "stage={test='triaxial', until={q=100}, rows=4}"
        changes = ["--set", triaxial, "material.cement=0", "output.report=true", "output.frames=0"]
        printed = self.run_case(SHEAR, "--check-planes", *changes).stdout
        self.assertRegex(printed, "turned set of planes: strain differs by .* %.*summed by rings")
        self.assertIn("summed by rings", (self.out / "report.html").read_text(encoding="utf-8"))
        self.assertEqual([r["off_rings"] for r in self.record()["plane_check"].values()], [0, 1])

    def test_a_case_that_cannot_be_checked_says_so(self) -> None:
        done = self.run_case(
            SHEAR, "--check-planes", "--set", "material.orientations=3e4", status=2
        )
        self.assertIn("the limit is 100000", done.stderr)
        self.assertIn("no planes were checked", self.run_case(CAM_CLAY, "--check-planes").stderr)
        self.assertNotIn("plane_check", self.record())
