"""Triaxial and simple shear tests on one brick of Kratos GeoMechanics, by the UMAT or the UDSM.

    pip install KratosGeoMechanicsApplication
    python kratos_triaxial.py

Kratos works here in metres and pascals, tension positive. Its x is the specimen's axis.
"""

import itertools
import json
from typing import Any

import KratosMultiphysics as Kratos
import KratosMultiphysics.GeoMechanicsApplication as Geo
import numpy as np
from KratosMultiphysics.python_linear_solver_factory import ConstructSolver
from numpy.typing import NDArray

import clayplane

PRESSURE, STRAIN, STEPS = 80.0, 0.05, 50  # kPa, and the strain at the end

STAGES: dict[str, dict[str, Any]] = {
    "drained": {"test": "triaxial", "drainage": "drained", "until": {"eps_11": STRAIN}},
    "undrained": {"test": "triaxial", "drainage": "undrained", "until": {"eps_11": STRAIN}},
    "simple_shear": {
        "test": "simple_shear",
        "drainage": "undrained",
        "until": {"gamma_12": STRAIN},
    },
}

CORNERS = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
SIDES = [(1, 2, 6, 5), (4, 8, 7, 3), (1, 4, 3, 2), (5, 6, 7, 8)]  # with outward normals
DISPLACEMENTS = [Kratos.DISPLACEMENT_X, Kratos.DISPLACEMENT_Y, Kratos.DISPLACEMENT_Z]
REACTIONS = [Kratos.REACTION_X, Kratos.REACTION_Y, Kratos.REACTION_Z]


def law_of(clay: clayplane.Material, interface: str) -> tuple[str, dict[str, Any]]:
    """The name of Kratos's law, and its properties."""
    if interface == "udsm":
        udsm = clayplane.udsm(clay, stress_unit=0.001)
        return "SmallStrainUDSM3DLaw", {
            "UDSM_NAME": str(udsm.library),
            "UDSM_NUMBER": udsm.model_number,
            "UMAT_PARAMETERS": Kratos.Vector(udsm.props),
        }
    umat = clayplane.umat(clay, shear_order="kratos", stress_unit=0.001)
    return "SmallStrainUMAT3DLaw", {
        "UDSM_NAME": str(umat.library),
        "UMAT_PARAMETERS": Kratos.Vector(umat.props),
        "STATE_VARIABLES": Kratos.Vector(umat.state_variables, 0.0),
    }


def set_clay(properties: Any, clay: clayplane.Material, interface: str, drained: bool) -> None:
    law, own_properties = law_of(clay, interface)
    properties.SetValue(
        Kratos.CONSTITUTIVE_LAW, Kratos.KratosGlobals.GetConstitutiveLaw(law).Clone()
    )
    for name, value in {
        **own_properties,
        "IS_FORTRAN_UDSM": True,  # the matrix is column-major
        "GEO_DRAINAGE_TYPE": "CONSTANT_PW_FIELD" if drained else "FULLY_COUPLED",
        "BIOT_COEFFICIENT": 1.0,
        "POROSITY": 0.5,
        "DENSITY_SOLID": 2650.0,
        "DENSITY_WATER": 1000.0,
        # The laboratory takes grains and water as incompressible.
        "BULK_MODULUS_SOLID": 1e14,
        "BULK_MODULUS_FLUID": 1e14,
        "DYNAMIC_VISCOSITY": 1e-3,
        **{f"PERMEABILITY_{axes}": 1e-9 for axes in ("XX", "YY", "ZZ")},
        **{f"PERMEABILITY_{axes}": 0.0 for axes in ("XY", "YZ", "ZX")},
    }.items():
        properties.SetValue(Kratos.KratosGlobals.GetVariable(name), value)


