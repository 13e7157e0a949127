"""Writes, runs and reads coupled consolidation problems of OpenGeoSys on a rectangle of clay.

    pip install ogs meshio

OpenGeoSys works here in metres, seconds and pascals, tension positive, with y upwards.
"""

import os
import subprocess
import sysconfig
import tempfile
import xml.etree.ElementTree as ET
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import meshio  # type: ignore[import-not-found, import-untyped, unused-ignore]
import numpy as np
from numpy.typing import NDArray

import clayplane

Array = NDArray[np.float64]
POROSITY, WATER_DENSITY, WATER_VISCOSITY, GRAVITY = 0.7, 1000.0, 1e-3, 9.81


@dataclass(frozen=True)
class Behaviour:
    """One of MFront's generic interface. Values are numbers or expressions in x and y."""

    name: str
    properties: Mapping[str, float | str]
    library: Path | None = None
    """None for those that come with OpenGeoSys."""
    initial_state: Mapping[str, float | str] = field(default_factory=dict)


def behaviour_of(clay: clayplane.Material, **options: float) -> Behaviour:
    mgis = clayplane.mgis(clay, stress_unit=0.001, **options)
    return Behaviour(mgis.behaviour, mgis.properties, mgis.library)


@dataclass(frozen=True)
class Problem:
    xs: Array
    """The edges of the elements, as is `ys`."""
    ys: Array
    behaviours: Sequence[Behaviour]
    initial_stress: Sequence[float | str]
    """Effective: xx, yy, zz. These and the values below may be expressions in x, y and t."""
    conditions: Sequence[tuple[str, str, float | str]]
    """A side (left, right, bottom, top), what is given there, and its value. What is given is
    displacement_x, displacement_y, traction_x, traction_y or pressure."""
    times: Sequence[float]
    zone: Callable[[Array, Array], NDArray[Any]] = lambda x, _: np.zeros_like(x)
    """The index in `behaviours` of the elements with these centres."""
    axisymmetric: bool = False
    conductivity: float = 1e-9
    """m/s"""
    grain_density: float = 0.0
    """Without it there is no gravity. With it the water table is at y = 0."""


@dataclass(frozen=True)
class Solution:
    """At the nodes, for the start and for each of the problem's times."""

    points: Array
    displacement: Array
    pressure: Array
    stress: Array
    """Effective: xx, yy, zz, xy."""
    log: str


def xml(tag: str, *children: ET.Element | str | float, **attributes: str) -> ET.Element:
    element = ET.Element(tag, attributes)
    element.extend(child for child in children if isinstance(child, ET.Element))
    element.text = " ".join(str(x) for x in children if not isinstance(x, ET.Element))
    return element


def entries(**values: str | float) -> list[ET.Element]:
    return [xml(tag, value) for tag, value in values.items()]


class ParameterList:
    """A project gives every value as the name of a parameter."""

    def __init__(self) -> None:
        self.element = xml("parameters")

    def add(self, *components: float | str) -> str:
        name = f"parameter_{len(self.element)}"
        if any(isinstance(component, str) for component in components):
            body = [xml("type", "Function"), *(xml("expression", x) for x in components)]
        else:
            body = [xml("type", "Constant"), xml("values", *components)]
        self.element.append(xml("parameter", xml("name", name), *body))
        return name


def write_mesh(problem: Problem, folder: Path) -> None:
    """Nine-node elements, and a line for each side."""
    nx, ny = len(problem.xs) - 1, len(problem.ys) - 1
    x, y = np.meshgrid(
        *(
            np.interp(np.arange(2 * len(e) - 1) / 2, range(len(e)), e)
            for e in (problem.xs, problem.ys)
        )
    )
    number = np.arange(x.size).reshape(x.shape)
    order = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1), (1, 1)]
    cells = np.stack([number[j : j + 2 * ny : 2, i : i + 2 * nx : 2].ravel() for i, j in order], 1)
    points = np.column_stack([x.ravel(), y.ravel(), np.zeros(x.size)])
    zones = problem.zone(points[cells[:, 8], 0], points[cells[:, 8], 1]).astype(np.int32)
    meshio.Mesh(points, [("quad9", cells)], cell_data={"MaterialIDs": [zones]}).write(
        folder / "mesh.vtu"
    )

    corners = points[[number[0, 0], number[0, -1], number[-1, -1], number[-1, 0]]]
    geometry = xml(
        "OpenGeoSysGLI",
        xml("name", "sides"),
        xml(
            "points",
            *(
                xml("point", id=str(i), x=str(c[0]), y=str(c[1]), z="0")
                for i, c in enumerate(corners)
            ),
        ),
        xml(
            "polylines",
            *(
                xml("polyline", xml("pnt", i), xml("pnt", (i + 1) % 4), id=str(i), name=side)
                for i, side in enumerate(("bottom", "right", "top", "left"))
            ),
        ),
    )
    ET.ElementTree(geometry).write(folder / "sides.gml")


def relation(behaviour: Behaviour, zone: int, parameters: ParameterList) -> ET.Element:
    def named(tag: str, values: Mapping[str, float | str]) -> list[ET.Element]:
        return [xml(tag, name=name, parameter=parameters.add(x)) for name, x in values.items()]

    element = xml(
        "constitutive_relation",
        *entries(type="MFront", behaviour=behaviour.name),
        xml("material_properties", *named("material_property", behaviour.properties)),
        xml("initial_values", *named("state_variable", behaviour.initial_state)),
        id=str(zone),
    )
    if behaviour.library:
        element.append(xml("library", str(behaviour.library), path_is_relative_to_prj_file="false"))
    return element


