"""Flow against depth in any section, with the band that the published roughness allows."""

import math
from collections.abc import Mapping, Sequence
from typing import Annotated, Any

from pydantic import Field

from roughdb import limits
from roughdb.calculations.charts import AnswerChart, ChartAxis, ChartSeries, Picture, drawing_of
from roughdb.calculations.gravity.normal_flow import NormalFlow, UniformFlowRequest
from roughdb.calculations.gravity.part_full import ratios_chart
from roughdb.calculations.inputs.checks import Notices, check_slope
from roughdb.calculations.inputs.formulas import DepthFitFields, Formula, FormulaFields, formula_of
from roughdb.calculations.inputs.roughness import first_of_each_code
from roughdb.calculations.inputs.section_roughness import RoughSection, SectionRoughness
from roughdb.calculations.inputs.sections import (
    ADVANCED_SECTION_FIELDS,
    SHAPE_FIELDS,
    SectionRequest,
    SideHeightFields,
    ValuesOfNFields,
)
from roughdb.calculations.inputs.unknowns import refusal, require_positive_slope
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.calculations.tables import HeaderAndRows, check_cells, rows_as_table
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.section import Point, Section
from roughdb.hydraulics.uniform import froude_number, shear_stress
from roughdb.problems import Problem
from roughdb.schema.answers import Notice, Output
from roughdb.schema.fields import (
    AreaOut,
    Count,
    Flow,
    FlowOut,
    Length,
    LengthOut,
    NumberOut,
    RatioOut,
    Slope,
    StressOut,
    VelocityOut,
)
from roughdb.schema.lists import Listed
from roughdb.schema.requests import Fields, Request
from roughdb.selection.answer import Selection
from roughdb.units.definitions import System
from roughdb.units.formatting import format_quantity

_STEPS = 20
_CHART_STEPS = 60
_COUNTED_COLUMNS = 12  # toward the limit on cells: the ratios only repeat other columns


class _Extent(Fields):
    slope: Slope = Field(description="The slope of the bed.")
    depth: Length | None = Field(
        None, description="The greatest depth; by default the top of the section, if it has one."
    )
    flow: Flow | None = Field(None, description="The greatest flow, in place of depth.")
    steps: Count | None = Field(None, description="How many equal steps of depth; 20 by default.")
    depths: (
        Annotated[tuple[Length, ...], Field(min_length=1, max_length=limits.TABLE_CELLS), Listed]
        | None
    ) = Field(None, description="The depths themselves, in place of equal steps.")


class RatingCurveRequest(
    DepthFitFields, SideHeightFields, FormulaFields, ValuesOfNFields, SectionRequest, _Extent
):
    """A section, its roughness and its slope."""


class _AtGreatestFlow(SideHeightFields, FormulaFields, ValuesOfNFields, UniformFlowRequest):
    pass


class RatingRow(Output):
    """Uniform flow at one depth, in all barrels together."""

    depth: LengthOut
    """The depth."""
    flow: FlowOut
    """The flow."""
    flow_min: FlowOut | None
    """The flow at the rough end of the published spread; null for a bare number."""
    flow_max: FlowOut | None
    """The flow at its smooth end."""
    velocity: VelocityOut
    """The mean velocity."""
    n: NumberOut
    """The Manning's n used; where it varies, the one n that gives the same flow."""
    froude: NumberOut | None
    """V / √(g·A/T); null when full."""
    shear_stress: StressOut
    """The mean stress on the wetted boundary."""
    area: AreaOut
    """The area of the water."""
    wetted_perimeter: LengthOut
    """The length of boundary under water."""
    hydraulic_radius: LengthOut
    """Area over wetted perimeter."""
    top_width: LengthOut
    """The width of the water's surface."""
    flow_ratio: RatioOut | None
    """Q/Qfull in a closed conduit."""
    velocity_ratio: RatioOut | None
    """V/Vfull in a closed conduit."""
    depth_ratio: RatioOut | None
    """Depth over the clear height of a closed conduit."""


