"""The UMAT that comes with the package, for hosts that are driven from Python."""

from dataclasses import dataclass
from pathlib import Path

from . import _core
from ._material import Material


@dataclass(frozen=True)
class UmatInput:
    """What a finite-element program needs in order to call the UMAT."""

    library: Path
    props: list[float]
    state_variables: int
    """How many there are. They start at 0."""
    block: str
    """The material block for an Abaqus input file."""


def umat(material: Material, **options: float | str) -> UmatInput:
    """The UMAT's input for a material.

    The options are tangent, shear_order, tolerance, stress_unit, pc, ocr and void_ratio.
    """
    settings = material._settings("the UMAT") | options
    props, count, block = _core.material_block(material.model, material.preset or "", settings)
    return UmatInput(Path(_core.__file__).with_name("libclayplane_umat.so"), props, count, block)
