"""A SWMM conduit's slope and section, as the engine finds them."""

import math

from roughdb import limits
from roughdb.files.networks.network import Network
from roughdb.files.networks.text import InputLine, option, option_rows
from roughdb.hydraulics.channels import Parabola, Trapezoid
from roughdb.hydraulics.circle import Circle
from roughdb.hydraulics.conduits import Box, Egg
from roughdb.hydraulics.section import Section
from roughdb.units.definitions import BASE_UNITS

_NODE_SECTIONS = (b"[JUNC", b"[OUTFALL", b"[STORAGE", b"[DIVIDER")
LENGTH = 3
GEOM1, GEOM2, _GEOM3, _GEOM4, _BARRELS = range(2, 7)
_ENDS = ((1, 5), (2, 6))  # the fields of each end's node and offset


class Geometry:
    def __init__(self, model: Network, options: list[InputLine]) -> None:
        self._model = model
        nodes = model.text.rows(*_NODE_SECTIONS)
        self._inverts = {model.key(row.text(0)): row.number(1) for row in nodes}
        choices = {b"DEPTH": False, b"ELEVATION": True}
        self._offsets_are_elevations = option(options, b"LINK_OFFSETS", choices, False)
        per_cent = [row.number(1) or 0.0 for row in option_rows(options, b"MIN_SLOPE")]
        self._least = per_cent[-1] / 100 if per_cent else 0.0

    def flow(self, conduit: InputLine, shape: str, height: float, row: InputLine) -> float | None:
        """The full flow of all barrels if n were 1. `row` is the conduit's in [XSECTIONS]."""
        width = row.size(GEOM2, BASE_UNITS[self._model.system]["length"]) or 0.0
        section = _section(shape, height, width, [row.number(at) or 0.0 for at in (_GEOM3, _GEOM4)])
        barrels = (row.number(_BARRELS) or 0.0) if row.field(_BARRELS) else 1.0
        if not (section and 1 <= barrels < 1000 and (slope := self.slope(conduit))):
            return None
        return int(barrels) * section.wetted(height).section_factor * math.sqrt(slope)

    def slope(self, conduit: InputLine) -> float | None:
        """Its fall over its run on plan; None where it is flat, adverse or not known.

        SWMM reports a capacity on an adverse slope too, but no uniform flow exists there.
        """
        upper, lower = (self._level(conduit, node, offset) for node, offset in _ENDS)
        length = conduit.number(LENGTH)
        if upper is None or lower is None or length is None or not 0 <= upper - lower < length:
            return None
        sine = (upper - lower) / length
        slope = max(math.tan(math.asin(sine)), self._least)
        return slope if 0 < slope < math.inf else None

    def _level(self, conduit: InputLine, node: int, offset: int) -> float | None:
        invert = self._inverts.get(self._model.key(conduit.text(node)))
        if self._offsets_are_elevations and conduit.field(offset) == b"*":
            return invert
        given = conduit.number(offset)
        if invert is None or given is None:
            return None
        # An end below its node's invert is lifted to it.
        return max(invert, given if self._offsets_are_elevations else invert + given)


def _section(shape: str, height: float, width: float, sides: list[float]) -> Section | None:
    """The shapes for which SWMM's geometry is exact, so that the flow is the one it reports."""
    if shape in ("CIRCULAR", "EGG"):
        return Circle(height) if shape == "CIRCULAR" else Egg(height)
    if shape == "TRAPEZOIDAL":
        sound = all(0 <= side < limits.LARGEST_NUMBER for side in sides) and any((width, *sides))
        return Trapezoid(width, sides[0], sides[1]) if sound else None
    if not width:
        return None
    if shape == "RECT_CLOSED":
        return Box(width, height)
    if shape == "RECT_OPEN":
        # Geom3 takes the friction off one side or both.
        return None if sides[0] else Trapezoid(width, 0, 0)
    if shape == "TRIANGULAR":
        return Trapezoid(0, width / 2 / height, width / 2 / height)
    return Parabola(width, height) if shape == "PARABOLIC" else None
