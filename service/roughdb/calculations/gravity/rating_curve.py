"""Flow against depth in any section, with the band that the published roughness allows."""

import math
from collections.abc import Mapping, Sequence
from typing import Annotated, Any

from pydantic import Field

from roughdb import limits
from roughdb.calculations.charts import AnswerChart, ChartAxis, ChartSeries, Drawing, Picture
from roughdb.calculations.gravity.normal_flow import ManningRequest, NormalFlow
from roughdb.calculations.inputs.checks import check_slope
from roughdb.calculations.inputs.roughness import first_of_each_code
from roughdb.calculations.inputs.section_roughness import RoughSection, SectionRoughness
from roughdb.calculations.inputs.sections import (
    ADVANCED_SECTION_FIELDS,
    SHAPE_FIELDS,
    SectionRequest,
)
from roughdb.calculations.inputs.unknowns import refusal, require_positive_slope
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.calculations.tables import HeaderAndRows, check_cells
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.section import Point, Section
from roughdb.hydraulics.uniform import froude_number, shear_stress
from roughdb.problems import Problem
from roughdb.schema.answers import Output
from roughdb.schema.fields import (
    AreaOut,
    Count,
    Flow,
    FlowOut,
    Length,
    LengthOut,
    NumberOut,
    Slope,
    StressOut,
    VelocityOut,
    field_facts,
)
from roughdb.schema.lists import Listed
from roughdb.schema.requests import Fields, Request
from roughdb.selection.answer import Selection

_STEPS = 20
_CHART_STEPS = 60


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


class RatingCurveRequest(SectionRequest, _Extent):
    """A section, its roughness and its slope."""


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


class RatingCurveAnswer(CalculationAnswer):
    rows: tuple[RatingRow, ...]
    """One for each depth."""
    roughness: Selection | None
    """The catalogue's choice of n for part-full flow; null for a bare number."""


def rating_curve(request: RatingCurveRequest, catalogue: Catalogue) -> RatingCurveAnswer:
    """Q = A·R^(2/3)·S^(1/2) / n in SI units, at each depth (Manning's equation)."""
    request.check_shape()
    require_positive_slope(request.slope)
    system = request.typed_system
    geometry = request.geometry(catalogue)
    section = geometry.section
    roughness = SectionRoughness(request, catalogue, system)
    part_full = roughness.apply(section, full=False)
    depths = _depths(request, catalogue, section)
    rows, deepest = [], max(depths)
    warnings = request.size_warnings(request.diameter, deepest, part_full.selection, system)
    warnings += check_slope(request.slope) + geometry.warnings(full=False)
    warnings += part_full.bank_warnings(depths, system)
    warnings += part_full.cut_warnings(deepest) + part_full.warnings
    for depth in depths:
        rough = part_full
        if section.closed and depth == section.height:
            rough = roughness.apply(section, full=True)
            codes = {notice.code for notice in warnings}
            warnings += first_of_each_code(new for new in rough.warnings if new.code not in codes)
        rows.append(_row(rough, depth, request.slope, request.barrels))
    return RatingCurveAnswer(rows=tuple(rows), roughness=part_full.selection, warnings=warnings)


def _depths(request: RatingCurveRequest, catalogue: Catalogue, section: Section) -> list[float]:
    stated = [name for name in ("depths", "depth", "flow") if getattr(request, name)]
    if request.depths and request.steps:
        stated.append("steps")
    if len(stated) > 1:
        detail = f"{' and '.join(stated)} each say which depths to list. Keep one."
        raise refusal("too_many_knowns", detail, stated)
    count = len(request.depths or ()) or request.steps or _STEPS
    columns = len(RatingRow.model_fields) + len(request.subsections or ())
    check_cells(count, columns, ["depths" if request.depths else "steps"])
    if request.depths:
        return [request.held_depth(section, depth, "depths") for depth in request.depths]
    top = request.height or section.height
    if request.depth:
        top = request.held_depth(section, request.depth)
    elif request.flow:
        at_flow = ManningRequest.within(request)
        top = NormalFlow(at_flow, catalogue, request.typed_system).solve().depths.lower
    elif top == math.inf:
        detail = "An open channel has no top. Give depth or flow for the curve to end at."
        raise refusal("too_few_knowns", detail, ["depth", "flow"])
    return [top * (step / count) for step in range(1, count + 1)]


def _row(rough: RoughSection, depth: float, slope: float, barrels: int) -> RatingRow:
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
    )


def _table(answer: Mapping[str, Any]) -> HeaderAndRows:
    banded = answer["rows"][0]["flow_min"] is not None
    columns = [name for name in RatingRow.model_fields if banded or not name.startswith("flow_")]
    facts = field_facts(RatingRow)
    units = {name: answer["units"].get(facts[name].dimension) for name in columns}
    header = [f"{name} ({unit})" if unit else name for name, unit in units.items()]
    return header, [[row[name] for name in columns] for row in answer["rows"]]


def rating_chart(
    rows: Sequence[RatingRow], *marks: ChartSeries, depth_field: str = "depth"
) -> AnswerChart:
    rows = sorted(rows, key=lambda row: row.depth)

    def curve(column: str) -> list[Point]:
        return [(0.0, 0.0), *((getattr(row, column), row.depth) for row in rows)]

    series = [ChartSeries("With the n used", line=curve("flow")), *marks]
    if any(row.flow_min != row.flow_max for row in rows):
        outline = curve("flow_min") + curve("flow_max")[::-1]
        series.insert(0, ChartSeries("Across the published n", band=outline))
    flow = ChartAxis("Flow", "flow", "flow", from_zero=True)
    depth = ChartAxis("Depth", "length", depth_field, from_zero=True)
    return AnswerChart("Rating curve", flow, depth, series)


def drawing_and_curve(
    request: Request, solved: Mapping[str, Any], flow: float, drawing: Drawing, catalogue: Catalogue
) -> list[Picture]:
    """The pictures of another calculation's answer, whose results are `solved`."""
    shared = {name: value for name, value in request if name in RatingCurveRequest.model_fields}
    extent = {"flow": None, "depth": None, "steps": _CHART_STEPS}
    curve = RatingCurveRequest.model_construct(**{**shared, **extent, **solved})
    try:
        rows = CALCULATION.solved(curve, catalogue).rows
    except Problem:  # the answer stands without its curve
        return [drawing]
    mark = ChartSeries("This answer", points=[(flow, drawing.depth)], role="answer")
    return [drawing, rating_chart(rows, mark, depth_field=drawing.depth_field)]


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
    advanced=(*ADVANCED_SECTION_FIELDS, "steps", "depths"),
    charts=lambda _, answer, __: [rating_chart(answer.rows)],
)
