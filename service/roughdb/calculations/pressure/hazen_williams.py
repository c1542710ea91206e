"""A full water pipe by Hazen-Williams, solved for head loss, flow, diameter, length or C."""

from typing import Annotated, Literal

from pydantic import Field

from roughdb.calculations.charts import Picture
from roughdb.calculations.inputs.checks import Notices
from roughdb.calculations.inputs.cited_factors import factor_value
from roughdb.calculations.inputs.roughness import Roughness, RoughnessInput
from roughdb.calculations.pressure.pressure_pipe import (
    ADVANCED_PIPE_FIELDS,
    PIPE_LABELS,
    FrictionLaw,
    PipeAnswer,
    PipeDetails,
    PipeFields,
    head_loss_chart,
    solve_pipe,
)
from roughdb.calculations.registry import Calculation
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.hazen_williams import c_for, diameter_for, flow_for, friction_slope
from roughdb.schema.answers import Notice
from roughdb.schema.fields import AnyCase, NumberOut, Positive
from roughdb.schema.requests import Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import System
from roughdb.units.formatting import format_quantity

_LAW = FrictionLaw(friction_slope, flow_for, diameter_for, c_for)


class HazenWilliamsRequest(Request, RoughnessFields, PipeFields):
    """Diameter, length, flow, head loss and roughness, with one of them left out."""

    c: Positive | None = Field(None, description="Hazen-Williams C, in place of a material's.")
    solve_for: (
        Annotated[Literal["head_loss", "flow", "diameter", "length", "c"], AnyCase] | None
    ) = Field(
        None,
        description="The unknown; by default the one left out. Set it to c to find C from a "
        "measured head loss and compare it with a material's published figures.",
    )


class _WithC(PipeAnswer):
    c: NumberOut
    """The Hazen-Williams C used."""
    roughness: Selection | None
    """The catalogue's choice of C, with its source and reasons; null for a bare number."""


class HazenWilliamsAnswer(PipeDetails, _WithC):
    pass


def velocity_limit(catalogue: Catalogue) -> float:
    return factor_value(catalogue.factor("hazen-williams", "velocity-limit"), "velocity")


def high_velocity_warning(catalogue: Catalogue, velocity: float, system: System) -> Notices:
    limit = velocity_limit(catalogue)
    if velocity <= limit:
        return ()
    message = (
        f"The velocity, {format_quantity(velocity, 'velocity', system)}, is above "
        f"{format_quantity(limit, 'velocity', system)}, where C is no longer the same as at "
        "ordinary velocities. Correct it with adjust-c, or use darcy-weisbach."
    )
    return (Notice(code="high_velocity", message=message),)


def hazen_williams(request: HazenWilliamsRequest, catalogue: Catalogue) -> HazenWilliamsAnswer:
    """h = 4.727·L·Q^1.852 / (C^1.852·D^4.871) in ft and ft³/s (the form used by EPANET),
    plus ΣK·V² / (2g) for any minor losses."""
    system = request.typed_system
    surface = RoughnessInput(catalogue, request, request.c, system, "hazen_williams_c")
    pipe, roughness = solve_pipe(request, surface, _LAW, request.solve_for)
    pipe["warnings"] = high_velocity_warning(catalogue, pipe["velocity"], system) + pipe["warnings"]
    return HazenWilliamsAnswer(**pipe, c=roughness.value, roughness=roughness.selection)


def _charts(
    request: HazenWilliamsRequest, answer: HazenWilliamsAnswer, _: Catalogue
) -> list[Picture]:
    return [head_loss_chart(request, answer, _LAW, Roughness(answer.c, answer.roughness, ()))]


CALCULATION = Calculation(
    name="hazen-williams",
    title="Pressure pipe (Hazen-Williams)",
    family="Pressure pipes",
    summary="Head loss, flow, diameter, length or C of a water main: leave out the one to solve.",
    request=HazenWilliamsRequest,
    answer=HazenWilliamsAnswer,
    solve=hazen_williams,
    examples=(
        {
            "material": "coated-cast-iron-pipe",
            "age": 30,
            "attack": "moderate",
            "diameter": "12 in",
            "length": "1000 ft",
            "flow": "1000 gpm",
            "units": "us",
        },
        {"c": 120, "length": "500 m", "flow": "60 L/s", "head_loss": "2 m"},
    ),
    order=1,
    labels=PIPE_LABELS,
    advanced=ADVANCED_PIPE_FIELDS,
    charts=_charts,
    array_path="roughdb.batch.arrays.pressure:PressureArrays",
)
