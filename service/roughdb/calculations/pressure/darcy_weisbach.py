"""A full water pipe by Darcy-Weisbach, solved for whichever quantity is left out."""

from functools import partial
from typing import Annotated, Literal

from pydantic import Field

from roughdb.calculations.inputs.checks import Notices
from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.calculations.pressure.pressure_pipe import (
    FrictionLaw,
    PipeAnswer,
    PipeFields,
    solve_pipe,
)
from roughdb.calculations.registry import Calculation
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics import darcy
from roughdb.problems import Problem
from roughdb.schema.answers import Notice
from roughdb.schema.fields import (
    AnyCase,
    LengthOrZero,
    LengthOut,
    NumberOut,
    Temperature,
    TemperatureOut,
)
from roughdb.schema.requests import Fields, Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields
from roughdb.units.formatting import rounded

_USUAL_TEMPERATURE = 20.0
_Unknown = Literal["head_loss", "flow", "diameter", "length", "roughness_height"]


class WaterFields(Fields):
    temperature: Temperature | None = Field(
        None, description="The water's temperature; 20 °C by default."
    )

    @property
    def celsius(self) -> float:
        if self.temperature is None:
            return _USUAL_TEMPERATURE
        if not 0 <= self.temperature <= 100:
            detail = "temperature must be that of liquid water: 0 to 100 °C, or 32 to 212 °F."
            raise Problem("invalid_input", detail, field="temperature")
        return self.temperature


class DarcyWeisbachRequest(Request, RoughnessFields, WaterFields, PipeFields):
    """Diameter, length, flow, head loss and roughness, with one of them left out."""

    roughness_height: LengthOrZero | None = Field(
        None, description="The equivalent sand roughness, in place of a material's; 0 is smooth."
    )
    solve_for: Annotated[_Unknown, AnyCase] | None = Field(
        None,
        description="The unknown; by default the one left out. Set it to roughness_height to find "
        "that from a measured head loss and compare it with a material's published figures.",
    )


class DarcyWeisbachAnswer(PipeAnswer):
    roughness_height: LengthOut
    """The equivalent sand roughness used."""
    friction_factor: NumberOut
    """Darcy's f."""
    reynolds: NumberOut
    """The Reynolds number."""
    regime: Literal["laminar", "transitional", "turbulent"]
    """Laminar up to a Reynolds number of 2000, turbulent from 4000."""
    temperature: TemperatureOut
    """The water's temperature."""
    roughness: Selection | None
    """The catalogue's choice of height, with its source and reasons; null for a bare number."""


def transition_warning(reynolds: float) -> Notices:
    if not darcy.LAMINAR_BELOW < reynolds < darcy.TURBULENT_ABOVE:
        return ()
    message = (
        f"At a Reynolds number of {rounded(reynolds)} the flow is neither laminar nor turbulent. "
        "The friction factor is interpolated, and may be out by half."
    )
    return (Notice(code="transitional_flow", message=message),)


def check_roughness_height(height: float, diameter: float) -> None:
    if height > darcy.MOST_RELATIVE_ROUGHNESS * diameter:
        detail = 'roughness_height would close the pipe. Check its unit: write "0.15 mm", say.'
        raise Problem("invalid_input", detail, field="roughness_height")


def _height_for(flow: float, slope: float, diameter: float, viscosity: float) -> float:
    velocity = flow / darcy.pipe_area(diameter)
    reynolds = velocity * diameter / viscosity
    factor = slope / darcy.slope_at(1.0, velocity, diameter)
    relative = darcy.relative_roughness_for(factor, reynolds)
    if relative is not None:
        return relative * diameter
    if reynolds <= darcy.LAMINAR_BELOW:
        why = "The flow is laminar, so its head loss does not depend on roughness."
    elif factor < darcy.friction_factor(reynolds, 0.0):
        why = "head_loss is less than a perfectly smooth pipe would lose."
    else:
        why = "head_loss is more than any roughness could cause."
    detail = f"{why} Check the flow, diameter and head_loss, or give roughness_height."
    raise Problem("no_solution", detail, field="head_loss")


def darcy_weisbach(request: DarcyWeisbachRequest, catalogue: Catalogue) -> DarcyWeisbachAnswer:
    """h = f·(L/D)·V² / (2g), with f = 64/Re in laminar flow and Colebrook's 1/√f =
    −2·log₁₀[ε/(3.7·D) + 2.51/(Re·√f)] in turbulent flow. In any consistent units (Colebrook
    1939)."""
    viscosity = darcy.water_viscosity(request.celsius)
    arrangements = (darcy.friction_slope, darcy.flow_for, darcy.diameter_for, _height_for)
    law = FrictionLaw(*(partial(solve, viscosity=viscosity) for solve in arrangements))
    surface = RoughnessInput(
        catalogue, request, request.roughness_height, request.typed_system, "roughness_height"
    )
    pipe, roughness = solve_pipe(request, surface, law, request.solve_for)
    check_roughness_height(roughness.value, pipe.diameter)
    reynolds = pipe.velocity * pipe.diameter / viscosity
    unsettled = transition_warning(reynolds)
    laminar = reynolds <= darcy.LAMINAR_BELOW
    return DarcyWeisbachAnswer(
        **dict(pipe, warnings=unsettled + pipe.warnings),
        roughness_height=roughness.value,
        friction_factor=darcy.friction_factor(reynolds, roughness.value / pipe.diameter),
        reynolds=reynolds,
        regime="transitional" if unsettled else "laminar" if laminar else "turbulent",
        temperature=request.celsius,
        roughness=roughness.selection,
    )


CALCULATION = Calculation(
    name="darcy-weisbach",
    title="Pressure pipe (Darcy-Weisbach)",
    family="Pressure pipes",
    summary="Head loss, flow, diameter, length or roughness height: leave out the one to solve.",
    request=DarcyWeisbachRequest,
    answer=DarcyWeisbachAnswer,
    solve=darcy_weisbach,
    examples=(
        {"material": "pvc-pipe", "diameter": "200 mm", "length": "500 m", "flow": "40 L/s"},
        {"roughness_height": "2 mm", "diameter": "120 mm", "length": "100 m", "flow": "10 m3/h"},
    ),
    order=2,
    advanced=("solve_for",),
)
