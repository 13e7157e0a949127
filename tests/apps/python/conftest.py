import matplotlib
import pytest

import clayplane

matplotlib.use("Agg")


@pytest.fixture
def cam_clay():
    return clayplane.Material("cam_clay", lambda_=0.2, kappa=0.04, M=1, nu=0.3, e0=1)


@pytest.fixture
def ariake():
    return clayplane.Material("multiplane", preset="ariake")


@pytest.fixture
def case():
    return {
        "material": {"model": "multiplane", "preset": "ariake"},
        "initial": {"p": 200},
        "stage": [
            {"test": "triaxial", "drainage": "undrained", "until": {"eps_11": 0.15}, "rows": 30}
        ],
        "vary": {"material.cement": [0, 9]},
    }
