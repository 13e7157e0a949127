import copy
import pickle
import tracemalloc
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from clayplane import Batch, Control, Material, Status, _core, models

UNDRAINED = np.array([1, -0.5, -0.5, 0, 0, 0])
OBLIQUE = np.array([10, -2, -3, -4, -5, -6]) * 1e-4


def each(batch, increment):
    return np.tile(increment, (len(batch), 1))


def test_cam_clay_follows_its_closed_form(cam_clay):
    batch = Batch(cam_clay, 3, p=200)
    assert batch.update(np.outer([0.001, 0.01, 0.1], UNDRAINED)) == 0
    stress = batch.stress
    assert_allclose(stress[:, :3].mean(axis=1), [199.243210, 163.912690, 115.003403], rtol=1e-4)
    assert_allclose(stress[:, 0] - stress[:, 2], [13.732111, 87.104578, 114.836347], rtol=1e-4)


def test_an_update_is_a_trial_until_it_is_committed(cam_clay):
    batch = Batch(cam_clay, 2, p=200)
    start = batch.stress
    batch.update(each(batch, OBLIQUE))
    first = batch.stress
    batch.update(each(batch, OBLIQUE))
    assert_array_equal(batch.stress, first)
    batch.revert()
    assert_array_equal(batch.stress, start)
    batch.update(each(batch, OBLIQUE))
    batch.commit()
    batch.update(each(batch, OBLIQUE))
    assert (batch.stress[:, 0] > first[:, 0]).all()
    assert_array_equal(start[:, 0], 200)
    with pytest.raises(ValueError, match="read-only"):
        batch.stress[0, 0] = 1


@pytest.mark.parametrize(("tolerance", "within"), [(1e-5, 1e-2), (1e-9, 1e-3)])
def test_the_tangent_is_the_derivative_of_the_update(ariake, tolerance, within):
    nudged = OBLIQUE + 1e-8 * np.vstack([np.zeros(6), np.eye(6), -np.eye(6)])
    batch = Batch(ariake, 13, sigma_11=200, k0=0.7, tolerance=tolerance)
    batch.update(nudged)
    differences = (batch.stress[1:7] - batch.stress[7:]).T / 2e-8
    assert_allclose(batch.tangent[0], differences, atol=within * differences.max())
    assert not np.allclose(differences, differences.T, atol=1e-2 * differences.max())
    assert batch.get_tangent("elastic")[0, 0, 0] > 1.5 * batch.get_tangent("continuum")[0, 0, 0]


def test_parameters_and_initial_states_may_differ_from_point_to_point(cam_clay):
    kappa, p, ocr = np.array([0.02, 0.03, 0.05]), np.array([100, 200, 300]), [1, 2, 4]
    together = Batch(cam_clay.replace(kappa=kappa), p=p, ocr=ocr, void_ratio=1.2)
    assert_allclose(together.variable("pc"), [100, 400, 1200])
    together.update(each(together, OBLIQUE))
    for i in range(3):
        alone = Batch(cam_clay.replace(kappa=kappa[i]), p=p[i], ocr=ocr[i], void_ratio=1.2)
        alone.update(OBLIQUE)
        assert_allclose(alone.stress[0], together.stress[i], rtol=1e-12)


def test_choices_and_directions_may_be_arrays_too():
    beddings = [[1, 0, 0], [0, 1, 0], [1, 0, 0]]
    couplings = ["logarithmic", "logarithmic", "linear"]
    clay = Material("coupled_anisotropy", "kaolin", bedding=beddings, coupling=couplings)
    assert clay.size == 3
    assert list(clay.parameters["coupling"]) == couplings
    stiffness = Batch(clay, p=60).tangent
    assert stiffness[0, 0, 0] == pytest.approx(stiffness[1, 1, 1])
    assert stiffness[0, 0, 0] != pytest.approx(stiffness[1, 0, 0])
    assert Material("coupled_anisotropy", "kaolin", bedding=(0, 1, 0)).size == 1


