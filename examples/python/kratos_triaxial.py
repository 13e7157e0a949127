"""A drained triaxial test on one brick element of Kratos GeoMechanics, through the UMAT.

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

PRESSURE, STRAIN, STEPS = 200.0, 0.05, 50  # kPa, and the axial strain at the end

CORNERS = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]
SIDES = [(1, 2, 6, 5), (4, 8, 7, 3), (1, 4, 3, 2), (5, 6, 7, 8)]  # with outward normals
DISPLACEMENTS = [Kratos.DISPLACEMENT_X, Kratos.DISPLACEMENT_Y, Kratos.DISPLACEMENT_Z]
REACTIONS = [Kratos.REACTION_X, Kratos.REACTION_Y, Kratos.REACTION_Z]


def set_clay(properties: Any, clay: clayplane.Material) -> None:
    umat = clayplane.umat(clay, shear_order="kratos", stress_unit=0.001)
    law = Kratos.KratosGlobals.GetConstitutiveLaw("SmallStrainUMAT3DLaw")
    properties.SetValue(Kratos.CONSTITUTIVE_LAW, law.Clone())
    for name, value in {
        "UDSM_NAME": str(umat.library),
        "IS_FORTRAN_UDSM": True,  # DDSDDE is column-major
        "UMAT_PARAMETERS": Kratos.Vector(umat.props),
        "STATE_VARIABLES": Kratos.Vector(umat.state_variables, 0.0),
        # The element asks for these too. With the pore pressure held at 0 they have no effect.
        "GEO_DRAINAGE_TYPE": "CONSTANT_PW_FIELD",
        "BIOT_COEFFICIENT": 1.0,
        "POROSITY": 0.5,
        "DENSITY_SOLID": 2650.0,
        "DENSITY_WATER": 1000.0,
        "BULK_MODULUS_SOLID": 1e12,
        "BULK_MODULUS_FLUID": 2e9,
        "DYNAMIC_VISCOSITY": 1e-3,
        **{f"PERMEABILITY_{axes}": 1e-15 for axes in ("XX", "YY", "ZZ")},
        **{f"PERMEABILITY_{axes}": 0.0 for axes in ("XY", "YZ", "ZX")},
    }.items():
        properties.SetValue(Kratos.KratosGlobals.GetVariable(name), value)


def make_cube(model: Any, clay: clayplane.Material) -> Any:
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
        node.Fix(Kratos.WATER_PRESSURE)
        node.SetSolutionStepValue(Kratos.NORMAL_CONTACT_STRESS, 1000 * PRESSURE)

    properties = part.CreateNewProperties(1)
    set_clay(properties, clay)
    part.CreateNewElement("UPwSmallStrainElement3D8N", 1, list(range(1, 9)), properties)
    for number, side in enumerate(SIDES, 1):
        part.CreateNewCondition("UPwNormalFaceLoadCondition3D4N", number, side, properties)

    # Kratos first calls the UMAT when it initialises the element, so the stress goes in first.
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


def by_kratos(clay: clayplane.Material) -> NDArray[np.float64]:
    """The axial stress at the start and after each step."""
    model = Kratos.Model()
    part = make_cube(model, clay)
    for node, axis in itertools.product(part.Nodes, range(3)):
        if axis == 0 or CORNERS[node.Id - 1][axis] == 0:
            node.Fix(DISPLACEMENTS[axis])
    strategy = make_strategy(part)

    stresses = [PRESSURE]
    for step in range(1, STEPS + 1):
        part.CloneTimeStep(step)
        for node in part.Nodes:
            node.SetSolutionStepValue(Kratos.DISPLACEMENT_X, -node.X0 * STRAIN * step / STEPS)
        stresses.append(solve_step(part, strategy, step)[0])
    return np.array(stresses)


def by_laboratory(clay: clayplane.Material) -> NDArray[np.float64]:
    stage = {"test": "triaxial", "drainage": "drained", "until": {"eps_11": STRAIN}, "rows": STEPS}
    case = {"material": clay, "initial": {"p": PRESSURE}, "stage": [stage]}
    return clayplane.run(case).curves["sigma_11"]


if __name__ == "__main__":
    for material in (
        clayplane.Material("cam_clay", lambda_=0.2, kappa=0.04, M=1, nu=0.3, e0=1),
        clayplane.Material("multiplane", preset="ariake"),
    ):
        kratos, laboratory = by_kratos(material), by_laboratory(material)
        print(f"{material.model}: Kratos {kratos[-1]:.3f} kPa, clayplane {laboratory[-1]:.3f} kPa")
