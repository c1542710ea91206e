"""Curves, bands and points on two axes. Series differ in dash and mark, not only in colour."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from roughdb.calculations.charts import ChartAxis
from roughdb.web.plots.axes import Axis, linear_axis

Point = tuple[float, float]


@dataclass
class Series:
    name: str
    line: Sequence[Point] = ()
    band: Sequence[Point] = ()  # its outline
    points: Sequence[Point] = ()
    mark: str = "circle"
    style: int = 0  # a colour and a dash, in the stylesheet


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
        self.x = linear_axis(
            self.across.title, [x for x, _ in places] + [0] * self.across.from_zero
        )
        self.y = linear_axis(self.up.title, [y for _, y in places] + [0] * self.up.from_zero)

    def placed(self, points: Sequence[Point]) -> list[Point]:
        return [(self.x.at(x), round(100 - self.y.at(y), 2)) for x, y in points]

    def path(self, points: Sequence[Point]) -> str:
        return " ".join(f"{x:g},{y:g}" for x, y in self.placed(points))
