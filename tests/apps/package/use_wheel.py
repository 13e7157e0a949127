"""A run, a fit and a Batch with nothing but the wheel and numpy. Start it beside examples/."""

import ctypes
from pathlib import Path

import numpy as np

import clayplane

clayplane.run("examples/ariake_cement.toml", "hdf5", overrides={"output.curves": "hdf5"}, threads=2)
assert Path("hdf5/curves.h5").read_bytes().startswith(b"\x89HDF")

fit = clayplane.fit("examples/fit/synthetic_clay.toml")
phi0 = dict(zip(fit.parameters["name"], fit.parameters["value"], strict=True))["phi0"]
assert abs(phi0 - 40) < 1, phi0

clay = clayplane.Material("cam_clay", lambda_=0.2, kappa=0.04, M=1, nu=0.3, e0=1)
for backend in ("tbb", "openmp"):
    batch = clayplane.Batch(clay, 10_000, p=200, threads=2, backend=backend)
    batch.update(np.tile([0.1, -0.05, -0.05, 0, 0, 0], (10_000, 1)))
    np.testing.assert_allclose(batch.stress[:, 0] - batch.stress[:, 1], 114.836, rtol=2e-3)

library = ctypes.CDLL(str(clayplane.umat(clay).library))
library.clayplane_version.restype = ctypes.c_char_p
assert library.clayplane_version().decode() == clayplane.__version__
print(f"clayplane {clayplane.__version__}: a run, a fit, a Batch and the UMAT work")
