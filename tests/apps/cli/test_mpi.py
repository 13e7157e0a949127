"""Ranks on this machine, over shared memory, give the bytes of one process.

The program's sends are all synchronous, so none of this rests on the library's buffers.
"""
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
    # The library keeps memory to the end, and one test preloads another.
    "ASAN_OPTIONS": "detect_leaks=0:verify_asan_link_order=0",
}


def ranks(count, *options):
    launcher = [os.environ["CLAYPLANE_MPIEXEC"], "-n", str(count), *options]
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

    def test_a_library_that_allows_no_threads_is_refused(self):
        preload = "LD_PRELOAD=" + os.environ["CLAYPLANE_SINGLE_THREADED_MPI"]
        done = self.run_case(CAM_CLAY, status=3, **ranks(2, "env", preload))
        self.assertIn("MPI_THREAD_FUNNELED", done.stderr)
        self.assertFalse(self.out.exists())

    def test_a_rank_bound_to_fewer_cores_than_threads_says_so(self):
        cores = os.sched_getaffinity(0)
        bound = ranks(2, "--bind-to", "none", "taskset", "-c", str(min(cores)))
        self.assertIn("--bind-to none", self.run_case(CAM_CLAY, "--threads", "2", **bound).stderr)
        free = ranks(2, "--bind-to", "none")
        self.assertEqual(self.run_case(CAM_CLAY, "--threads", str(len(cores)), **free).stderr, "")

    def test_a_build_without_mpi_runs_alone_and_refuses_to_be_one_of_several(self):
        for launched, status in [
            ({"PMIX_RANK": "0"}, 0),
            ({"PMIX_RANK": "0", "SLURM_STEP_NUM_TASKS": "1"}, 0),
            ({"PMIX_RANK": "0", "SLURM_STEP_NUM_TASKS": "2"}, 2),
            ({"PMIX_RANK": "1"}, 2),
            ({"OMPI_COMM_WORLD_SIZE": "2"}, 2),
        ]:
            with self.subTest(launched):
                program = os.environ["CLAYPLANE_WITHOUT_MPI"]
                done = self.run_case(
                    CAM_CLAY, status=status, program=program, env=os.environ | launched
                )
                self.assertEqual("without MPI" in done.stderr, status == 2)
