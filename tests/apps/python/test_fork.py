"""A forked worker inherits thread pools whose threads do not exist in it."""

import multiprocessing

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import clayplane


def sheared(backend, points, planes):
    clay = clayplane.Material("multiplane", preset="ariake", orientations=planes)
    batch = clayplane.Batch(clay, points, p=200, threads=2, backend=backend)
    batch.update(np.tile([1e-3, -5e-4, -5e-4, 0, 0, 0], (points, 1)))
    return batch.stress


@pytest.mark.parametrize("backend", ["tbb", "openmp"])
@pytest.mark.parametrize(("points", "planes"), [(200, 64), (1, 2048)])
def test_a_forked_worker_gets_the_stresses_of_its_parent(backend, points, planes):
    expected = sheared(backend, points, planes)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        found = pool.apply_async(sheared, (backend, points, planes)).get(timeout=60)
    assert_array_equal(found, expected)
