"""However a run is stopped, --resume gives the bytes of an unbroken one."""
# ruff: noqa: PT009  (unittest, so that these need no package)

import os
import resource
import signal

from support import CAM_CLAY, MANY, ProgramTest, results


def disk_of(size):
    """Makes a write fail, as on a full disk, once a file has this size."""
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}


class Resume(ProgramTest):
    def unbroken(self, case, *arguments):
        self.run_case(case, "-o", "unbroken", *arguments, status=1)
        return results(self.folder / "unbroken")

    def assert_resumes(self, expected, *arguments):
        journal = (self.out / "clayplane-unfinished/journal").read_text()
        finished = int(journal[: journal.rindex("\n")].splitlines()[-1].split()[0])
        self.call("run", "case.toml", "--resume", *arguments, status=1)
        self.assertEqual(self.record()["resumed_specimens"], finished)
        self.assert_same_results(expected)

    def test_after_ctrl_c_and_then_a_kill(self):
        expected = self.unbroken(MANY)
        process = self.start("--threads", "1")
        process.send_signal(signal.SIGINT)
        self.assertIn("--resume", process.communicate()[1])
        self.assertEqual(process.returncode, 130)
        process = self.start("--threads", "1", "--resume")
        process.kill()
        self.assertEqual(process.wait(), -signal.SIGKILL)
        self.assert_resumes(expected, "--threads", "2")

    def test_after_a_full_disk_that_left_the_old_results(self):
        self.run_case(CAM_CLAY)
        old = results(self.out)
        expected = self.unbroken(MANY)
        message = self.call("run", "case.toml", status=3, **disk_of(3_000_000)).stderr
        self.assertRegex(message, "cannot write .*--resume")
        self.assertEqual({name: (self.out / name).read_bytes() for name in old}, old)
        self.assert_resumes(expected)

    def test_with_hdf5_also_if_the_disk_fills_at_the_very_end(self):
        hdf5 = ["--set", "output.curves=hdf5", "output.report=false"]
        expected = self.unbroken(MANY, *hdf5)
        self.call("run", "case.toml", *hdf5, status=3, **disk_of(3_000_000))
        self.assert_resumes(expected, *hdf5)
        # A few rows take less room than the HDF5 file that holds them.
        self.run_case(CAM_CLAY, *hdf5, "output.details=0")
        expected = results(self.out)
        again = ["run", "case.toml", *hdf5, "output.details=0"]
        self.assertIn("curves.h5", self.call(*again, status=3, **disk_of(4000)).stderr)
        self.call(*again, "--resume")
        self.assert_same_results(expected)

    def test_a_journal_that_is_ahead_of_its_files_is_not_believed(self):
        expected = self.unbroken(MANY)
        self.call("run", "case.toml", status=3, **disk_of(6_000_000))
        os.truncate(self.out / "clayplane-unfinished/curves.csv", 3_000_000)
        with open(self.out / "clayplane-unfinished/journal", "a") as journal:
            journal.write("5999 1")
        self.call("run", "case.toml", "--resume", status=1)
        self.assertGreater(self.record()["resumed_specimens"], 0)
        self.assert_same_results(expected)

    def test_a_changed_journal_or_checkpoint_is_not_believed(self) -> None:
        bare = ["--set", "output.report=false", "vary.samples=300"]
        expected = self.unbroken(MANY.replace("mean = 4", "mean = 2"), *bare)
        run = ["run", "case.toml", *bare]
        self.call(*run, status=3, **disk_of(800_000))
        checkpoint = self.out / "clayplane-unfinished/checkpoint.bin"
        stored = checkpoint.read_bytes()
        checkpoint.write_bytes(bytes(len(stored)))
        self.assertIn("is damaged", self.call(*run, "--resume", status=2).stderr)
        checkpoint.write_bytes(stored)
        journal = self.out / "clayplane-unfinished/journal"
        *earlier, last = journal.read_text().splitlines()
        done, rest = last.split(" ", 1)
        journal.write_text("\n".join([*earlier, f"{int(done) + 1} {rest}", ""]))
        self.call(*run, "--resume", status=1)
        self.assert_same_results(expected)

    def test_after_a_kill_while_the_files_were_being_moved(self):
        self.run_case(CAM_CLAY)
        expected = results(self.out)
        (self.out / "clayplane-unfinished").mkdir()
        for name in ("summary.csv", "run.json"):
            (self.out / name).rename(self.out / "clayplane-unfinished" / name)
        self.assertIn("Nothing was left", self.call("run", "case.toml", "--resume").stdout)
        self.assert_same_results(expected)

    def test_another_case_or_input_file_is_not_resumed(self):
        self.write(CAM_CLAY[: CAM_CLAY.index("[initial]")], "clay.toml")
        case = 'material.file = "clay.toml"\n' + MANY[MANY.index("[initial]") :]
        self.run_case(case, status=3, **disk_of(3_000_000))
        kept = results(self.out)
        self.call("run", "case.toml", "--resume", "--set", "vary.seed=1", status=2)
        self.write(CAM_CLAY.replace("nu = 0.3", "nu = 0.2"), "clay.toml")
        self.assertIn("cannot resume", self.call("run", "case.toml", "--resume", status=2).stderr)
        self.assert_same_results(kept)

    def test_with_nothing_to_resume_it_starts_and_with_all_done_it_stops(self):
        self.run_case(CAM_CLAY, "--resume")
        record = self.record()
        self.assertIn("Nothing was left", self.run_case(CAM_CLAY, "--resume").stdout)
        self.assertEqual(self.record(), record)

    def test_two_runs_do_not_share_a_folder(self):
        self.write(MANY)
        self.start("--threads", "1").send_signal(signal.SIGSTOP)
        self.assertIn("another run", self.call("run", "case.toml", status=2).stderr)
