"""The answer and pictures of uniform flow, which `manning` and `colebrook-white` share."""

import math
from collections.abc import Mapping
from typing import Any

from roughdb.calculations.charts import Picture
from roughdb.calculations.gravity.normal_flow import NormalFlow, Solution, UniformFlowRequest
from roughdb.calculations.gravity.rating_curve import drawing_and_curve
from roughdb.calculations.inputs.bores import BORE_FIELDS
from roughdb.calculations.inputs.checks import Notices, check_slope
from roughdb.calculations.inputs.formulas import Formula
from roughdb.calculations.inputs.sections import CLOSED_SHAPES
from roughdb.calculations.inputs.unknowns import Range
from roughdb.calculations.registry import CalculationAnswer
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.section import Conduit, Depths
from roughdb.hydraulics.uniform import Regime, Waterway, froude_number, regime_of, shear_stress
from roughdb.schema.answers import Notice, Output, cautions_first
from roughdb.schema.fields import (
    AreaOut,
    FlowOut,
    LengthOut,
    NumberOut,
    RatioOut,
    SlopeOut,
    StressOut,
    VelocityOut,
)
from roughdb.selection.answer import Selection
from roughdb.units.definitions import System
from roughdb.units.formatting import format_quantity

_FREEBOARD = 1.4  # an open channel's chart runs to this many times the answer's depth


class SectionPart(Output):
    """A side, bed or subsection with a roughness of its own, in one barrel."""

    n: NumberOut
    """Its Manning's n."""
    area: AreaOut
    """The area of the water above it."""
    wetted_perimeter: LengthOut
    """The length of it that is under water."""
    roughness: Selection | None
    """Where its roughness comes from; null for a bare number."""
    roughness_height: LengthOut | None = None
    """Its roughness height, under Colebrook-White. Its n is then the equivalent one."""


class UniformFlowAnswer(CalculationAnswer):
    """Uniform flow. Flows, areas, perimeters and widths are of all barrels together."""

    solved_for: str
    """The quantity that was left out."""
    flow: FlowOut
    """The flow."""
    depth: LengthOut
    """The normal depth; the lowest, if there are several."""
    slope: SlopeOut
    """The slope."""
    diameter: LengthOut | None
    """The size of a circular pipe: its bore, unless it was stated as a nominal size."""
    n: NumberOut
    """The Manning's n used; where it varies, the one n that gives the same flow."""
    velocity: VelocityOut
    """The mean velocity."""
    range: Range | None
    """The unknown across the published spread of roughness; null for a bare number."""
    depth_ratio: RatioOut | None
    """Depth over the clear height of a closed conduit."""
    full_flow: FlowOut | None
    """What a closed conduit carries full, with the same roughness and slope."""
    full_velocity: VelocityOut | None
    """Its velocity then."""
    second_depth: LengthOut | None
    """A higher depth that answers too, if there is one."""
    regime: Regime
    """By the Froude number; full if there is no free surface."""
    froude: NumberOut | None
    """V / √(g·A/T); null when full."""
    critical_depth: LengthOut | None
    """The lowest critical depth, at most the crown; null if it is above the banks."""
    shear_stress: StressOut
    """The mean stress on the wetted boundary."""
    head_loss: LengthOut | None
    """The friction loss over `length`, if that was given."""
    area: AreaOut
    """The area of the water."""
    wetted_perimeter: LengthOut
    """The length of boundary under water."""
    hydraulic_radius: LengthOut
    """Area over wetted perimeter."""
    top_width: LengthOut
    """The width of the water's surface."""
    conveyance: FlowOut
    """The flow over the square root of the slope."""
    standard_size: str | None
    """The standard ellipse or arch whose published area and radius were used."""
    parts: tuple[SectionPart, ...] | None
    """From left to right, where roughness varies across the section."""
    roughness: Selection | None
    """The catalogue's choice, with its source and reasons; null for a bare number."""
    bore: LengthOut | None
    """The inside diameter that was used, for a circular pipe."""