def test_a_material_shows_its_parameters_and_can_be_written_again(cam_clay):
    assert cam_clay.parameters == {"lambda": 0.2, "kappa": 0.04, "M": 1, "nu": 0.3, "e0": 1}
    assert Material("cam_clay", **cam_clay.parameters).parameters == cam_clay.parameters
    assert eval(repr(cam_clay)).parameters == cam_clay.parameters
    assert pickle.loads(pickle.dumps(cam_clay.replace(M=[1, 2]))).size == 2
    assert cam_clay.model in models()


def test_mixed_control_holds_the_cell_pressure(cam_clay):
    batch = Batch(cam_clay, 2, p=200)
    drained = Control.components([True] * 3 + [False] * 3)
    assert batch.update([[100, 0, 0, 0, 0, 0], [310, 0, 0, 0, 0, 0]], drained) == 1
    assert_allclose(batch.stress[:, :3], [[300, 200, 200], [200, 200, 200]])
    assert batch.strain_increment[0, 0] > 0.01
    assert list(batch.status) == [Status.ok, Status.beyond_failure]


def test_a_nan_fails_only_its_own_point(cam_clay):
    batch = Batch(cam_clay, 17, p=200)
    increments = each(batch, OBLIQUE)
    increments[5, 2] = np.nan
    assert batch.update(increments) == 1
    assert np.flatnonzero(batch.status).tolist() == [5]
    assert "NaN" in Status(batch.status[5]).reason
    assert_array_equal(batch.stress[5], [200, 200, 200, 0, 0, 0])


def test_the_statuses_are_the_librarys():
    names = [_core.status_name(number) for number in range(len(Status) + 1)]
    assert names == [status.name for status in Status] + ["unknown"]


@pytest.mark.parametrize(
    "convert",
    [
        np.asfortranarray,
        np.ndarray.tolist,
        np.float32,
        lambda a: a.astype(">f8"),
        lambda a: a[::-1],
    ],
)
def test_any_layout_of_the_increments_is_read_right(cam_clay, convert):
    batch = Batch(cam_clay, 6, p=200)
    increments = each(batch, np.array([8, -2, -3, 4, 5, 6]) / 8192)
    batch.update(increments)
    expected = batch.stress
    batch.update(convert(increments))
    assert_array_equal(batch.stress, expected)


