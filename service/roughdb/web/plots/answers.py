"""The pictures that go with a calculation's answer."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from roughdb.calculations.gravity import rating_curve
from roughdb.calculations.gravity.manning import Drawing, section_drawing
from roughdb.calculations.gravity.normal_flow import ManningRequest
from roughdb.calculations.gravity.rating_curve import RatingCurveRequest
from roughdb.calculations.inputs.sections import CLOSED_SHAPES
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.circle import Circle
from roughdb.problems import Problem
from roughdb.reports.display import Data, Display
from roughdb.schema.requests import Request
from roughdb.units.definitions import Dimension, Unit
from roughdb.web import wording
from roughdb.web.plots.chart import Chart, Series
from roughdb.web.plots.section import SectionPlot, section_plot

_CURVE_STEPS = 60
_FREEBOARD = 1.4  # an open channel's curve runs to this many times the answer's depth


class SizeGroup(NamedTuple):
    """The sources whose figures lead to one size."""

    label: str
    scale: float  # of its height, against the largest in the list
    chosen: bool
    for_design: list[Data]
    others: list[Data]


@dataclass
class Pictures:
    section: SectionPlot | None = None
    section_caption: str = ""
    chart: Chart | None = None
    sizes: list[SizeGroup] = field(default_factory=list)


def pictures(
    name: str, request: Request, data: Data, display: Display, catalogue: Catalogue
) -> Pictures:
    found = Pictures(sizes=_size_groups(data))
    if isinstance(request, ManningRequest):
        at_work = {"flow": data["flow"], "depth": data["depth"]}
        drawing = section_drawing(request, catalogue)
        solved = {"slope": data["slope"], "diameter": data["diameter"]}
        if data["solved_for"] == "n":
            solved["n"] = data["n"]
        if request.shape not in (*CLOSED_SHAPES, "irregular"):
            solved["depth"] = _FREEBOARD * data["depth"]
    elif name == "size" and data["size"] and (diameter := data["size"]["diameter"]):
        at_work = {"flow": dict(request)["flow"], "depth": data["depth_ratio"] * diameter}
        drawing = Drawing(Circle(diameter).outline(diameter), True, at_work["depth"])
        solved = {"diameter": diameter, "n": data["n"], "series": None}
    else:
        if name == "rating-curve":
            found.chart = _rating_chart(data["rows"], None, display)
        elif name == "aging":
            found.chart = _ageing_chart(dict(request), data)
        return found
    found.section = section_plot(drawing)
    like = "diameter" if name == "size" else "depth"  # the field whose unit a depth is shown in
    depth = display.quantity(drawing.depth, like, "length")
    found.section_caption = f"The water is {depth} deep."
    with suppress(Problem):  # the answer stands without its curve
        found.chart = _rating_chart(_curve(request, solved, catalogue), at_work, display, like)
    return found


def _curve(request: Request, solved: Data, catalogue: Catalogue) -> list[Data]:
    shared = {name: value for name, value in request if name in RatingCurveRequest.model_fields}
    extent = {"flow": None, "depth": None, "steps": _CURVE_STEPS}
    curve = RatingCurveRequest.model_construct(**{**shared, **extent, **solved})
    rows: list[Data] = rating_curve.CALCULATION.run(curve, catalogue, "si")["rows"]
    return rows


def _unit(display: Display, name: str, dimension: Dimension) -> Unit:
    unit = display.unit(name, dimension)
    assert unit is not None
    return unit


def _rating_chart(
    rows: list[Data], at_work: Data | None, display: Display, like: str = "depth"
) -> Chart:
    flow, depth = _unit(display, "flow", "flow"), _unit(display, like, "length")
    rows = sorted(rows, key=lambda row: row["depth"])

    def points(column: str, of: list[Data]) -> list[tuple[float, float]]:
        return [(flow.from_si(row[column]), depth.from_si(row["depth"])) for row in of]

    series = [Series("With the n used", line=[(0, 0), *points("flow", rows)])]
    if any(row["flow_min"] != row["flow_max"] for row in rows):
        outline = [(0.0, 0.0), *points("flow_min", rows), *points("flow_max", rows[::-1])]
        series.insert(0, Series("Across the published n", band=outline))
    if at_work:
        series.append(Series("This answer", points=points("flow", [at_work]), style=4))
    across = wording.typeset(f"Flow ({flow.symbol})")
    return Chart("Rating curve", "", across, f"Depth ({depth.symbol})", series, from_zero=True)


def _ageing_chart(asked: dict[str, Any], data: Data) -> Chart:
    points = [(point["age"], point["c"]) for point in data["points"]]
    name = f"{data['attack'].capitalize()} attack" if data["attack"] else "Forecast"
    series = [Series(name, line=points, points=points)]
    if asked["c"] and asked["age"] is not None:
        measured = [(asked["age"], asked["c"])]
        series.append(Series("Measured", points=measured, mark="diamond", style=4))
    return Chart("C against age", "", "Age (years)", "Hazen-Williams C", series)


def _size_groups(data: Data) -> list[SizeGroup]:
    by_size: dict[str, list[Data]] = {}
    for entry in data.get("by_source", ()):
        by_size.setdefault(wording.size(entry), []).append(entry)
    sizes = {name: entries[0]["size"] for name, entries in by_size.items()}
    heights = {name: size["diameter"] or size["height"] for name, size in sizes.items() if size}
    largest = max(heights.values(), default=1.0)
    groups = [
        SizeGroup(
            name,
            heights.get(name, largest) / largest,
            name == wording.size(data),
            [entry for entry in entries if entry["for_design"]],
            [entry for entry in entries if not entry["for_design"]],
        )
        for name, entries in by_size.items()
    ]
    return sorted(groups, key=lambda one: (one.scale, by_size[one.label][0]["barrels_needed"]))
