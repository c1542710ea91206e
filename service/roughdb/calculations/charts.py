"""The pictures that go with an answer, as plain data in SI units. The web pages draw them."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from roughdb.hydraulics.section import Point, Section
from roughdb.units.definitions import Dimension


class ChartAxis(NamedTuple):
    title: str  # without its unit
    dimension: Dimension | None = None
    field: str = ""  # it is shown in the same unit as this field of the request or answer
    from_zero: bool = False
    log: bool = False
    categories: Sequence[str] = ()  # names for the positions 0, 1, 2…, in place of numbers


class ChartSeries(NamedTuple):
    name: str
    line: Sequence[Point] = ()
    points: Sequence[Point] = ()
    band: Sequence[Point] = ()  # the outline of a shaded region
    role: Literal["curve", "answer", "measured", "limit"] = "curve"


class AnswerChart(NamedTuple):
    title: str
    x: ChartAxis
    y: ChartAxis
    series: Sequence[ChartSeries]
    caption: str = ""


class Drawing(NamedTuple):
    """One barrel's cross-section, with y up from the lowest point that water can reach."""

    outline: Sequence[Point]  # from top left, through the invert, to top right
    closed: bool
    depth: float  # of the water; 0 for none
    depth_field: str = "depth"  # the depth is shown in the same unit as this field
    host: Sequence[Point] = ()  # the outline of a pipe around this one, as around a liner


Picture = AnswerChart | Drawing


def drawing_of(section: Section, depth: float, depth_field: str = "depth") -> Drawing:
    return Drawing(section.outline(depth), section.closed, depth, depth_field)
