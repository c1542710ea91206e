"""A cross-section with its water, fitted into a frame."""

from typing import NamedTuple

from roughdb.calculations.charts import Drawing
from roughdb.reports.display import Display

WIDTH, HEIGHT = 300, 180
_FLATTEST = 10  # a section wider than this many heights is stretched upward


class SectionPlot(NamedTuple):
    outline: str
    closed: bool
    level: float
    surfaces: list[tuple[float, float]]  # each stretch of the water's surface, left and right
    exaggeration: int
    depth: str | None  # of the water, if there is any
    host: str
    view_box: str


def section_plot(drawing: Drawing, display: Display) -> SectionPlot:
    xs, ys = zip(*drawing.outline, *drawing.host, strict=True)
    width, height = max(xs) - min(xs), max(ys) - min(ys)
    exaggeration = round(width / height / 4) if width > _FLATTEST * height else 1
    scale = min(WIDTH / width, HEIGHT / height / exaggeration)

    def place(x: float, y: float) -> tuple[float, float]:
        across = WIDTH / 2 + scale * (x - min(xs) - width / 2)
        down = HEIGHT / 2 - scale * exaggeration * (y - min(ys) - height / 2)
        return round(across, 2), round(down, 2)

    points = [place(x, y) for x, y in drawing.outline]
    level = place(0, drawing.depth)[1]
    crossings = sorted(
        round(x0 + (x1 - x0) * (level - y0) / (y1 - y0), 2)
        for (x0, y0), (x1, y1) in zip(points, points[1:] + points[:1], strict=True)
        if (y0 > level) != (y1 > level)
    )
    surfaces = [(a, b) for a, b in zip(crossings[::2], crossings[1::2], strict=True) if b > a]
    if drawing.closed and level <= min(y for _, y in points):
        surfaces = []
    outline, host = (
        " ".join("{:g},{:g}".format(*place(x, y)) for x, y in line)
        for line in (drawing.outline, drawing.host)
    )
    depth = (
        display.quantity(drawing.depth, drawing.depth_field, "length") if drawing.depth else None
    )
    tall = scale * exaggeration * height
    view = f"-6 {(HEIGHT - tall) / 2 - 16:.0f} {WIDTH + 12} {tall + 22:.0f}"
    return SectionPlot(outline, drawing.closed, level, surfaces, exaggeration, depth, host, view)
