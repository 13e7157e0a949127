"""The library for finite-element programs, for hosts that are driven from Python."""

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


@dataclass(frozen=True)
class UdsmInput:
    """What a host of PLAXIS's user-defined soil models needs."""

    library: Path
    model_number: int
    props: list[float]


@dataclass(frozen=True)
class MgisInput:
    """What a host of MFront's generic interface needs."""

    library: Path
    behaviour: str
    properties: dict[str, float]
    """Every material property of the behaviour. Its state variables start at 0."""


def _library() -> Path:
    return Path(_core.__file__).with_name("libclayplane_umat.so")


def umat(material: Material, **options: float | str) -> UmatInput:
    """The UMAT's input for a material.

    The options are tangent, shear_order, tolerance, stress_unit, pc, ocr and void_ratio.
    """
    settings = material._settings("the UMAT") | options
    return UmatInput(_library(), *_core.umat_input(material.model, material.preset or "", settings))


def udsm(material: Material, **options: float | str) -> UdsmInput:
    """The input of the user-defined soil model for a material.

    The options are tangent, bulk_water, tolerance, stress_unit, pc, ocr and void_ratio.
    """
    settings = material._settings("the UDSM") | options
    return UdsmInput(_library(), *_core.udsm_input(material.model, material.preset or "", settings))


def mgis(material: Material, **options: float) -> MgisInput:
    """The input of MFront's generic interface for a material.

    The options are tolerance, stress_unit, pc, ocr and void_ratio.
    """
    settings = material._settings("MFront's interface") | options
    behaviour, names, values = _core.mgis_input(material.model, material.preset or "", settings)
    return MgisInput(_library(), behaviour, dict(zip(names, values, strict=True)))
