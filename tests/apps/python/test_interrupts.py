"""Each job here would take minutes. The thread that interrupts it runs only if the GIL is free."""

import os
import signal
import threading

import numpy as np
import pytest

import clayplane


@pytest.fixture
def interrupted():
    def run(job):
        timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
        timer.start()
        try:
            with pytest.raises(KeyboardInterrupt):
                job()
        finally:
            timer.cancel()

    # A shell starts background jobs with SIGINT ignored.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield run
    signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize("backend", ["tbb", "openmp"])
def test_an_update_stops_and_drops_its_trial(ariake, interrupted, backend):
    batch = clayplane.Batch(ariake, 10_000, p=200, tolerance=1e-7, backend=backend)
    start = batch.stress
    increments = np.tile([0.1, -0.05, -0.05, 0.02, 0, 0], (len(batch), 1))
    interrupted(lambda: batch.update(increments))
    batch.commit()
    np.testing.assert_array_equal(batch.stress, start)
    assert batch.update(np.zeros_like(increments)) == 0


def test_a_run_stops(case, interrupted, tmp_path):
    case["vary"] = {"initial.p": {"from": 50, "to": 400, "count": 50_000}}
    case["output"] = {"curves": "none"}
    interrupted(lambda: clayplane.run(case, output=tmp_path))
    assert not (tmp_path / "report.html").exists()
