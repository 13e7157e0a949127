"""Tables in memory in place of files, and `lambda_` in place of `lambda`."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import clayplane

UNDRAINED = {"test": "triaxial", "drainage": "undrained"}


@pytest.fixture
def shear(cam_clay):
    stage = {**UNDRAINED, "until": {"eps_11": 0.1}, "rows": 20}
    return {"material": cam_clay, "initial": {"p": 200}, "stage": stage}


def test_every_kind_of_table_fits_alike(shear, cam_clay):
    curves = clayplane.run(shear).curves
    frame = pd.DataFrame({"Axial strain (%)": 100 * curves["eps_11"], "q": curves["q"]})
    frame["p' (MPa)"] = pd.array(curves["p"] / 1000, dtype="Float64")
    frame.iloc[5, 2] = pd.NA
    array = np.column_stack([curves["eps_11"], curves["q"], curves["p"]])
    numbered = {"columns": {"eps_11": 1, "q": 2, "p": 3}, "units": {"strain": "-", "stress": "kPa"}}
    for table in (
        {"file": frame},
        {"data": frame.set_index("Axial strain (%)")},
        {"data": frame.to_dict("records")},
        {"data": curves},
        {"data": np.rec.fromarrays(array.T, names="eps_11,q,p")},
        {"data": array, **numbered},
    ):
        test = {**table, "initial": {"p": 200}, "stage": UNDRAINED}
        start = cam_clay.replace(lambda_=0.12, M=1.2)
        fit = {"free": ["lambda_", "M"], "bounds": {"lambda_": [0.1, 0.4]}}
        fitted = clayplane.fit({"material": start, "fit": fit, "test": [test]})
        parameters = fitted.material.parameters
        assert_allclose([parameters["lambda_"], parameters["M"]], [0.2, 1], rtol=5e-3)
        assert "clayplane-" not in fitted.summary


def test_a_history_may_be_an_array(shear):
    strains = np.array([0.001, -0.002, 1 / 300])
    for data in ({"eps_11": strains}, pd.Series(100 * strains, name="Axial strain (%)")):
        curves = clayplane.run(shear | {"stage": {**UNDRAINED, "data": data}}).curves
        assert_allclose(curves["eps_11"][-1], strains[-1], rtol=1e-9)
        assert_allclose(curves["eps_11"].min(), -0.002)


def test_a_list_of_specimens_may_be_a_frame(shear):
    names = ['#1, "soft"', "粘土", "c"]
    frame = pd.DataFrame({"name": names, "lambda_": [0.1, 0.3, np.nan], "p": [100, 1.234, 300]})
    for vary in (frame, {"file": frame}, {"specimens": frame}):
        summary = clayplane.run(shear | {"vary": vary}).summary
        assert list(summary["name"]) == names
        assert_array_equal(summary["material.lambda_"][:2], [0.1, 0.3])
        assert_array_equal(summary["initial.p"], [100, 1.234, 300])


def test_measurements_are_drawn(shear):
    frame = pd.DataFrame({"eps_11": [0, 0.05], "q": [0, 100]})
    assert "measured" in clayplane.run(shear | {"measured": frame}).figures["curves"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"eps_11": [0.01, np.nan, 0.02]}, "stage:3: eps_11 has no value"),
        ({"eps_11": [0.01, 15]}, "stage:3: column 'eps_11': '15' as a fraction"),
        ({"eps_11": [0.01], "q": [1, 2]}, "differ in length"),
        ({"eps_11": 0.01}, "a value for each row"),
        (pd.DataFrame(), "no rows"),
        (np.zeros((2, 2, 2)), "2-D array"),
    ],
)
def test_bad_tables_are_named_by_their_place(shear, data, message):
    with pytest.raises(ValueError, match=message):
        clayplane.run(shear | {"stage": {**UNDRAINED, "data": data}})


def test_lambda_may_have_its_underscore(shear):
    plain = clayplane.run(shear, overrides={"material.lambda": 0.3}).summary["p"]
    assert_array_equal(
        clayplane.run(shear, overrides={"material.lambda_": 0.3}).summary["p"], plain
    )
    varied = clayplane.run(shear | {"vary": {"material.lambda_": [0.2, 0.3]}}).summary
    assert_array_equal(varied.where(**{"material.lambda_": 0.3})["p"], plain)
    with pytest.raises(ValueError, match="given twice"):
        clayplane.run(shear | {"vary": {"material.lambda_": [0.2], "material.lambda": [0.3]}})
