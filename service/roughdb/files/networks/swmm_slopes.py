"""A SWMM conduit's slope, as the engine finds it."""

import math

from roughdb.files.networks.network import Network, option, option_rows
from roughdb.files.networks.text import InputLine

_NODE_SECTIONS = (b"[JUNC", b"[OUTFALL", b"[STORAGE", b"[DIVIDER")
_LENGTH = 3
_ENDS = ((1, 5), (2, 6))  # the fields of each end's node and offset


class Slopes:
    def __init__(self, model: Network, options: list[InputLine]) -> None:
        self._model = model
        nodes = model.text.rows(*_NODE_SECTIONS)
        self._inverts = {model.key(row.text(0)): row.number(1) for row in nodes}
        choices = {b"DEPTH": False, b"ELEVATION": True}
        self._offsets_are_elevations = option(options, b"LINK_OFFSETS", choices, False)
        per_cent = [row.number(1) or 0.0 for row in option_rows(options, b"MIN_SLOPE")]
        self._least = per_cent[-1] / 100 if per_cent else 0.0

    def of(self, conduit: InputLine) -> float | None:
        """Its fall over its run on plan; None where it is flat, adverse or not known.

        SWMM reports a capacity on an adverse slope too, but no uniform flow exists there.
        """
        upper, lower = (self._level(conduit, node, offset) for node, offset in _ENDS)
        length = conduit.number(_LENGTH)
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
