"""Ranks on this machine, over shared memory, give the bytes of one process."""
# ruff: noqa: PT009  (unittest, so that these need no package)

import os
import signal
from pathlib import Path

from support import CAM_CLAY, MANY, ProgramTest, results

OPEN_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "ASAN_OPTIONS": "detect_leaks=0",  # the library keeps memory to the end
}


def ranks(count):
    launcher = [os.environ["CLAYPLANE_MPIEXEC"], "-n", str(count)]
    return {"launcher": launcher, "env": os.environ | OPEN_MPI}


def children(process):
    lists = Path(f"/proc/{process.pid}/task").glob("*/children")
    return sorted(int(child) for path in lists for child in path.read_text().split())


class Ranks(ProgramTest):
    def alone(self, case, status):
        self.run_case(case, "-o", "alone", status=status)
        return results(self.folder / "alone")

    def test_two_and_three_ranks(self):
        expected = self.alone(MANY, 1)
        for count in (2, 3):
            printed = self.call("run", "case.toml", status=1, **ranks(count)).stdout
            self.assertEqual(printed.count("report.html"), 1)
            self.assertEqual(self.record()["ranks"], count)
            self.assert_same_results(expected)

    def test_more_ranks_than_specimens(self):
        case = CAM_CLAY + '[vary]\n"initial.ocr" = [1, 4]'
        expected = self.alone(case, 0)
        self.call("run", "case.toml", **ranks(3))
        self.assert_same_results(expected)

    def test_a_run_that_lost_a_rank_ends_and_is_resumed_with_fewer(self):
        expected = self.alone(MANY, 1)
        launcher = self.start(**ranks(3))
        os.kill(children(launcher)[-1], signal.SIGKILL)
        self.assertNotEqual(launcher.wait(), 0)
        self.call("run", "case.toml", "--resume", status=1, **ranks(2))
        self.assertTrue(0 < self.record()["resumed_specimens"] < 6000)
        self.assert_same_results(expected)

    def test_bad_input_is_reported_once(self):
        done = self.run_case(CAM_CLAY.replace("lambda", "lamda"), status=2, **ranks(2))
        self.assertEqual(done.stderr.count("case.toml:3: "), 1)
        self.assertFalse(self.out.exists())