def make_cube(
    model: Any, clay: clayplane.Material, interface: str = "umat", drained: bool = True
) -> Any:
    """A unit cube of clay under the cell pressure, with all its displacements free."""
    part = model.CreateModelPart("specimen", 2)
    part.ProcessInfo[Kratos.DOMAIN_SIZE] = 3
    for name in (
        *("DISPLACEMENT", "TOTAL_DISPLACEMENT", "REACTION", "VELOCITY", "ACCELERATION"),
        *("VOLUME_ACCELERATION", "WATER_PRESSURE", "DT_WATER_PRESSURE", "REACTION_WATER_PRESSURE"),
        *("HYDRAULIC_DISCHARGE", "NORMAL_CONTACT_STRESS", "TANGENTIAL_CONTACT_STRESS"),
    ):
        part.AddNodalSolutionStepVariable(Kratos.KratosGlobals.GetVariable(name))
    for number, corner in enumerate(CORNERS, 1):
        node = part.CreateNewNode(number, *corner)
        for displacement, reaction in zip(DISPLACEMENTS, REACTIONS, strict=True):
            node.AddDof(displacement, reaction)
        node.AddDof(Kratos.WATER_PRESSURE, Kratos.REACTION_WATER_PRESSURE)
        if drained:
            node.Fix(Kratos.WATER_PRESSURE)
        node.SetSolutionStepValue(Kratos.NORMAL_CONTACT_STRESS, 1000 * PRESSURE)

    properties = part.CreateNewProperties(1)
    set_clay(properties, clay, interface, drained)
    part.CreateNewElement("UPwSmallStrainElement3D8N", 1, list(range(1, 9)), properties)
    for number, side in enumerate(SIDES, 1):
        part.CreateNewCondition("UPwNormalFaceLoadCondition3D4N", number, side, properties)

    # Kratos first calls the library when it initialises the element, so the stress goes in first.
    stress = {"value": [-1000 * PRESSURE] * 3 + [0, 0, 0]}
    process = Geo.ApplyInitialUniformStressField(part, Kratos.Parameters(json.dumps(stress)))
    process.ExecuteInitialize()
    return part


def make_strategy(part: Any) -> Any:
    solver = ConstructSolver(Kratos.Parameters('{"solver_type": "skyline_lu_factorization"}'))
    criterion = Kratos.ResidualCriteria(1e-9, 1e-6)
    criterion.SetEchoLevel(0)
    strategy = Kratos.ResidualBasedNewtonRaphsonStrategy(
        *(part, Geo.BackwardEulerQuasistaticUPwScheme(), criterion),
        *(Kratos.ResidualBasedBlockBuilderAndSolver(solver), 30, False, False, False),
    )
    strategy.SetEchoLevel(0)
    strategy.Initialize()
    return strategy


def solve_step(part: Any, strategy: Any, step: int) -> NDArray[np.float64]:
    """Returns the element's stress in kPa, compression positive, in Kratos's order."""
    part.ProcessInfo[Kratos.STEP] = step
    strategy.InitializeSolutionStep()
    if not strategy.SolveSolutionStep():
        raise RuntimeError(f"Kratos found no equilibrium in step {step}")
    strategy.FinalizeSolutionStep()
    stresses = part.GetElement(1).CalculateOnIntegrationPoints(
        Kratos.CAUCHY_STRESS_VECTOR, part.ProcessInfo
    )
    return np.asarray(np.mean([list(stress) for stress in stresses], axis=0) / -1000)


def by_kratos(
    clay: clayplane.Material, test: str = "drained", interface: str = "umat"
) -> NDArray[np.float64]:
    """Rows of sigma_11, sigma_22, sigma_33 and tau_12, at the start and after each step."""
    model = Kratos.Model()
    part = make_cube(model, clay, interface, drained=test == "drained")
    in_shear_box = test == "simple_shear"
    for node, axis in itertools.product(part.Nodes, range(3)):
        if in_shear_box or axis == 0 or CORNERS[node.Id - 1][axis] == 0:
            node.Fix(DISPLACEMENTS[axis])
    strategy = make_strategy(part)

    stresses = [np.array([PRESSURE, PRESSURE, PRESSURE, 0])]
    moved = DISPLACEMENTS[1 if in_shear_box else 0]
    for step in range(1, STEPS + 1):
        part.CloneTimeStep(step)
        for node in part.Nodes:
            node.SetSolutionStepValue(moved, -node.X0 * STRAIN * step / STEPS)
        stresses.append(solve_step(part, strategy, step)[:4])
    return np.array(stresses)


def by_laboratory(clay: clayplane.Material, test: str = "drained") -> NDArray[np.float64]:
    case = {"material": clay, "initial": {"p": PRESSURE}, "stage": [STAGES[test] | {"rows": STEPS}]}
    curves = clayplane.run(case).curves
    return np.column_stack([curves[key] for key in ("sigma_11", "sigma_22", "sigma_33", "tau_12")])


if __name__ == "__main__":
    ariake = clayplane.Material("multiplane", preset="ariake")
    for kind, through in itertools.product(STAGES, ("umat", "udsm")):
        ends = by_kratos(ariake, kind, through)[-1], by_laboratory(ariake, kind)[-1]
        print(f"{kind}, {through}: Kratos {ends[0].round(3)} kPa, clayplane {ends[1].round(3)} kPa")