class RatingCurveAnswer(CalculationAnswer):
    rows: tuple[RatingRow, ...]
    """One for each depth."""
    roughness: Selection | None
    """The catalogue's choice for part-full flow; null for a bare number."""
    bore: LengthOut | None
    """The inside diameter that was used, for a circular pipe."""
    full_flow: FlowOut | None
    """What a closed conduit carries full."""
    full_velocity: VelocityOut | None
    """Its velocity then."""
    n_full: NumberOut | None
    """With `n_by_depth`, the n of full flow."""
    roughness_height: LengthOut | None
    """The roughness height, under Colebrook-White. Each row's n is then the equivalent one."""
    citations: tuple[str, ...]
    """With `n_by_depth`, where its fit comes from."""


def rating_curve(request: RatingCurveRequest, catalogue: Catalogue) -> RatingCurveAnswer:
    """Q = A·R^(2/3)·S^(1/2) / n in SI units, at each depth (Manning's equation); or, from a
    roughness height, Q = A·V with V by Colebrook-White (Colebrook 1939)."""
    request.check_shape()
    system, slope = request.typed_system, require_positive_slope(request.slope)
    geometry, formula = request.geometry(catalogue), formula_of(request, catalogue)
    section = geometry.section
    roughness = SectionRoughness(request, catalogue, system, formula=formula)
    part_full = roughness.apply(geometry, full=False)
    full = roughness.apply(geometry, full=True) if section.closed else part_full
    full_row = _row(full, section.height, slope, request.barrels) if section.closed else None
    depths = _depths(request, catalogue, formula, section)
    rows = [
        _row(
            full if depth == section.height else part_full, depth, slope, request.barrels, full_row
        )
        for depth in depths
    ]
    # A curve always starts shallow, so only depths that were asked for are held to the range.
    deepest = max(depths)
    checked = min(rows, key=lambda row: row.depth) if request.depths else rows[-1]
    warnings = formula.check(part_full.waterway, checked.depth, checked.velocity, system)
    warnings += request.size_warnings(geometry.diameter, deepest, part_full.selection, system)
    warnings += check_slope(slope) + geometry.warnings(full=False)
    warnings += part_full.bank_warnings(depths, system)
    warnings += part_full.cut_warnings(deepest) + part_full.warnings
    if deepest == section.height:
        codes = {notice.code for notice in warnings}
        warnings += first_of_each_code(new for new in full.warnings if new.code not in codes)
    value, *others = set(part_full.waterway.roughness)
    return RatingCurveAnswer(
        rows=tuple(rows),
        roughness=part_full.selection,
        bore=geometry.bore,
        full_flow=full_row.flow if full_row else None,
        full_velocity=full_row.velocity if full_row else None,
        n_full=value if request.n_by_depth else None,
        roughness_height=value if formula.kind == "roughness_height" and not others else None,
        citations=formula.citations,
        warnings=warnings + _shallow_rows(formula, part_full, rows, warnings, system),
    )


def _shallow_rows(
    formula: Formula, rough: RoughSection, rows: Sequence[RatingRow], said: Notices, system: System
) -> Notices:
    """What holds only for a curve's lowest rows is told as information."""
    low = min(rows, key=lambda row: row.depth)
    place = f"At a depth of {format_quantity(low.depth, 'length', system)}: "
    return tuple(
        Notice(code=notice.code, message=place + notice.message, level="info")
        for notice in formula.check(rough.waterway, low.depth, low.velocity, system)
        if all(notice.code != other.code for other in said)
    )


def _depths(
    request: RatingCurveRequest, catalogue: Catalogue, formula: Formula, section: Section
) -> list[float]:
    stated = [name for name in ("depths", "depth", "flow") if getattr(request, name)]
    if request.depths and request.steps:
        stated.append("steps")
    if len(stated) > 1:
        detail = f"{' and '.join(stated)} each say which depths to list. Keep one."
        raise refusal("too_many_knowns", detail, stated)
    count = len(request.depths or ()) or request.steps or _STEPS
    columns = _COUNTED_COLUMNS + len(request.subsections or ())
    check_cells(count, columns, ["depths" if request.depths else "steps"])
    if request.depths:
        return [request.held_depth(section, depth, "depths") for depth in request.depths]
    top = request.height or section.height
    if request.depth:
        top = request.held_depth(section, request.depth)
    elif request.flow:
        at_flow = request.restated_as(_AtGreatestFlow)
        top = NormalFlow(at_flow, catalogue, formula, request.typed_system).solve().depths.lower
    elif top == math.inf:
        detail = "An open channel has no top. Give depth or flow for the curve to end at."
        raise refusal("too_few_knowns", detail, ["depth", "flow"])
    return [top * (step / count) for step in range(1, count + 1)]


