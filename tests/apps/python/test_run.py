import csv
import os
import pickle
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import clayplane

EXAMPLES = Path(__file__).parents[3] / "examples"


def command(*arguments):
    program = Path(sysconfig.get_path("scripts"), "clayplane")
    return subprocess.run([program, *arguments], capture_output=True, text=True, check=False)


def test_a_dict_gives_the_reference_values(case):
    case["material"]["damage"] = "local"  # the law of the reference values
    result = clayplane.run(case)
    assert result.failed == 0
    assert list(result.summary["status"]) == ["ok", "ok"]
    assert_allclose(result.summary["peak_q"][1], 281.11, rtol=2e-3)
    plain = result.curves.where(specimen=result.summary["specimen"][0])
    assert plain.rows == 31
    assert_allclose([plain["p"][-1], plain["q"][-1]], [67.386, 101.53], rtol=2e-3)


def test_the_command_writes_what_run_returns(tmp_path):
    case = EXAMPLES / "ariake_cement.toml"
    done = command("run", case, "-o", tmp_path / "command", "--set", "initial.p=100")
    assert done.returncode == 0, done.stderr
    result = clayplane.run(case, tmp_path / "python", overrides={"initial.p": 100})
    with open(tmp_path / "command" / "curves.csv") as file:
        rows = list(csv.DictReader(file))
    assert list(result.curves) == list(rows[0])
    assert_allclose(result.curves["q"], [float(row["q"]) for row in rows], rtol=1e-6, atol=1e-9)
    assert result.curves["p"][0] == 100
    assert sorted(os.listdir(tmp_path / "python")) == sorted(os.listdir(tmp_path / "command"))


def test_the_command_has_the_programs_exit_status_and_version(tmp_path):
    done = command("run", tmp_path / "absent.toml")
    assert done.returncode == 2
    assert "absent.toml" in done.stderr
    assert clayplane.__version__ == metadata.version("clayplane")
    assert clayplane.__version__ in command("info").stdout


def test_the_command_prints_the_umats_block(ariake):
    printed = command("models", "multiplane", "--umat", "--preset", "ariake", "--set", "cement=9")
    umat = clayplane.umat(ariake.replace(cement=9))
    assert printed.stdout == umat.block
    assert umat.library.exists()


def test_a_dict_may_hold_materials_and_numpy_values(case, ariake):
    expected = clayplane.run(case).curves["q"]
    case["material"] = ariake
    case["initial"] = {"p": np.float32(200), "pc": None}
    case["vary"] = {"material.cement": np.array([0, 9])}
    assert_array_equal(clayplane.run(case).curves["q"], expected)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"initial": {"p": 200, "orc": 2}}, "ocr"),
        ({"initial": {"p": float("nan")}}, r"initial\.p"),
        ({"initial": {"p": {200}}}, r"initial\.p is \{200\}"),
        ({"stage": [{"test": 'tri"axial\n'}]}, "triaxial"),
        ({"material": clayplane.Material("multiplane", "ariake", cement=[0, 9])}, "cement"),
    ],
)
def test_a_bad_case_raises_value_error_and_writes_nothing(case, change, cause, tmp_path):
    with pytest.raises(ValueError, match=cause):
        clayplane.run(case | change, tmp_path / "results")
    assert not (tmp_path / "results").exists()


def test_a_specimen_that_fails_raises_nothing(cam_clay):
    stage = {"test": "triaxial", "drainage": "drained", "until": {"q": 310}}
    result = clayplane.run({"material": cam_clay, "initial": {"p": 200}, "stage": [stage]})
    assert result.failed == 1
    assert result.summary["status"][0] == "beyond_failure"


def test_columns_outlive_their_result_and_results_pickle(case):
    result = clayplane.run(case)
    again = pickle.loads(pickle.dumps(result))
    assert again.report == result.report
    q = result.curves["q"]
    assert not q.flags.owndata
    del result
    clayplane.run(case | {"initial": {"p": 50}})
    assert_array_equal(q, again.curves["q"])
    with pytest.raises(KeyError, match="sigma_11"):
        again.curves["sigma11"]


def test_results_convert_to_pandas(case):
    result = clayplane.run(case)
    peaks = result.to_pandas().groupby("specimen")["q"].max()
    assert_allclose(peaks, result.summary.to_pandas()["peak_q"], rtol=0.02)


def test_a_missing_extra_is_named(case, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        clayplane.run(case).to_pandas()


def test_curves_plot_with_units_and_the_varied_values(case):
    result = clayplane.run(case)
    axes = result.plot("p", "q")
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("p (kPa)", "q (kPa)")
    assert [line.get_label() for line in axes.lines] == ["cement = 0", "cement = 9"]
    assert_array_equal(
        np.concatenate([line.get_ydata() for line in axes.lines]), result.curves["q"]
    )


def test_a_rose_of_normal_stress_passes_through_the_principal_stresses(case):
    result = clayplane.run(case)
    axes = result.plot_rose("normal_stress")
    assert [line.get_label() for line in axes.lines] == ["start", "peak", "end"]
    at_quarters = np.interp(np.radians([0, 90, 180, 270]), *axes.lines[2].get_data())
    principal = [result.summary["sigma_11"][0], result.summary["sigma_22"][0]]
    assert_allclose(at_quarters, 2 * principal, rtol=1e-4)
    with pytest.raises(ValueError, match="cohesion"):
        result.plot_rose("colour")


def test_a_continuum_model_has_a_rose_of_stiffness(case, cam_clay):
    del case["vary"]
    assert "modulus (kPa)" in clayplane.run(case | {"material": cam_clay}).plot_rose().get_title()


def test_a_notebook_shows_the_summary_and_figures_and_keeps_text_as_text(case):
    page = clayplane.run(case)._repr_html_()
    assert "<th>peak_q</th>" in page
    assert 'src="data:image/svg+xml;base64,' in page
    assert "<b>" not in clayplane.Table({"<b>": ["<b>"]})._repr_html_()


def test_a_fit_gives_a_material_that_can_be_used(ariake):
    test = {
        "file": EXAMPLES / "fit/data/undrained_200.csv",
        "initial": {"p": 200},
        "stage": {"test": "triaxial", "drainage": "undrained"},
    }
    start = ariake.replace(phi0=30)
    fitted = clayplane.fit({"material": start, "fit": {"free": ["phi0"]}, "test": [test]})
    assert list(fitted.parameters["name"]) == ["phi0"]
    assert fitted.material.parameters["phi0"] == fitted.parameters["value"][0]
    assert fitted.parameters["value"][0] == pytest.approx(40, rel=0.02)
    assert clayplane.Batch(fitted.material, p=200).model == "multiplane"
    assert "phi0" in pickle.loads(pickle.dumps(fitted))._repr_html_()


def test_the_planes_are_checked_on_request(case):
    case |= {"vary": None, "material": case["material"] | {"orientations": 64}}
    assert clayplane.run(case).plane_check.rows == 0
    check = clayplane.run(case, check_planes=True).plane_check
    assert check["orientations"].max() > 64
    assert 0 < check["stress_difference"].max() < 0.2
