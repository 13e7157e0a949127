"""What becomes of the files that are in the folder of the results already."""
# ruff: noqa: PT009  (unittest, so that these need no package)

import json
import os
import shutil
import signal
from pathlib import Path

from support import CAM_CLAY, MANY, ROOT, ProgramTest, results

FIT = ["fit", ROOT / "examples/fit/cement_laws.toml", "-o", "case-results"]
RELEASE_1_0 = Path(__file__).parent / "release_1_0"


class Folder(ProgramTest):
    def put(self, files: dict[str, str]) -> None:
        for name, text in files.items():
            (self.out / name).parent.mkdir(exist_ok=True, parents=True)
            (self.out / name).write_text(text)

    def kept(self) -> dict[str, str]:
        files = self.out.rglob("*.kept-*")
        return {file.relative_to(self.out).as_posix(): file.read_text() for file in files}

    def test_a_users_own_files_are_kept_under_other_names(self) -> None:
        self.put({"summary.csv": "a", "summary.kept-1.csv": "b", "report.html": "c"})
        self.put({"run.json": '{"files": ["d.csv"]}', "d.csv": "d", "figures/curves.svg": "e"})
        told = self.run_case(CAM_CLAY, "--quiet").stderr
        expected = {
            "summary.kept-2.csv": "a",
            "report.kept-1.html": "c",
            "run.kept-1.json": '{"files": ["d.csv"]}',
            "figures/curves.kept-1.svg": "e",
        }
        for name in expected:
            self.assertIn(Path(name).name, told)
        self.assertEqual(self.table("summary")[0]["status"], "ok")
        self.assertEqual(self.run_case(CAM_CLAY, "--set", "initial.p=100").stderr, "")
        self.assertEqual(self.kept(), expected | {"summary.kept-1.csv": "b"})
        self.assertTrue((self.out / "d.csv").exists())

    def test_so_is_a_file_where_a_folder_goes_and_a_folder_where_a_file_goes(self) -> None:
        self.put({"figures": "a", "curves.csv/mine": "b"})
        self.run_case(CAM_CLAY)
        self.assertEqual((self.out / "figures.kept-1").read_text(), "a")
        self.assertEqual((self.out / "curves.kept-1.csv/mine").read_text(), "b")

    def test_results_that_were_edited_are_neither_replaced_nor_removed(self) -> None:
        self.run_case(CAM_CLAY)
        self.put({"summary.csv": "a", "curves.csv": "b"})
        self.run_case(CAM_CLAY, "--set", "output.curves=none")
        self.assertEqual(self.kept(), {"summary.kept-1.csv": "a"})
        self.assertEqual((self.out / "curves.csv").read_text(), "b")

    def test_resume_repeats_a_run_whose_files_are_empty_or_short(self) -> None:
        self.run_case(CAM_CLAY)
        expected = results(self.out)
        for name, size in [("summary.csv", 0), ("curves.csv", 500), ("report.html", 9)]:
            os.truncate(self.out / name, size)
            self.assertIn(name, self.run_case(CAM_CLAY, "--resume").stderr)
            self.assert_same_results(expected)
        os.truncate(self.out / "run.json", 0)
        self.assertIn("Ran 1 specimen", self.run_case(CAM_CLAY, "--resume").stdout)
        self.assert_same_results(expected)

    def test_a_fit_replaces_its_own_files_and_keeps_all_others(self) -> None:
        self.put({"material.toml": "a"})
        self.assertIn("material.kept-1.toml", self.call(*FIT).stderr)
        record = json.loads((self.out / "fit.json").read_text())
        record["files"].append("figures/stale.svg")
        self.put({"fit.json": json.dumps(record), "figures/stale.svg": "b"})
        self.assertNotIn("kept", self.call(*FIT).stderr)
        self.assertEqual(self.kept(), {"material.kept-1.toml": "a"})
        self.assertFalse((self.out / "figures/stale.svg").exists())

    def test_a_run_and_a_fit_lose_none_of_each_others_files(self) -> None:
        self.run_case(CAM_CLAY)
        for command in (FIT, ["run", "case.toml"]):
            before = set(results(self.out).values())
            self.assertIn("report.kept", self.call(*command).stderr)
            self.assertLessEqual(before, set(results(self.out).values()))

    def test_a_fit_respects_the_lock_of_a_run_and_leaves_it_to_be_resumed(self) -> None:
        self.write(MANY)
        process = self.start("--threads", "1")
        process.send_signal(signal.SIGSTOP)
        self.assertIn("another run", self.call(*FIT, status=2).stderr)
        process.kill()
        process.wait()
        unfinished = results(self.out / "clayplane-unfinished")
        self.call(*FIT)
        self.assertEqual(results(self.out / "clayplane-unfinished"), unfinished)

    def test_results_of_release_1_0_are_known_as_ours_and_keep_their_columns(self) -> None:
        shutil.copytree(RELEASE_1_0 / "finished", self.out)
        old = self.table("summary")
        run = ["run", RELEASE_1_0 / "case.toml", "-o", self.out]
        self.assertEqual(self.call(*run, "--set", "output.curves=none").stderr, "")
        self.assertEqual(list(results(self.out)), ["summary.csv"])
        self.assertEqual(list(self.table("summary")[0])[: len(old[0])], list(old[0]))
        for row, q in zip(old, self.column("summary", "q"), strict=True):
            self.assertAlmostEqual(q / float(row["q"]), 1, places=3)

    def test_runs_of_release_1_0_are_not_resumed_and_not_touched(self) -> None:
        for name in ("finished", "unfinished"):
            copy = shutil.copytree(RELEASE_1_0 / name, self.folder / name)
            done = self.call("run", RELEASE_1_0 / "case.toml", "-o", copy, "--resume", status=2)
            self.assertIn("is one of clayplane 1.0", done.stderr)
            self.assertEqual(results(copy), results(RELEASE_1_0 / name))
