"""Telling quickly which printed ranges of sizes take in a diameter."""

from bisect import bisect
from collections.abc import Iterable

from roughdb.catalogue.nominal import covers

Band = int | tuple[bool, ...]
_NEAR = 1.03  # further than this from an end, neither rounding nor nominal sizes matter


class SizeBands:
    def __init__(self, ranges: Iterable[tuple[float | None, float | None]]) -> None:
        self._ranges = list(set(ranges) - {(None, None)})
        ends = sorted({end for sizes in self._ranges for end in sizes if end})
        self._starts = [end / _NEAR for end in ends]
        self._stops = [end * _NEAR for end in ends]

    def of(self, diameter: float | None) -> Band:
        """Equal for two diameters only if the same ranges take in both."""
        if not diameter:
            return -1
        if (band := bisect(self._starts, diameter)) and diameter <= self._stops[band - 1]:
            return tuple([covers(low, high, diameter) for low, high in self._ranges])
        return band