def process(problem: Problem, parameters: ParameterList) -> ET.Element:
    return xml(
        "process",
        *entries(name="clay", type="HYDRO_MECHANICS", integration_order=3),
        *(relation(behaviour, i, parameters) for i, behaviour in enumerate(problem.behaviours)),
        xml("initial_stress", parameters.add(*problem.initial_stress, 0)),
        xml("specific_body_force", 0, -GRAVITY if problem.grain_density else 0),
        xml("process_variables", *entries(pressure="pressure", displacement="displacement")),
        xml(
            "secondary_variables",
            xml("secondary_variable", internal_name="sigma", output_name="sigma"),
        ),
    )


def medium(problem: Problem) -> ET.Element:
    def constants(**values: float) -> ET.Element:
        return xml(
            "properties",
            *(
                xml("property", *entries(name=n, type="Constant", value=x))
                for n, x in values.items()
            ),
        )

    water = constants(viscosity=WATER_VISCOSITY, density=WATER_DENSITY)
    return xml(
        "medium",
        xml(
            "phases",
            xml("phase", xml("type", "AqueousLiquid"), water),
            xml("phase", xml("type", "Solid"), constants(density=problem.grain_density)),
        ),
        constants(
            porosity=POROSITY,
            biot_coefficient=1,
            permeability=problem.conductivity * WATER_VISCOSITY / (WATER_DENSITY * GRAVITY),
            reference_temperature=293.15,
        ),
        id=",".join(map(str, range(len(problem.behaviours)))),
    )


def variables(problem: Problem, parameters: ParameterList) -> ET.Element:
    conditions = {name: xml("boundary_conditions") for name in ("pressure", "displacement")}
    for side, given, value in problem.conditions:
        conditions["pressure" if given == "pressure" else "displacement"].append(
            xml(
                "boundary_condition",
                *entries(geometrical_set="sides", geometry=side, parameter=parameters.add(value)),
                xml("type", "Neumann" if given.startswith("traction") else "Dirichlet"),
                xml("component", 1 if given.endswith("_y") else 0),
            )
        )
    hydrostatic = f"-{WATER_DENSITY * GRAVITY} * y" if problem.grain_density else 0
    starts = {"pressure": parameters.add(hydrostatic), "displacement": parameters.add(0, 0)}
    return xml(
        "process_variables",
        *(
            xml(
                "process_variable",
                *entries(name=name, components=size, order=size, initial_condition=starts[name]),
                conditions[name],
            )
            for name, size in (("pressure", 1), ("displacement", 2))
        ),
    )


def time_loop(problem: Problem) -> ET.Element:
    steps = np.diff(problem.times, prepend=0)
    control = xml(
        "process",
        xml("nonlinear_solver", "newton"),
        xml(
            "convergence_criterion",
            *entries(type="PerComponentDeltaX", norm_type="INFINITY_N", abstols="1 1e-6 1e-6"),
        ),
        xml("time_discretization", xml("type", "BackwardEuler")),
        xml(
            "time_stepping",
            *entries(type="FixedTimeStepping", t_initial=0, t_end=problem.times[-1]),
            xml("timesteps", *(xml("pair", *entries(repeat=1, delta_t=step)) for step in steps)),
        ),
        ref="clay",
    )
    output = xml(
        "output",
        *entries(type="VTK", prefix="result", suffix="_{:timestep}", data_mode="Binary"),
        xml("timesteps", xml("pair", *entries(repeat=1, each_steps=1))),
        xml(
            "variables",
            *(xml("variable", name) for name in ("displacement", "pressure_interpolated", "sigma")),
        ),
    )
    return xml("time_loop", xml("processes", control), output)


def write_project(problem: Problem, folder: Path) -> Path:
    write_mesh(problem, folder)
    parameters = ParameterList()
    newton = entries(name="newton", type="Newton", max_iter=40, linear_solver="direct")
    direct = xml("eigen", *entries(solver_type="SparseLU", scaling="true"))
    project = xml(
        "OpenGeoSysProject",
        xml("mesh", "mesh.vtu", axially_symmetric=str(problem.axisymmetric).lower()),
        xml("geometry", "sides.gml"),
        xml("processes", process(problem, parameters)),
        xml("media", medium(problem)),
        variables(problem, parameters),
        time_loop(problem),
        parameters.element,
        xml("nonlinear_solvers", xml("nonlinear_solver", *newton)),
        xml("linear_solvers", xml("linear_solver", xml("name", "direct"), direct)),
    )
    ET.indent(project)
    ET.ElementTree(project).write(folder / "project.prj")
    return folder / "project.prj"


def solve(problem: Problem, folder: Path | None = None) -> Solution:
    """The project and its results stay in `folder`, if one is given."""
    if folder is None:
        with tempfile.TemporaryDirectory() as scratch:
            return solve(problem, Path(scratch))
    folder.mkdir(parents=True, exist_ok=True)
    command = [Path(sysconfig.get_path("scripts"), "ogs"), write_project(problem, folder).resolve()]
    one_thread = os.environ | {"OMP_NUM_THREADS": "1"}
    run = subprocess.run(
        command, cwd=folder, env=one_thread, capture_output=True, text=True, check=False
    )
    if run.returncode != 0:
        raise RuntimeError(f"OpenGeoSys failed:\n{run.stdout[-2000:]}{run.stderr[-2000:]}")
    results = [meshio.read(folder / f"result_{i}.vtu") for i in range(len(problem.times) + 1)]
    fields = (
        np.array([result.point_data[name] for result in results])
        for name in ("displacement", "pressure_interpolated", "sigma")
    )
    displacement, pressure, stress = fields
    return Solution(results[0].points, displacement, pressure, stress, run.stdout + run.stderr)
