"""A full water pipe by Darcy-Weisbach, solved for whichever quantity is left out."""

from functools import partial
from typing import Annotated, Literal

from pydantic import Field

from roughdb.calculations.charts import Picture
from roughdb.calculations.inputs.roughness import Roughness, RoughnessInput
from roughdb.calculations.inputs.water import (
    check_roughness_height,
    height_for,
    liquid_celsius,
    transition_warning,
)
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
from roughdb.hydraulics import darcy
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

_USUAL_TEMPERATURE = 20.0  # °C
_Unknown = Literal["head_loss", "flow", "diameter", "length", "roughness_height"]


class WaterFields(Fields):
    temperature: Temperature | None = Field(
        None, description="The water's temperature; 20 °C by default."
    )

    @property
    def celsius(self) -> float:
        return liquid_celsius(self.temperature, _USUAL_TEMPERATURE)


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


class _WithHeight(PipeAnswer):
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


class DarcyWeisbachAnswer(PipeDetails, _WithHeight):
    pass


def _height_for(flow: float, slope: float, diameter: float, viscosity: float) -> float:
    return height_for(flow / darcy.pipe_area(diameter), slope, diameter, viscosity, "head_loss")


def _law(viscosity: float) -> FrictionLaw:
    arrangements = (darcy.friction_slope, darcy.flow_for, darcy.diameter_for, _height_for)
    return FrictionLaw(*(partial(solve, viscosity=viscosity) for solve in arrangements))


def darcy_weisbach(request: DarcyWeisbachRequest, catalogue: Catalogue) -> DarcyWeisbachAnswer:
    """h = (f·L/D + ΣK)·V² / (2g), with f = 64/Re in laminar flow and Colebrook's 1/√f =
    −2·log₁₀[ε/(3.7·D) + 2.51/(Re·√f)] in turbulent flow. In any consistent units (Colebrook
    1939)."""
    viscosity = darcy.water_viscosity(request.celsius)
    surface = RoughnessInput(
        catalogue, request, request.roughness_height, request.typed_system, "roughness_height"
    )
    pipe, roughness = solve_pipe(request, surface, _law(viscosity), request.solve_for)
    check_roughness_height(roughness.value, pipe["bore"])
    reynolds = pipe["velocity"] * pipe["bore"] / viscosity
    unsettled = transition_warning(reynolds)
    laminar = reynolds <= darcy.LAMINAR_BELOW
    pipe["warnings"] = unsettled + pipe["warnings"]
    return DarcyWeisbachAnswer(
        **pipe,
        roughness_height=roughness.value,
        friction_factor=darcy.friction_factor(reynolds, roughness.value / pipe["bore"]),
        reynolds=reynolds,
        regime="transitional" if unsettled else "laminar" if laminar else "turbulent",
        temperature=request.celsius,
        roughness=roughness.selection,
    )


def _charts(
    request: DarcyWeisbachRequest, answer: DarcyWeisbachAnswer, _: Catalogue
) -> list[Picture]:
    law = _law(darcy.water_viscosity(answer.temperature))
    roughness = Roughness(answer.roughness_height, answer.roughness, ())
    return [head_loss_chart(request, answer, law, roughness)]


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
    labels=PIPE_LABELS,
    advanced=ADVANCED_PIPE_FIELDS,
    charts=_charts,
    array_path="roughdb.batch.arrays.pressure:PressureArrays",
)
