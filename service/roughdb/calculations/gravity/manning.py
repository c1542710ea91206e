"""Uniform flow in any section, solved for flow, depth, slope, diameter or n."""

import math

from roughdb.calculations.charts import Picture, drawing_of
from roughdb.calculations.gravity.normal_flow import (
    ManningRequest,
    ManningUnknown,
    NormalFlow,
    Solution,
)
from roughdb.calculations.gravity.rating_curve import drawing_and_curve
from roughdb.calculations.inputs.checks import Notices, check_slope
from roughdb.calculations.inputs.sections import (
    ADVANCED_SECTION_FIELDS,
    CLOSED_SHAPES,
    SHAPE_FIELDS,
)
from roughdb.calculations.inputs.unknowns import Range
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.section import Conduit, Depths
from roughdb.hydraulics.uniform import Regime, froude_number, regime_of, shear_stress
from roughdb.schema.answers import Notice, Output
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
    """Where its n comes from; null for a bare number."""


class ManningAnswer(CalculationAnswer):
    """Uniform flow. Flows, areas, perimeters and widths are of all barrels together."""

    solved_for: ManningUnknown
    """The quantity that was left out."""
    flow: FlowOut
    """The flow."""
    depth: LengthOut
    """The normal depth; the lowest, if there are several."""
    slope: SlopeOut
    """The slope."""
    diameter: LengthOut | None
    """The inside diameter of a circular pipe."""
    n: NumberOut
    """The Manning's n used; where it varies, the one n that gives the same flow."""
    velocity: VelocityOut
    """The mean velocity."""
    range: Range | None
    """The unknown across the published spread of n; null for a bare number."""
    depth_ratio: RatioOut | None
    """Depth over the clear height of a closed conduit."""
    full_flow: FlowOut | None
    """What a closed conduit carries full, with the same n and slope."""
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
    """The catalogue's choice of n, with its source and reasons; null for a bare number."""


def manning(request: ManningRequest, catalogue: Catalogue) -> ManningAnswer:
    """Q = A·R^(2/3)·S^(1/2) / n in SI units, with R = A/P (Manning's equation)."""
    system = request.typed_system
    solution = NormalFlow(request, catalogue, system).solve()
    waterway, depth, slope = solution.rough.waterway, solution.depths.lower, solution.slope
    section, barrels = waterway.section, request.barrels
    wetted, n = section.wetted(depth), waterway.effective_n(depth)
    conveyance = barrels * wetted.section_factor / n
    area = barrels * wetted.area
    flow = request.flow or (request.velocity or 0.0) * area or conveyance * math.sqrt(slope)
    froude = froude_number(flow / area, wetted)
    full_flow = full_velocity = None
    if isinstance(section, Conduit):
        full = section.full
        full_flow = barrels * full.section_factor * math.sqrt(slope) / n
        full_velocity = full_flow / (barrels * full.area)
    return ManningAnswer(
        solved_for=solution.unknown,
        flow=flow,
        depth=depth,
        slope=slope,
        diameter=solution.diameter,
        n=n,
        velocity=request.velocity or flow / area,
        range=solution.range,
        depth_ratio=depth / section.height if section.closed else None,
        full_flow=full_flow,
        full_velocity=full_velocity,
        second_depth=solution.depths.upper,
        regime=regime_of(froude),
        froude=froude,
        critical_depth=section.critical_depth(flow / barrels),
        shear_stress=shear_stress(wetted.radius, slope),
        head_loss=slope * request.length if request.length else None,
        area=area,
        wetted_perimeter=barrels * wetted.perimeter,
        hydraulic_radius=wetted.radius,
        top_width=barrels * wetted.top_width,
        conveyance=conveyance,
        standard_size=solution.geometry.standard_size,
        parts=_parts(solution),
        roughness=solution.rough.selection,
        warnings=_warnings(request, solution, full_flow, system),
    )


def _parts(solution: Solution) -> tuple[SectionPart, ...] | None:
    rough = solution.rough
    if len(rough.parts) == 1 and rough.parts[0].selection is rough.selection:
        return None
    waters = rough.waterway.section.parts(solution.depths.lower)
    return tuple(
        SectionPart(
            n=part.value,
            area=water.area,
            wetted_perimeter=water.perimeter,
            roughness=part.selection,
        )
        for part, water in zip(rough.parts, waters, strict=True)
    )


def _two_depths_warning(depths: Depths, system: System) -> Notice:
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
    request: ManningRequest, solution: Solution, full_flow: float | None, system: System
) -> Notices:
    rough, depths = solution.rough, solution.depths
    found = request.size_warnings(solution.diameter, depths.lower, rough.selection, system)
    found += check_slope(solution.slope)
    overfull = solution.unknown == "depth" and full_flow and (request.flow or 0.0) > full_flow
    if depths.upper is not None or overfull:
        found += (_two_depths_warning(depths, system),)
    found += solution.geometry.warnings(full=depths.lower == rough.waterway.section.height)
    found += rough.bank_warnings([depths.lower], system)
    return found + rough.cut_warnings(depths.lower) + rough.warnings


def _charts(request: ManningRequest, answer: ManningAnswer, catalogue: Catalogue) -> list[Picture]:
    solved = {"slope": answer.slope, "diameter": answer.diameter}
    if answer.solved_for == "n":
        solved["n"] = answer.n
    if request.shape not in (*CLOSED_SHAPES, "irregular"):
        solved["depth"] = _FREEBOARD * answer.depth
    section = NormalFlow(request, catalogue, request.typed_system).solve().geometry.section
    drawing = drawing_of(section, answer.depth)
    return drawing_and_curve(request, solved, answer.flow, drawing, catalogue)


CALCULATION = Calculation(
    name="manning",
    title="Uniform flow (Manning)",
    family="Gravity pipes and channels",
    summary="Flow, depth, slope, diameter or n of a pipe or channel: leave out the one to solve.",
    request=ManningRequest,
    answer=ManningAnswer,
    solve=manning,
    examples=(
        {
            "material": "concrete pipe",
            "diameter": "24 in",
            "slope": "0.5%",
            "flow": "10 cfs",
            "units": "us",
        },
        {"n": 0.013, "diameter": "600 mm", "slope": 0.005},
        {
            "shape": "trapezoidal",
            "width": "6.1 m",
            "side_slope": 1,
            "n": 0.03,
            "flow": "5.66 m3/s",
            "velocity": "0.76 m/s",
        },
        {
            "shape": "irregular",
            "points": [[0, 3], [2, 1.5], [20, 1.2], [22, 0], [28, 0], [30, 1.2], [32, 3]],
            "subsections": [{"start": 0, "n": 0.06}, {"start": 20, "n": 0.035}],
            "slope": 0.001,
            "flow": 15,
            "units": "si",
        },
    ),
    shape_fields=SHAPE_FIELDS,
    order=1,
    advanced=(*ADVANCED_SECTION_FIELDS, "solve_for"),
    charts=_charts,
    array_path="roughdb.batch.pipe_arrays:PipeArrays",
)
