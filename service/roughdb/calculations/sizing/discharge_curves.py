"""Full flow against slope for a series of sizes."""

import math
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from roughdb import limits
from roughdb.calculations.charts import AnswerChart, ChartAxis, ChartSeries, Picture
from roughdb.calculations.inputs.checks import check_slope
from roughdb.calculations.inputs.formulas import FormulaFields, formula_of
from roughdb.calculations.inputs.roughness import first_of_each_code
from roughdb.calculations.inputs.sizes import SizeFields, WallFields
from roughdb.calculations.inputs.unknowns import require_positive_slope
from roughdb.calculations.registry import Calculation, CalculationAnswer
from roughdb.calculations.tables import HeaderAndRows, check_cells
from roughdb.catalogue.snapshot import Catalogue
from roughdb.schema.answers import Notice, Output
from roughdb.schema.fields import (
    FlowOut,
    LengthOut,
    NumberOut,
    Positive,
    Slope,
    SlopeOut,
    VelocityOut,
)
from roughdb.schema.lists import Listed
from roughdb.schema.requests import Request
from roughdb.selection.answer import Selection
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import FOOT
from roughdb.units.formatting import format_quantity, rounded

_SLOPES = (0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1)
_LARGEST_BY_DEFAULT = 1.53  # m: CPPA's sizes end at 60 in
_VELOCITIES = {"si": (0.5, 1, 2, 3, 5), "us": tuple(FOOT * one for one in (2, 3, 5, 10, 20))}

Slopes = Annotated[tuple[Slope, ...], Field(min_length=1, max_length=limits.LISTED_SIZES), Listed]


class DischargeCurvesRequest(FormulaFields, Request, RoughnessFields, WallFields, SizeFields):
    """A roughness, and the sizes and slopes to chart."""

    n: Positive | None = Field(None, description="Manning's n, in place of a material's.")
    slopes: Slopes | None = Field(None, description="A column each; by default 0.05 % to 10 %.")


class DischargeRow(Output):
    label: str
    """The size."""
    diameter: LengthOut | None
    """Its inside diameter, if it is circular."""
    n: NumberOut | None
    """Its Manning's n; null under Colebrook-White."""
    roughness_height: LengthOut | None
    """Its roughness height, under Colebrook-White."""
    flow: tuple[FlowOut, ...]
    """What it carries full on each slope."""
    velocity: tuple[VelocityOut, ...]
    """Its velocity then."""


class DischargeCurvesAnswer(CalculationAnswer):
    slopes: tuple[SlopeOut, ...]
    """The slope of each column, from the flattest."""
    rows: tuple[DischargeRow, ...]
    """One for each size, from the smallest. With none named, they end at 60 in or 1500 mm."""
    roughness: Selection | None
    """The catalogue's choice for the middle size."""


def discharge_curves(
    request: DischargeCurvesRequest, catalogue: Catalogue
) -> DischargeCurvesAnswer:
    """Q = A·R^(2/3)·S^(1/2) / n flowing full, in SI units, each size with its own n (CPPA 2000,
    Figures 1 and 2); or Q by Colebrook-White."""
    system, formula = request.typed_system, formula_of(request, catalogue)
    slopes = sorted({require_positive_slope(slope) for slope in request.slopes or _SLOPES})
    surface = formula.surface(request, catalogue, ("jurisdiction",))
    by_n = formula.kind == "manning_n"
    offered = request.size_list(surface, request.typed_sdr)
    pipes = offered.pipes
    if not (request.sizes or request.series or request.shape):
        pipes = tuple(pipe for pipe in pipes if pipe.diameter <= _LARGEST_BY_DEFAULT) or pipes
    check_cells(len(pipes), 2 * len(slopes), ["sizes", "slopes"])
    rows, selections = [], []
    warnings: list[Notice] = [*offered.warnings, *check_slope(slopes[-1])]
    for pipe in pipes:
        roughness, section = pipe.roughness(surface), pipe.geometry.section
        waterway = formula.waterway(section, (roughness.value,))
        speeds = [waterway.on_slope(slope).velocity(section.height, slope) for slope in slopes]
        selections.append(roughness.selection)
        warnings += pipe.geometry.warnings(full=True) + roughness.warnings
        warnings += formula.check(waterway, section.height, speeds[0], system)
        rows.append(
            DischargeRow(
                label=pipe.size.label,
                diameter=pipe.size.diameter,
                n=roughness.value if by_n else None,
                roughness_height=None if by_n else roughness.value,
                flow=tuple(speed * pipe.full.area for speed in speeds),
                velocity=tuple(speeds),
            )
        )
    middle = selections[len(selections) // 2]
    warnings += request.check_listed_sizes(system, middle)
    return DischargeCurvesAnswer(
        slopes=tuple(slopes),
        rows=tuple(rows),
        roughness=middle,
        warnings=first_of_each_code(warnings),
    )


def _at_velocity(
    row: DischargeRow, slopes: tuple[float, ...], velocity: float
) -> tuple[float, float] | None:
    """The slope and flow at which a size has this velocity, read on logarithmic scales."""
    for at in range(1, len(slopes)):
        slow, fast = row.velocity[at - 1 : at + 1]
        if slow <= velocity <= fast and slow < fast:
            share = math.log(velocity / slow) / math.log(fast / slow)
            slope = slopes[at - 1] * math.pow(slopes[at] / slopes[at - 1], share)
            return slope, row.flow[at] * velocity / fast
    return None


def _charts(
    request: DischargeCurvesRequest, answer: DischargeCurvesAnswer, _: Catalogue
) -> list[Picture]:
    system, slopes = request.typed_system, answer.slopes
    if len(slopes) < 2:
        return []
    series = [
        ChartSeries(row.label, line=list(zip(slopes, row.flow, strict=True))) for row in answer.rows
    ]
    for velocity in _VELOCITIES[system]:
        line = [point for row in answer.rows if (point := _at_velocity(row, slopes, velocity))]
        if len(line) > 1:
            name = format_quantity(velocity, "velocity", system)
            series.append(ChartSeries(name, line=line, role="limit"))
    across = ChartAxis("Slope", "slope", "slopes", log=True)
    up = ChartAxis("Full flow", "flow", "flow", log=True)
    caption = "Solid lines are sizes, and dashed lines are velocities."
    return [AnswerChart("Discharge curves", across, up, series, caption)]


def _table(answer: Mapping[str, Any]) -> HeaderAndRows:
    units, by_n = answer["units"], answer["rows"][0]["n"] is not None
    length = units["length"]
    header = ["size", f"bore ({length})", "n" if by_n else f"roughness_height ({length})"]
    header += [f"at {rounded(100 * slope)} % ({units['flow']})" for slope in answer["slopes"]]
    return header, [
        [row["label"], row["diameter"], row["n" if by_n else "roughness_height"], *row["flow"]]
        for row in answer["rows"]
    ]


CALCULATION = Calculation(
    name="discharge-curves",
    title="Discharge curves",
    family="Equivalent sizes and tables",
    summary="Full flow against slope for a series of sizes, with lines of equal velocity.",
    request=DischargeCurvesRequest,
    answer=DischargeCurvesAnswer,
    solve=discharge_curves,
    examples=(
        {"material": "hdpe-smooth-interior", "units": "us"},
        {
            "roughness_height": "1.5 mm",
            "sizes": ["150 mm", "225 mm", "300 mm"],
            "slopes": "1:300; 1:100",
        },
    ),
    flat=False,
    table=_table,
    unlisted=("slopes",),
    advanced=("shape", "sdr", "dr", "temperature"),
    charts=_charts,
)
