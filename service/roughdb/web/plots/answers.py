"""The pictures that go with a calculation's answer."""

from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

from roughdb.calculations.charts import AnswerChart, ChartAxis, Drawing, Picture
from roughdb.reports.display import Data, Display, size_label
from roughdb.web.plots.chart import MARKS, STYLES, Chart, Point, Series, thinned
from roughdb.web.plots.section import SectionPlot, section_plot

# The mark and the style of each role. Curves take the others in turn.
_LOOKS = {
    "answer": ("circle", STYLES),
    "measured": ("diamond", STYLES),
    "limit": ("down", STYLES + 1),
}


class SizeGroup(NamedTuple):
    """The sources whose figures lead to one size."""

    label: str
    scale: float  # of its height, against the largest in the list
    chosen: bool
    is_round: bool
    counted: list[Data]  # in the verdict: the design figures that compete
    others: list[Data]


class Pictures(NamedTuple):
    sections: list[SectionPlot]
    charts: list[Chart]
    sizes: list[SizeGroup]


def pictures(declared: Sequence[Picture], data: Data, display: Display) -> Pictures:
    return Pictures(
        [section_plot(one, display) for one in declared if isinstance(one, Drawing)],
        [_chart(one, display) for one in declared if isinstance(one, AnswerChart)],
        _size_groups(data),
    )


def _chart(chart: AnswerChart, display: Display) -> Chart:
    """The same chart in the units that the answer is shown in."""

    def shown(axis: ChartAxis, numbers: list[float]) -> list[float]:
        unit = display.unit(axis.field, axis.dimension)
        return list(map(unit.from_si, numbers)) if unit else numbers

    def titled(axis: ChartAxis) -> ChartAxis:
        symbol = display.symbol(axis.field, axis.dimension)
        return axis._replace(title=f"{axis.title} ({symbol})") if symbol else axis

    # Names need the room that the side of a chart has.
    sideways = bool(chart.x.categories)

    def placed(points: Sequence[Point]) -> list[Point]:
        xs, ys = shown(chart.x, [x for x, _ in points]), shown(chart.y, [y for _, y in points])
        return list(zip(ys, xs, strict=True) if sideways else zip(xs, ys, strict=True))

    curves = zip(cycle(MARKS), cycle(range(STYLES)))
    series = []
    for name, line, points, band, role in chart.series:
        look = _LOOKS.get(role) or (next(curves) if line or points else ("circle", 0))
        series.append(Series(name, placed(line), placed(band), placed(thinned(points)), *look))
    across, up = (chart.y, chart.x) if sideways else (chart.x, chart.y)
    return Chart(chart.title, chart.caption, titled(across), titled(up), series)


def _size_groups(data: Data) -> list[SizeGroup]:
    by_size: dict[str, list[Data]] = {}
    for entry in data.get("by_source", ()):
        by_size.setdefault(size_label(entry), []).append(entry)
    sizes = {name: entries[0]["size"] for name, entries in by_size.items()}
    heights = {name: size["diameter"] or size["height"] for name, size in sizes.items() if size}
    largest = max(heights.values(), default=1.0)
    groups = [
        SizeGroup(
            name,
            heights.get(name, largest) / largest,
            name == size_label(data),
            not sizes[name] or bool(sizes[name]["diameter"]),
            [entry for entry in entries if entry["counted"]],
            [entry for entry in entries if not entry["counted"]],
        )
        for name, entries in by_size.items()
    ]
    return sorted(groups, key=lambda one: (one.scale, by_size[one.label][0]["barrels_needed"]))