def _row(
    rough: RoughSection, depth: float, slope: float, barrels: int, full: RatingRow | None = None
) -> RatingRow:
    waterway, scale = rough.waterway, barrels * math.sqrt(slope)
    wetted, conveyance = waterway.section.wetted(depth), waterway.conveyance(depth)
    velocity = conveyance * math.sqrt(slope) / wetted.area
    band = [scale * extreme.conveyance(depth) for extreme in rough.extremes()]
    return RatingRow(
        depth=depth,
        flow=scale * conveyance,
        flow_min=min(band, default=None),
        flow_max=max(band, default=None),
        velocity=velocity,
        n=waterway.effective_n(depth),
        froude=froude_number(velocity, wetted),
        shear_stress=shear_stress(wetted.radius, slope),
        area=barrels * wetted.area,
        wetted_perimeter=barrels * wetted.perimeter,
        hydraulic_radius=wetted.radius,
        top_width=barrels * wetted.top_width,
        flow_ratio=scale * conveyance / full.flow if full else None,
        velocity_ratio=velocity / full.velocity if full else None,
        depth_ratio=depth / full.depth if full else None,
    )


def _table(answer: Mapping[str, Any]) -> HeaderAndRows:
    return rows_as_table(RatingRow, answer, "froude")


def rating_chart(
    rows: Sequence[RatingRow], *marks: ChartSeries, depth_field: str = "depth"
) -> AnswerChart:
    rows = sorted(rows, key=lambda row: row.depth)

    def curve(column: str) -> list[Point]:
        return [(0.0, 0.0), *((getattr(row, column), row.depth) for row in rows)]

    series = [ChartSeries("With the roughness used", line=curve("flow")), *marks]
    if any(row.flow_min != row.flow_max for row in rows):
        outline = curve("flow_min") + curve("flow_max")[::-1]
        series.insert(0, ChartSeries("Across the published roughness", band=outline))
    flow = ChartAxis("Flow", "flow", "flow", from_zero=True)
    depth = ChartAxis("Depth", "length", depth_field, from_zero=True)
    return AnswerChart("Rating curve", flow, depth, series)


def _charts(_: RatingCurveRequest, answer: RatingCurveAnswer, __: Catalogue) -> list[Picture]:
    ratios = (
        [ratios_chart(sorted(answer.rows, key=lambda row: row.depth))] if answer.full_flow else []
    )
    return [rating_chart(answer.rows), *ratios]


def drawing_and_curve(
    request: Request,
    solved: Mapping[str, Any],
    flow_and_depth: Point,
    catalogue: Catalogue,
    depth_field: str = "depth",
) -> list[Picture]:
    """The pictures of another calculation's answer, whose results are `solved`."""
    extent = {"flow": None, "depth": None, "steps": _CHART_STEPS}
    curve = request.restated_as(RatingCurveRequest, **{**extent, **solved})
    drawing = drawing_of(curve.geometry(catalogue).section, flow_and_depth[1], depth_field)
    try:
        rows = CALCULATION.solved(curve, catalogue).rows
    except Problem:  # the answer stands without its curve
        return [drawing]
    mark = ChartSeries("This answer", points=[flow_and_depth], role="answer")
    return [drawing, rating_chart(rows, mark, depth_field=depth_field)]


CALCULATION = Calculation(
    name="rating-curve",
    title="Rating curve",
    family="Gravity pipes and channels",
    summary="Flow at each depth of a pipe or channel, with the band of published roughness.",
    request=RatingCurveRequest,
    answer=RatingCurveAnswer,
    solve=rating_curve,
    examples=(
        {"material": "concrete-pipe", "diameter": "24 in", "slope": "0.5%", "units": "us"},
        {
            "shape": "trapezoidal",
            "width": "3 m",
            "side_slope": 2,
            "n": 0.03,
            "slope": 0.001,
            "depth": "1.5 m",
            "steps": 6,
        },
    ),
    flat=False,
    table=_table,
    shape_fields=SHAPE_FIELDS,
    advanced=(
        *ADVANCED_SECTION_FIELDS,
        *("side_n", "side_roughness_height", "temperature", "n_by_depth", "steps", "depths"),
    ),
    labels={"flow_ratio": "Q/Qfull", "velocity_ratio": "V/Vfull", "n_full": "n when full"},
    charts=_charts,
)