def uniform_flow(
    request: UniformFlowRequest, catalogue: Catalogue, formula: Formula
) -> tuple[dict[str, Any], Waterway]:
    """The fields of a `UniformFlowAnswer`, and the waterway that they are of."""
    system = request.typed_system
    solution = NormalFlow(request, catalogue, formula, system).solve()
    waterway, depth, slope = solution.rough.waterway, solution.depths.lower, solution.slope
    section, barrels, geometry = waterway.section, request.barrels, solution.geometry
    wetted, n = section.wetted(depth), waterway.effective_n(depth)
    conveyance = barrels * wetted.section_factor / n
    area = barrels * wetted.area
    flow = request.flow or (request.velocity or 0.0) * area or conveyance * math.sqrt(slope)
    froude = froude_number(flow / area, wetted)
    full_flow = full_velocity = None
    if isinstance(section, Conduit):
        full = section.full
        full_n = waterway.effective_n(section.height)
        full_flow = barrels * full.section_factor * math.sqrt(slope) / full_n
        full_velocity = full_flow / (barrels * full.area)
    warnings = formula.check(waterway, depth, flow / area, system)
    return {
        "solved_for": solution.unknown,
        "flow": flow,
        "depth": depth,
        "slope": slope,
        "diameter": geometry.diameter,
        "n": n,
        "velocity": request.velocity or flow / area,
        "range": solution.range,
        "depth_ratio": depth / section.height if section.closed else None,
        "full_flow": full_flow,
        "full_velocity": full_velocity,
        "second_depth": solution.depths.upper,
        "regime": regime_of(froude),
        "froude": froude,
        "critical_depth": section.critical_depth(flow / barrels),
        "shear_stress": shear_stress(wetted.radius, slope),
        "head_loss": slope * request.length if request.length else None,
        "area": area,
        "wetted_perimeter": barrels * wetted.perimeter,
        "hydraulic_radius": wetted.radius,
        "top_width": barrels * wetted.top_width,
        "conveyance": conveyance,
        "standard_size": geometry.standard_size,
        "parts": _parts(solution, formula),
        "roughness": solution.rough.selection,
        "bore": geometry.bore,
        "warnings": cautions_first(warnings + _warnings(request, solution, full_flow, system)),
    }, waterway


def _parts(solution: Solution, formula: Formula) -> tuple[SectionPart, ...] | None:
    rough, depth = solution.rough, solution.depths.lower
    if len(rough.parts) == 1 and rough.parts[0].selection is rough.selection:
        return None
    waters, n_of_parts = rough.waterway.section.parts(depth), rough.waterway.n_at(depth)
    return tuple(
        SectionPart(
            n=n,
            area=water.area,
            wetted_perimeter=water.perimeter,
            roughness=part.selection,
            roughness_height=part.value if formula.kind == "roughness_height" else None,
        )
        for part, water, n in zip(rough.parts, waters, n_of_parts, strict=True)
    )


def two_depths_warning(depths: Depths, system: System) -> Notice:
    lower = format_quantity(depths.lower, "length", system)
    if depths.upper is None:
        message = (
            f"This is more than the conduit carries full. It passes at a depth of {lower} only "
            "while the water stays clear of the lid; once it touches, the conduit surcharges."
        )
    else:
        message = (
            f"Two depths give this flow or velocity: {lower}, which is reported, and "
            f"{format_quantity(depths.upper, 'length', system)}. The water may stand at either."
        )
    return Notice(code="two_depths", message=message)


def _warnings(
    request: UniformFlowRequest, solution: Solution, full_flow: float | None, system: System
) -> Notices:
    rough, depths = solution.rough, solution.depths
    found = request.size_warnings(solution.geometry.diameter, depths.lower, rough.selection, system)
    found += check_slope(solution.slope)
    overfull = solution.unknown == "depth" and full_flow and (request.flow or 0.0) > full_flow
    if depths.upper is not None or overfull:
        found += (two_depths_warning(depths, system),)
    found += solution.geometry.warnings(full=depths.lower == rough.waterway.section.height)
    found += rough.bank_warnings([depths.lower], system)
    return found + rough.cut_warnings(depths.lower) + rough.warnings


def uniform_flow_labels(answer: Mapping[str, Any]) -> dict[str, str]:
    """A full pipe has no water surface, and its flow is its full flow."""
    if answer["regime"] != "full":
        return {}
    return dict.fromkeys(["depth", "depth_ratio", "full_flow", "full_velocity", "top_width"], "")


def uniform_flow_charts(
    request: UniformFlowRequest, answer: UniformFlowAnswer, catalogue: Catalogue
) -> list[Picture]:
    solved: dict[str, Any] = {"slope": answer.slope}
    if answer.solved_for == "n":
        solved["n"] = getattr(answer, "n_full", None) or answer.n
    elif answer.solved_for == "roughness_height":
        solved["roughness_height"] = dict(answer)["roughness_height"]
    elif answer.solved_for == "diameter":
        solved |= {"diameter": answer.diameter, **dict.fromkeys(BORE_FIELDS)}
    if request.shape not in (*CLOSED_SHAPES, "irregular"):
        solved["depth"] = _FREEBOARD * answer.depth
    if "reynolds" in dict(answer):
        solved["formula"] = "colebrook-white"
    return drawing_and_curve(request, solved, (answer.flow, answer.depth), catalogue)
