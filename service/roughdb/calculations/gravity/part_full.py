"""The flow and velocity of a part-full conduit, as shares of the full one's."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal

from pydantic import Field

from roughdb.calculations.charts import AnswerChart, ChartAxis, ChartSeries, Picture
from roughdb.calculations.inputs.formulas import DepthFitFields, formula_of
from roughdb.calculations.inputs.unknowns import refusal
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.calculations.tables import HeaderAndRows, check_cells, rows_as_table
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.circle import Circle
from roughdb.hydraulics.conduits import Egg
from roughdb.hydraulics.section import BeyondReach
from roughdb.hydraulics.uniform import Waterway
from roughdb.problems import Problem
from roughdb.schema.answers import Notice, Output
from roughdb.schema.fields import AnyCase, Count, Ratio, RatioOut
from roughdb.schema.requests import Fields, Request
from roughdb.units.formatting import rounded

_STEPS = 20
_CHART_STEPS = 100


class _Shares(Fields):
    shape: Annotated[Literal["circular", "egg"], AnyCase] = Field(
        "circular",
        description="Any size of these has the same curves; for others, see rating-curve.",
    )
    flow_ratio: Annotated[Ratio, Field(ge=1e-9)] | None = Field(
        None, description="A Q/Qfull at which to read the curves."
    )
    depth_ratio: Annotated[Ratio, Field(ge=1e-6, le=1)] | None = Field(
        None, description="Or a depth, over the height, at which to read them."
    )
    steps: Count = Field(_STEPS, description="How many equal steps of depth to list.")


class PartFullRequest(Request, DepthFitFields, _Shares):
    """Nothing is needed for the curves. A share of the flow or depth reads them at one point."""


class PartFullRow(Output):
    """Each is a share of the full conduit's."""

    depth_ratio: RatioOut
    """Depth over height."""
    flow_ratio: RatioOut
    """Q/Qfull."""
    velocity_ratio: RatioOut
    """V/Vfull."""
    area_ratio: RatioOut
    """A/Afull."""
    radius_ratio: RatioOut
    """R/Rfull, of hydraulic radii."""
    n_ratio: RatioOut
    """n/n_full, which is 1 without `n_by_depth`."""


class PartFullAnswer(CalculationAnswer):
    depth_ratio: RatioOut | None
    """Depth over height at the point asked for; the lower, if there are two."""
    flow_ratio: RatioOut | None
    """Q/Qfull there."""
    velocity_ratio: RatioOut | None
    """V/Vfull there."""
    rows: tuple[PartFullRow, ...]
    """One for each depth."""
    citations: tuple[str, ...]
    """With `n_by_depth`, where its fit comes from."""
    roughness: None = None
    """Always null: the roughness cancels."""


def part_full(request: PartFullRequest, catalogue: Catalogue) -> PartFullAnswer:
    """V/Vfull = (R/Rfull)^(2/3) / (n/n_full), and Q/Qfull = (A/Afull)·(V/Vfull), with no units
    (CPPA 2000, Figure 3)."""
    check_cells(request.steps, len(PartFullRow.model_fields), ["steps"])
    formula = formula_of(request, catalogue, "manning")
    waterway = formula.waterway(Circle(1.0) if request.shape == "circular" else Egg(1.0), (1.0,))
    depth, warnings = _depth_asked(request, waterway)
    point = _row(waterway, depth) if depth else None
    if depth:
        warnings += formula.check(waterway, depth, 0.0, request.typed_system)
    return PartFullAnswer(
        depth_ratio=depth,
        flow_ratio=point.flow_ratio if point else None,
        velocity_ratio=point.velocity_ratio if point else None,
        rows=tuple(_row(waterway, (step + 1) / request.steps) for step in range(request.steps)),
        citations=formula.citations,
        warnings=warnings,
    )


def _depth_asked(
    request: PartFullRequest, waterway: Waterway
) -> tuple[float | None, tuple[Notice, ...]]:
    if not request.flow_ratio:
        return request.depth_ratio, ()
    if request.depth_ratio:
        detail = "flow_ratio and depth_ratio each fix the other. Drop one."
        raise refusal("too_many_knowns", detail, ["flow_ratio", "depth_ratio"])
    full = waterway.conveyance(1.0)
    try:
        lower, upper = waterway.depths_for_conveyance(request.flow_ratio * full)
    except BeyondReach as short:
        detail = (
            f"flow_ratio is at most {rounded(short.most / full)} with a free surface. Give a share "
            'of the full flow, such as 0.9 or "90%".'
        )
        raise Problem("invalid_input", detail, field="flow_ratio") from None
    message = f"A depth ratio of {rounded(upper or 0.0)} gives this flow too."
    return lower, (Notice(code="two_depths", message=message),) if upper else ()


def _row(waterway: Waterway, depth: float) -> PartFullRow:
    wetted, full = waterway.section.wetted(depth), waterway.section.wetted(1.0)
    flow = waterway.conveyance(depth) / waterway.conveyance(1.0)
    return PartFullRow(
        depth_ratio=depth,
        flow_ratio=flow,
        velocity_ratio=flow * full.area / wetted.area,
        area_ratio=wetted.area / full.area,
        radius_ratio=wetted.radius / full.radius,
        n_ratio=waterway.effective_n(depth),
    )


def ratios_chart(rows: Sequence[Any], *marks: ChartSeries) -> AnswerChart:
    """Of rows with a `depth_ratio`, `flow_ratio` and `velocity_ratio`, from the shallowest."""
    series = [
        ChartSeries(name, line=[(0, 0), *((getattr(row, column), row.depth_ratio) for row in rows)])
        for name, column in (("Q/Qfull", "flow_ratio"), ("V/Vfull", "velocity_ratio"))
    ]
    across = ChartAxis("Share of the full flow or velocity", from_zero=True)
    up = ChartAxis("Depth ratio", from_zero=True)
    return AnswerChart("Part-full flow", across, up, [*series, *marks])


def _charts(
    request: PartFullRequest, answer: PartFullAnswer, catalogue: Catalogue
) -> list[Picture]:
    rows = part_full(request.restated_as(PartFullRequest, steps=_CHART_STEPS), catalogue).rows
    if not (depth := answer.depth_ratio):
        return [ratios_chart(rows)]
    points = [(answer.flow_ratio or 0.0, depth), (answer.velocity_ratio or 0.0, depth)]
    return [ratios_chart(rows, ChartSeries("This answer", points=points, role="answer"))]


def _table(answer: Mapping[str, Any]) -> HeaderAndRows:
    return rows_as_table(PartFullRow, answer)


CALCULATION = Calculation(
    name="part-full",
    title="Part-full flow chart",
    family="Equivalent sizes and tables",
    summary="Q/Qfull and V/Vfull against depth, for a pipe of any size, slope and roughness.",
    request=PartFullRequest,
    answer=PartFullAnswer,
    solve=part_full,
    examples=({"flow_ratio": 0.9}, {"n_by_depth": "bengtson", "steps": 10}),
    flat=False,
    table=_table,
    headline=("depth_ratio", "flow_ratio", "velocity_ratio"),
    labels={"flow_ratio": "Q/Qfull", "velocity_ratio": "V/Vfull"},
    advanced=("steps",),
    charts=_charts,
)
