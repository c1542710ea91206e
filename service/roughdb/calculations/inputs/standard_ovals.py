"""Elliptical and arch pipe: its published area and radius, where it is of a standard size."""

import math
from typing import NamedTuple

from roughdb.calculations.inputs.checks import Notices
from roughdb.catalogue.records import Size, SizeSeries
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.conduits import Fitted, Oval
from roughdb.hydraulics.section import Conduit, Section
from roughdb.problems import Problem, listed
from roughdb.schema.answers import Notice

_SAME_SIZE = 0.01  # a span and rise this close to a standard size are that size, rounded
_PRINTING = 0.01  # the share of flow that rounding a printed area or radius can explain

_APPROXIMATE = {
    "elliptical": "No standard elliptical pipe has this width and height, so it is taken as a "
    "true ellipse. Pipe made from circular arcs carries a few per cent more.",
    "arch": "No standard arch has this width and height, so it is taken as two half-ellipses.",
}
_PART_FULL = Notice(
    code="approximate_geometry",
    message="Only the full area and hydraulic radius of this size are published. Its part-full "
    "geometry is a smooth curve scaled to fit them.",
)
_PART_FULL_INFO = _PART_FULL.model_copy(update={"level": "info"})


class SectionGeometry(NamedTuple):
    """A section, with what must be said of it."""

    section: Section
    standard_size: str | None = None
    notices: Notices = ()
    diameter: float | None = None  # a circular pipe's nominal size
    bore: float | None = None  # and its inside diameter

    def warnings(self, full: bool, matters: bool = True) -> Notices:
        """Part-full geometry `matters` unless the main result is that of the full pipe."""
        if full or not self.standard_size:
            return self.notices
        return *self.notices, _PART_FULL if matters else _PART_FULL_INFO


def _oval(shape: str, width: float, height: float) -> Oval:
    return Oval(width, height, Oval.ARCH if shape == "arch" else Oval.ELLIPSE)


def sized_oval(shape: str, size: Size, width: float, height: float) -> SectionGeometry:
    oval: Conduit = _oval(shape, width, height)
    area, radius = size.area, size.hydraulic_radius
    excess = _excess_flow(area, radius) if area and radius else 0.0
    impossible = excess > (0 if size.doubtful else _PRINTING)
    if area and radius and not (size.doubtful or impossible):
        return SectionGeometry(Fitted(oval, area, radius), size.label)
    if area and (impossible or area < oval.full.area):
        oval = Fitted(oval, area, oval.full.radius * math.sqrt(area / oval.full.area))
    code, fault = "approximate_geometry", f"area or radius of {size.label} is missing"
    if impossible:
        code = "doubtful_geometry"
        fault = f"hydraulic radius of {size.label} is more than any shape of its area can have"
    elif size.doubtful:
        fault = f"area or radius of {size.label} is doubtful"
    message = f"The published {fault}, so its shape is taken as two half-ellipses."
    return SectionGeometry(oval, None, (Notice(code=code, message=message),))


def _excess_flow(area: float, radius: float) -> float:
    """Over the circle of the same area, whose hydraulic radius no shape can exceed."""
    return math.cbrt(radius / math.sqrt(area / (4 * math.pi))) ** 2 - 1


def oval_geometry(
    catalogue: Catalogue, shape: str, width: float, height: float, series: str | None
) -> SectionGeometry:
    matches = _nearest_sizes(_series_of(catalogue, shape, series), width, height)
    if not matches:
        notice = Notice(code="approximate_geometry", message=_APPROXIMATE[shape])
        return SectionGeometry(_oval(shape, width, height), None, (notice,))
    smallest, size = min(matches, key=lambda match: match[1].area or 0.0)
    geometry = sized_oval(shape, size, width, height)
    if others := [other.id for other, rival in matches if rival.area != size.area]:
        message = (
            f"This size is made in more than one series. The smallest area, {smallest.id}'s, is "
            f"used; set series to {listed(others)} if that is the pipe."
        )
        notice = Notice(code="assumed_series", message=message)
        return geometry._replace(notices=(*geometry.notices, notice))
    return geometry


def _series_of(catalogue: Catalogue, shape: str, named: str | None) -> list[SizeSeries]:
    suited = [series for series in catalogue.size_series.values() if series.shape == shape]
    if not named:
        return suited
    series = catalogue.size_series[catalogue.known_id("size-series", named, "series")]
    if series.shape != shape:
        advice = f"Use {listed([other.id for other in suited])}." if suited else "Drop it."
        detail = f"series {series.id} is of {series.shape} pipe, not {shape}. {advice}"
        raise Problem("invalid_input", detail, field="series")
    return [series]


def _nearest_sizes(
    all_series: list[SizeSeries], width: float, height: float
) -> list[tuple[SizeSeries, Size]]:
    found = []
    for series in all_series:
        # An ellipse may be laid on its side or upright.
        upright = series.shape == "elliptical" and height > width
        span, rise = (height, width) if upright else (width, height)
        for size in series.sizes:
            if size.width and size.height:
                miss = max(abs(span / size.width - 1), abs(rise / size.height - 1))
                if miss <= _SAME_SIZE:
                    found.append((round(miss, 9), series, size))
    nearest = min((miss for miss, _, _ in found), default=0.0)
    return [(series, size) for miss, series, size in found if miss == nearest]
