"""Curves, bands and points on two axes. Series differ in dash and mark, not only in colour."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from roughdb.calculations.charts import ChartAxis
from roughdb.web.plots.axes import Axis, linear_axis, log_axis, named_axis

Point = tuple[float, float]
MARKS = ("circle", "square", "triangle", "diamond", "down")
STYLES = 4  # the stylesheet has this many for curves, then one for data and one for limits
_MOST_IN_LEGEND = 6
_MOST_MARKS = 150
_CLOUD_CELLS = 120  # across, and up


@dataclass
class Series:
    name: str
    line: Sequence[Point] = ()
    band: Sequence[Point] = ()  # its outline
    points: Sequence[Point] = ()
    mark: str = "circle"
    style: int = 0  # a colour and a dash, in the stylesheet

    @property
    def is_cloud(self) -> bool:
        """Whether there are too many points for each to have a mark."""
        return len(self.points) > _MOST_MARKS


@dataclass
class Chart:
    title: str
    caption: str
    across: ChartAxis
    up: ChartAxis
    series: list[Series]
    x: Axis = field(init=False)
    y: Axis = field(init=False)

    def __post_init__(self) -> None:
        places = [at for one in self.series for at in (*one.line, *one.band, *one.points)]
        self.x = _axis(self.across, [x for x, _ in places])
        self.y = _axis(self.up, [y for _, y in places])

    @property
    def names_on_lines(self) -> bool:
        """Whether there are too many lines to tell apart in a legend."""
        return (
            sum(len(one.line) > 1 and one.style < STYLES for one in self.series) > _MOST_IN_LEGEND
        )

    def is_named_on_line(self, series: Series) -> bool:
        return self.names_on_lines and len(series.line) > 1

    def placed(self, points: Sequence[Point]) -> list[Point]:
        return [(self.x.at(x), round(100 - self.y.at(y), 2)) for x, y in points]

    def path(self, points: Sequence[Point]) -> str:
        return " ".join(f"{x:g},{y:g}" for x, y in self.placed(points))

    def cloud(self, points: Sequence[Point]) -> str:
        return "".join(f"M{x:.1f} {y:.1f}h0" for x, y in self.placed(points))


def thinned(points: Sequence[Point]) -> Sequence[Point]:
    """Of a cloud's dots that would overlap, one.

    >>> len(thinned([(0.0, 0.0), (1.0, 1.0)] * 1000))
    2
    """
    if len(points) <= _MOST_MARKS:
        return points
    xs, ys = zip(*points, strict=True)
    wide, high = ((max(numbers) - min(numbers)) / _CLOUD_CELLS or 1 for numbers in (xs, ys))
    return list({(x // wide, y // high): (x, y) for x, y in points}.values())


def _axis(declared: ChartAxis, numbers: list[float]) -> Axis:
    if declared.categories:
        return named_axis(declared.title, declared.categories)
    if declared.log and min(numbers) > 0:
        return log_axis(declared.title, numbers)
    return linear_axis(declared.title, [*numbers, 0] if declared.from_zero else numbers)
