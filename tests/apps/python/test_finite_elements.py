"""The examples that put clayplane inside scikit-fem, Kratos and OpenGeoSys."""

import embankment
import footing
import kratos_triaxial
import KratosMultiphysics as Kratos
import numpy as np
import one_element
import opengeosys
import opengeosys_element
import pytest
from numpy.testing import assert_allclose

import clayplane


@pytest.fixture(params=["cam_clay", "ariake"])
def clay(request):
    return request.getfixturevalue(request.param)


PRESETS = {
    "multiplane": "ariake",
    "double_surface": "black",
    "bounding_surface": "boston_blue",
    "coupled_anisotropy": "kaolin",
}


@pytest.fixture(params=["cam_clay", *PRESETS])
def any_clay(request, cam_clay):
    if request.param == "cam_clay":
        return cam_clay
    return clayplane.Material(request.param, preset=PRESETS[request.param])


def assert_close_along_the_path(host, laboratory, error):
    assert_allclose(host, laboratory, rtol=0, atol=error * np.abs(laboratory).max())


@pytest.fixture(scope="module")
def loadings():
    return {name: footing.load(clay, cells=4, steps=10) for name, clay in footing.CLAYS.items()}


def test_one_scikit_fem_element_matches_the_laboratory(clay):
    assert_allclose(one_element.by_finite_element(clay), one_element.by_laboratory(clay), rtol=1e-3)


def test_one_kratos_element_matches_the_laboratory(clay):
    assert_allclose(
        kratos_triaxial.by_kratos(clay), kratos_triaxial.by_laboratory(clay), rtol=1e-3, atol=1e-3
    )


@pytest.mark.parametrize("test", kratos_triaxial.STAGES)
def test_the_udsm_in_kratos_matches_the_laboratory(any_clay, test):
    kratos = kratos_triaxial.by_kratos(any_clay, test, "udsm")
    assert_close_along_the_path(kratos, kratos_triaxial.by_laboratory(any_clay, test), 5e-4)


@pytest.mark.parametrize("drainage", ["drained", "undrained"])
def test_one_opengeosys_element_matches_the_laboratory(any_clay, drainage):
    host = opengeosys_element.by_opengeosys(any_clay, drainage)
    assert_close_along_the_path(host, opengeosys_element.by_laboratory(any_clay, drainage), 5e-4)


def test_cement_lessens_the_settlement_of_the_embankment(tmp_path):
    problems = {c: embankment.ariake_embankment(c, planes=64, cell=4, steps=5) for c in (0, 9)}
    solutions = {str(cement): opengeosys.solve(problem) for cement, problem in problems.items()}
    untreated, treated = map(embankment.settlement, solutions.values())
    assert 0 < treated[-1] < 0.6 * untreated[-1]
    for solution in solutions.values():
        pressure = embankment.excess_pressure(solution)
        assert 10 < pressure.max() < 40
        assert abs(pressure[-1]) < 0.02 * pressure.max()
    embankment.draw(problems[0].times, solutions, str(tmp_path / "embankment.png"))
    assert (tmp_path / "embankment.png").stat().st_size > 20_000


def test_the_embankment_settles_as_on_the_cam_clay_of_opengeosys():
    problems = embankment.cam_clay_embankments(cell=4).values()
    ours, theirs = (embankment.settlement(opengeosys.solve(problem)) for problem in problems)
    assert_close_along_the_path(ours, theirs, 0.02)


@pytest.mark.parametrize("interface", ["umat", "udsm"])
def test_kratos_has_the_shear_order_that_bears_its_name(ariake, interface):
    gradient = np.array([[-10, 4, 9], [0, 2, -5], [0, 0, 3]]) * 1e-3
    model = Kratos.Model()
    part = kratos_triaxial.make_cube(model, ariake, interface)
    strategy = kratos_triaxial.make_strategy(part)
    part.CloneTimeStep(1)
    for node in part.Nodes:
        moved = gradient @ [node.X0, node.Y0, node.Z0]
        for variable, value in zip(kratos_triaxial.DISPLACEMENTS, moved, strict=True):
            node.Fix(variable)
            node.SetSolutionStepValue(variable, value)
    xx, yy, zz, xy, yz, xz = kratos_triaxial.solve_step(part, strategy, 1)

    batch = clayplane.Batch(ariake, p=kratos_triaxial.PRESSURE)
    batch.update(-gradient[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]])
    assert_allclose([xx, yy, zz, xy, xz, yz], batch.stress[0], rtol=1e-8)


@pytest.mark.parametrize("name", footing.CLAYS)
def test_the_footing_converges_in_every_step(loadings, name):
    assert len(loadings[name].residuals) == 10
    assert (np.diff(loadings[name].pressure) > 0).all()


def test_with_cam_clay_it_converges_nearly_quadratically(loadings):
    orders = [np.log(r[-1]) / np.log(r[-2]) for r in loadings["Cam-clay"].residuals]
    assert np.median(orders) > 1.7


def test_with_planes_each_iteration_gains_two_digits(loadings):
    # Their tangent is that of a single substep, within about 1 %.
    gains = [r[-2] / r[-1] for r in loadings["Multi-plane"].residuals]
    assert np.median(gains) > 100


def test_the_footing_on_cemented_clay_does_not_depend_on_the_planes():
    coarse, fine = (
        footing.load(
            footing.CEMENTED.replace(orientations=planes),
            cells=4,
            steps=10,
            settlement=footing.CEMENTED_SETTLEMENT,
        )
        for planes in (256, 1024)
    )
    assert coarse.pressure[-1] == pytest.approx(fine.pressure[-1], rel=0.02)


def test_the_continuum_tangent_reaches_the_same_load_in_more_iterations(loadings):
    consistent = loadings["Cam-clay"]
    continuum = footing.load(footing.CLAYS["Cam-clay"], cells=4, steps=10, tangent="continuum")
    assert continuum.pressure[-1] == pytest.approx(consistent.pressure[-1], rel=1e-3)
    assert sum(map(len, continuum.residuals)) > 1.5 * sum(map(len, consistent.residuals))


def test_the_rose_shows_the_point_under_the_edge(loadings, tmp_path):
    clay, loading = footing.CLAYS["Multi-plane"], loadings["Multi-plane"]
    point = clayplane.Batch(clay, **loading.edge_start)
    for strain in loading.edge_strains:
        point.update(strain)
        point.commit()
    end = footing.replay_edge(clay, loading).roses.where(moment="end", angle=0)
    assert end["normal_stress"][0] == pytest.approx(point.stress[0, 0], rel=1e-3)
    footing.draw(loadings, str(tmp_path / "footing.png"))
    assert (tmp_path / "footing.png").stat().st_size > 20_000