def test_arrays_go_in_and_out_without_a_copy(cam_clay):
    batch = Batch(cam_clay, 10_000, p=200)
    increments, out = each(batch, OBLIQUE), np.empty((10_000, 6))
    increments.flags.writeable = False
    tracemalloc.start()
    batch.update(increments)
    returned = batch.get_stress(out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < out.nbytes / 20
    assert returned is out
    assert_array_equal(out, batch.stress)


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        (lambda clay: Material("camclay"), "cam_clay"),
        (lambda clay: Material("multiplane", preset="ariak"), "ariake"),
        (lambda clay: clay.replace(kapa=0.1), "kappa"),
        (lambda clay: clay.replace(kappa=0.2), "kappa"),
        (lambda clay: clay.replace(M="1"), "M must be a number"),
        (lambda clay: clay.replace(M=None), "M must hold real numbers, not None"),
        (lambda clay: clay.replace(M=True), "M must hold real numbers"),
        (lambda clay: clay.replace(M=[]), r"M has shape \(0,\)"),
        (lambda clay: clay.replace(M=[1, np.nan]), "point 1: M is NaN"),
        (lambda clay: clay.replace(M=[1, 2], nu=[0.1] * 3), "M has 2, nu has 3"),
        (lambda clay: clay.replace(lambda_=1, **{"lambda": 1}), "lambda is given twice"),
        (lambda clay: Batch(clay, 3), "none was given"),
        (lambda clay: Batch(clay, 3, p=1, k0=1), "not p with k0"),
        (lambda clay: Batch(clay, 3, p=[1, 2]), "p has values for 2 points but size is 3"),
        (lambda clay: Batch(clay, 3, p=[1, -1, 1]), "point 1"),
        (lambda clay: Batch(clay, 3, p=300, pc=200), "pc"),
        (lambda clay: Batch(clay, 3, p=200, pc=np.nan), "pc"),
        (lambda clay: Batch(clay, 3, stress=[1, 1, 1]), r"stress has shape \(3,\)"),
        (lambda clay: Batch(clay, 0, p=1), "at least one point"),
        (lambda clay: Batch(clay, -1, p=1), "size is -1"),
        (lambda clay: Batch(clay, 2.5, p=1), "size is 2.5"),
        (lambda clay: Batch(clay, 10**14, p=1), "GB"),
        (lambda clay: Batch(clay, 1, p=1, tolerance=0), "tolerance"),
        (lambda clay: Batch(clay, 1, p=1, threads=-1), "threads"),
        (lambda clay: Batch(clay, 1, p=1, isa="avx3"), "avx"),
        (lambda clay: Batch(clay, 3, p=1).update(np.zeros((6, 3))), r"must have shape \(3, 6\)"),
        (lambda clay: Batch(clay, 1, p=1).update(np.zeros(6, complex)), "real numbers"),
        (lambda clay: Batch(clay, 2, p=1).update([[0] * 6, [0]]), "unequal length"),
        (lambda clay: Batch(clay, 1, p=1).get_tangent("secant"), "secant"),
        (lambda clay: Batch(clay, 1, p=1).get_stress(np.zeros((1, 6), "f4")), "float64"),
        (lambda clay: Batch(clay, 1, p=1).variable("p_c"), "pc"),
        (lambda clay: Control.components([True] * 5), "six booleans"),
        (lambda clay: Batch.load(__file__), "test_batch.py"),
    ],
)
def test_bad_input_raises_value_error_with_the_cause(cam_clay, action, cause):
    with pytest.raises(ValueError, match=cause):
        action(cam_clay)


def test_a_saved_or_pickled_batch_goes_on_with_the_same_bits(ariake, tmp_path):
    batch = Batch(ariake.replace(cement=[0, 9]), p=200, tolerance=1e-4)
    batch.update(each(batch, 5 * OBLIQUE))
    batch.commit()
    batch.save(tmp_path / "state")
    copies = [Batch.load(tmp_path / "state"), pickle.loads(pickle.dumps(batch)), copy.copy(batch)]
    for one in [batch, *copies]:
        one.update(each(batch, -OBLIQUE))
        assert_array_equal(one.stress, batch.stress)


def test_threads_that_share_a_batch_take_turns(cam_clay):
    shared, alone = Batch(cam_clay, 5000, p=200), Batch(cam_clay, 5000, p=200)
    increments = [each(shared, size * OBLIQUE) for size in (1, 2, 3)]
    possible = []
    for increment in increments:
        alone.update(increment)
        possible.append(alone.stress)

    def work(turn):
        shared.update(increments[turn % 3])
        return shared.stress

    with ThreadPoolExecutor(4) as pool:
        for stress in pool.map(work, range(60)):
            assert any(np.array_equal(stress, whole) for whole in possible)


def test_bedding_may_be_an_angle():
    def normal(bedding):
        return Material("coupled_anisotropy", "kaolin", bedding=bedding).parameters["bedding"]

    assert_allclose(normal(30), [np.sqrt(0.75), 0.5, 0], atol=1e-12)
    assert_array_equal(normal([[0], [45], [90]]), [0, 45, 90])
    assert Material("coupled_anisotropy", "kaolin", bedding=[0, 30, 60, 90]).size == 4


def test_a_result_in_doubt_gives_one_warning():
    def warnings_of(**parameters):
        clay = Material("multiplane", "ariake", cement=18, orientations=64, **parameters)
        batch = Batch(clay, 2, p=200)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            for _ in range(10):
                batch.update(np.outer([0, 0.01], UNDRAINED))
                batch.commit()
        return caught

    assert warnings_of() == []
    (warning,) = warnings_of(damage_limit=np.inf)
    assert warning.category is RuntimeWarning
    assert warning.filename == __file__
    assert str(warning.message).startswith("point 1: ")
