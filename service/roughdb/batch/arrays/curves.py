"""What the catalogue gives at very many diameters, from few look-ups.

Between two printed sizes a figure is constant, linear in the logarithm of diameter, or a power of
it. A span is taken to be one of these only if both its ends and its middle say so.
"""

import math
from bisect import insort
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from roughdb.batch.arrays.numbers import Indexes, Mask
from roughdb.catalogue.nominal import METRIC_INCH, PRINTING
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.units.definitions import INCH

_INSIDE = 1 + 1e-9
_SMALLEST, _LARGEST = 1e-3, 1e3  # m
_FEW = 3  # diameters, which cost no more to look up than a span does


class Facts(NamedTuple):
    numbers: tuple[float, ...]  # NaN for none
    text: int  # the place of its other cells, in a list that the caller keeps


class _Span(NamedTuple):
    low: float
    high: float
    start: Facts
    end: Facts
    is_power: tuple[bool, ...]  # for each number


def is_nominal(diameters: Floats) -> Mask:
    """Such a size may count as its twin in the other system, and so differ from its neighbours."""
    inches = np.round(diameters / np.array([[METRIC_INCH], [INCH]]), 6)
    return np.asarray((inches == np.round(inches)).any(axis=0))


class SizeCurve:
    def __init__(self, look_up: Callable[[float], Facts], printed: Iterable[float]) -> None:
        self._look_up = look_up
        shifts = (1 / PRINTING, PRINTING)
        self._edges = sorted({_SMALLEST, _LARGEST, *(p * s for p in printed for s in shifts)})
        self._spans: list[_Span] = []
        self._tried: set[float] = set()  # the lower edges of the gaps that were tried whole

    def at(self, diameters: Floats) -> tuple[Floats, Indexes]:
        """A row of numbers and a text for each diameter. They are sorted, and none is nominal."""
        uncovered = diameters[self._spans_of(diameters) < 0]
        edges = list(self._edges)
        gaps = np.searchsorted(edges, uncovered)
        for gap in np.unique(gaps[(gaps > 0) & (gaps < len(edges))]).tolist():
            sizes, low, high = uncovered[gaps == gap].tolist(), edges[gap - 1], edges[gap]
            if len(sizes) > _FEW and not (
                low not in self._tried and self._add_span(low * _INSIDE, high / _INSIDE)
            ):
                self._tried.add(low)
                self._cover(sizes)
        places = self._spans_of(diameters)
        single = [self._look_up(size) for size in diameters[places < 0].tolist()]
        width = len((single[0] if single else self._spans[0].start).numbers)
        numbers, texts = np.empty((len(diameters), width)), np.empty(len(diameters), np.intp)
        if single:
            numbers[places < 0], texts[places < 0] = zip(*single, strict=True)
        if (covered := places >= 0).any():
            numbers[covered], texts[covered] = self._within(places[covered], diameters[covered])
        return numbers, texts

    def _spans_of(self, diameters: Floats) -> Indexes:
        """The place of each one's span, or −1."""
        lows, highs = np.array([(0.0, 0.0), *(span[:2] for span in self._spans)]).T
        places = np.searchsorted(lows, diameters, side="right") - 1
        return np.where(diameters <= highs[places], places - 1, -1)

    def _cover(self, sizes: list[float]) -> None:
        if len(sizes) > _FEW and not self._add_span(sizes[0], sizes[-1]):
            self._cover(sizes[: len(sizes) // 2])
            self._cover(sizes[len(sizes) // 2 :])

    def _add_span(self, low: float, high: float) -> bool:
        start, end = self._look_up(low), self._look_up(high)
        if start.text != end.text or low >= high:
            return False
        # A hair off the middle, which may be a nominal size.
        middle, share = self._look_up(low**0.5001 * high**0.4999), 0.4999
        is_power = []
        for first, between, last in zip(start.numbers, middle.numbers, end.numbers, strict=True):
            if _same(first + share * (last - first), between):
                is_power.append(False)
            elif first > 0 and last > 0 and _same(first * (last / first) ** share, between):
                is_power.append(True)
            else:
                return False
        if middle.text != start.text:
            return False
        insort(self._spans, _Span(low, high, start, end, tuple(is_power)))
        for edge in (low, high):
            insort(self._edges, edge)
        return True

    def _within(self, places: Indexes, diameters: Floats) -> tuple[Floats, Indexes]:
        spans = [
            (
                each.low,
                each.high,
                each.start.numbers,
                each.end.numbers,
                each.is_power,
                each.start.text,
            )
            for each in self._spans
        ]
        columns = (np.array(column)[places] for column in zip(*spans, strict=True))
        low, high, start, end, is_power, texts = columns
        share = (np.log(diameters / low) / np.log(high / low))[:, None]
        return np.where(
            is_power, start * (end / start) ** share, start + share * (end - start)
        ), texts


def _same(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-12) or (math.isnan(one) and math.isnan(other))
