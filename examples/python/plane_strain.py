"""A drained plane-strain solver: scikit-fem does the elements, a clayplane.Batch the clay.

The mesh's y is vertical, and is clayplane's axis 1; x is axis 3. Each quadrature point is one point
of the batch. Its initial stress is taken to be in equilibrium, so only changes of force count.
"""

from typing import Any

import numpy as np
import skfem
from numpy.typing import NDArray

import clayplane

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

IN_PLANE = [0, 2, 4]  # components 11, 33 and 13


def strain_of(displacement: Any) -> Floats:
    """Compression positive."""
    gradient = displacement.grad
    return -np.array([gradient[1, 1], gradient[0, 0], gradient[0, 1] + gradient[1, 0]])


FORCE = skfem.LinearForm(lambda v, w: np.einsum("i...,i...", strain_of(v), w.stress))
STIFFNESS = skfem.BilinearForm(
    lambda u, v, w: np.einsum("i...,ij...,j...", strain_of(v), w.tangent, strain_of(u))
)


def make_basis(x: Floats, y: Floats) -> Any:
    """Eight-node quadrilaterals with 2 x 2 quadrature points, between the grid lines x and y."""
    mesh = skfem.MeshQuad.init_tensor(x, y)
    return skfem.Basis(mesh, skfem.ElementVector(skfem.ElementQuadS2()), intorder=3)


def dofs_where(basis: Any, direction: str, on_boundary: Any) -> Indices:
    """The displacements in "x" or "y" of the boundary edges whose midpoints pass a test."""
    return np.asarray(basis.get_dofs(on_boundary).all({"x": "u^1", "y": "u^2"}[direction]))


class Solver:
    """Pushes the `driven` displacements in steps, and holds the `fixed` ones."""

    def __init__(
        self,
        basis: Any,
        batch: clayplane.Batch,
        fixed: Indices,
        driven: Indices,
        tangent: clayplane.TangentKind = "consistent",
    ) -> None:
        self.basis, self.batch, self.driven, self.tangent = basis, batch, driven, tangent
        self.prescribed = np.union1d(fixed, driven)
        self.free = basis.complement_dofs(self.prescribed)
        self.initial_stress = batch.stress

    def force(self) -> Floats:
        change = (self.batch.stress - self.initial_stress)[:, IN_PLANE]
        return np.asarray(FORCE.assemble(self.basis, stress=self._by_element(change)))

    def step(self, push: float, tolerance: float = 1e-8, most: int = 25) -> list[float] | None:
        """Newton's method. Returns the relative residual of each iteration, or None on failure."""
        first = self.basis.zeros()
        first[self.driven] = push
        # The batch still has the tangent of the last step, which makes a good first guess.
        moved = self._solve(-self.force(), first)
        residuals = [self._try(moved)]
        while tolerance < residuals[-1] < np.inf and len(residuals) < most:
            correction = self._solve(-self.force(), self.basis.zeros())
            # Far from the solution, points that switch between loading and unloading can make a
            # whole correction overshoot.
            for share in (1, 1 / 2, 1 / 4, 1 / 8):
                residual = self._try(moved + share * correction)
                if residual < residuals[-1]:
                    break
            moved = moved + share * correction
            residuals.append(residual)
        if residuals[-1] > tolerance:
            self.batch.revert()
            return None
        self.batch.commit()
        return residuals

    def _try(self, moved: Floats) -> float:
        increments = np.zeros((len(self.batch), 6))
        increments[:, IN_PLANE] = strain_of(self.basis.interpolate(moved)).reshape(3, -1).T
        if self.batch.update(increments) > 0:
            return np.inf
        force = self.force()
        return float(np.linalg.norm(force[self.free]) / np.linalg.norm(force))

    def _solve(self, load: Floats, prescribed: Floats) -> Floats:
        tangent = self.batch.get_tangent(self.tangent)[:, IN_PLANE][:, :, IN_PLANE]
        matrix = STIFFNESS.assemble(self.basis, tangent=self._by_element(tangent))
        return np.asarray(skfem.solve(*skfem.condense(matrix, load, prescribed, D=self.prescribed)))

    def _by_element(self, values: Floats) -> Floats:
        """From [point, ...] to scikit-fem's [..., element, quadrature point]."""
        return np.moveaxis(values, 0, -1).reshape(*values.shape[1:], self.basis.nelems, -1)
