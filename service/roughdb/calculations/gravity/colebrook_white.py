"""Uniform flow in any section from a roughness height, solved for any one quantity."""

from typing import Annotated, Literal

from pydantic import Field

from roughdb.calculations.gravity.normal_flow import UniformFlowRequest
from roughdb.calculations.gravity.uniform_flow import (
    UniformFlowAnswer,
    uniform_flow,
    uniform_flow_charts,
    uniform_flow_labels,
)
from roughdb.calculations.inputs.formulas import ColebrookWhite, HeightFields, formula_of
from roughdb.calculations.inputs.sections import (
    ADVANCED_SECTION_FIELDS,
    SHAPE_FIELDS,
    SideHeightFields,
)
from roughdb.calculations.registry import Calculation
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.colebrook import reynolds_number
from roughdb.schema.fields import AnyCase, LengthOut, NumberOut, TemperatureOut

_Unknown = Literal["flow", "depth", "slope", "diameter", "roughness_height"]


class ColebrookWhiteRequest(SideHeightFields, HeightFields, UniformFlowRequest):
    """A section, its roughness, slope, flow and depth, with one of them left out."""

    solve_for: Annotated[_Unknown, AnyCase] | None = Field(
        None,
        description="The unknown; by default the one left out. Set it to roughness_height to find "
        "that from a measured flow and compare it with a material's published figures.",
    )


class ColebrookWhiteAnswer(UniformFlowAnswer):
    """Uniform flow. Flows, areas, perimeters and widths are of all barrels together."""

    solved_for: _Unknown
    """The quantity that was left out."""
    n: NumberOut
    """The same as `equivalent_n`, under the name that `manning` gives it."""
    roughness_height: LengthOut | None
    """The roughness height used; null where it varies, and `parts` has each one."""
    reynolds: NumberOut
    """4·R·V/ν. The flow is turbulent from 4000."""
    equivalent_n: NumberOut
    """The Manning's n that gives the same flow at this depth and slope."""
    temperature: TemperatureOut
    """The water's temperature."""


def colebrook_white(request: ColebrookWhiteRequest, catalogue: Catalogue) -> ColebrookWhiteAnswer:
    """V = −2·√(8·g·R·S)·log₁₀[ks/(14.8·R) + 2.51·ν/(4·R·√(8·g·R·S))] and Q = A·V, with R = A/P,
    in any consistent units (Colebrook 1939, with 4·R for the diameter)."""
    formula = formula_of(request, catalogue, "colebrook-white")
    assert isinstance(formula, ColebrookWhite)
    results, waterway = uniform_flow(request, catalogue, formula)
    heights = set(waterway.roughness)
    return ColebrookWhiteAnswer(
        **results,
        roughness_height=heights.pop() if len(heights) == 1 else None,
        reynolds=reynolds_number(
            results["velocity"], results["hydraulic_radius"], formula.viscosity
        ),
        equivalent_n=results["n"],
        temperature=formula.celsius,
    )


CALCULATION = Calculation(
    name="colebrook-white",
    title="Uniform flow (Colebrook-White)",
    family="Gravity pipes and channels",
    summary="Flow, depth, slope, diameter or roughness height of a pipe or channel: leave one out.",
    request=ColebrookWhiteRequest,
    answer=ColebrookWhiteAnswer,
    solve=colebrook_white,
    examples=(
        {"roughness_height": "1.5 mm", "diameter": "300 mm", "slope": "1:250", "flow": "45 L/s"},
        {"material": "pvc-pipe", "application": "sanitary", "diameter": "225 mm", "slope": "1:150"},
        {"roughness_height": "0.6 mm", "diameter": "450 mm", "flow": "200 L/s"},
    ),
    shape_fields=SHAPE_FIELDS,
    order=1,
    labels={"equivalent_n": "Equivalent Manning's n"},
    unlisted=("n",),
    labels_for=uniform_flow_labels,
    advanced=(*ADVANCED_SECTION_FIELDS, "side_roughness_height", "temperature", "solve_for"),
    charts=uniform_flow_charts,
    array_path="roughdb.batch.arrays.uniform:UniformArrays",
)
