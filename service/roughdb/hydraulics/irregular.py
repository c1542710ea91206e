"""A surveyed section. One sweep up its points makes a table, from which any depth is read."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from roughdb.hydraulics.roots import ROUNDING, Curve, crossing, rising_root
from roughdb.hydraulics.section import BeyondReach, Depths, Point, Section, Wetted

Segment = tuple[Point, Point]

# A gentler segment counts as level: its run per rise would swamp the sweep's running sums.
_LEVEL = 1e-9


class _StageTable:
    """Between two neighbouring levels, width and perimeter are linear in depth."""

    def __init__(self, segments: Sequence[Segment]) -> None:
        """A, P and T at each level, with dT/dy and dP/dy above it, in m and m² (geometry)."""
        # At each level: the level ground there, and steps in the growth of width and perimeter.
        changes: dict[float, list[float]] = defaultdict(lambda: [0.0, 0.0, 0.0])
        for (x0, y0), (x1, y1) in segments:
            run, rise = x1 - x0, abs(y1 - y0)
            if rise <= _LEVEL * run:
                changes[min(y0, y1)][0] += run
                continue
            for level, sign in ((min(y0, y1), 1), (max(y0, y1), -1)):
                changes[level][1] += sign * run / rise
                changes[level][2] += sign * math.hypot(run, rise) / rise
        self.levels = sorted(changes)
        self.shelves = {level for level in self.levels if changes[level][0]}
        self._rows: list[tuple[float, float, float, float, float]] = []
        widening = lengthening = 0.0
        for level in self.levels:
            area, perimeter, width = self.wetted(level)
            flat, wider, longer = changes[level]
            widening, lengthening = max(widening + wider, 0.0), max(lengthening + longer, 0.0)
            self._rows.append((area, perimeter + flat, width + flat, widening, lengthening))

    def wetted(self, depth: float) -> Wetted:
        """A = A₀ + Δy·(T₀ + T)/2 from the level below, in m and m² (geometry)."""
        row = bisect_left(self.levels, depth) - 1  # ground level with the water is still dry
        if row < 0:
            return Wetted(0.0, 0.0, 0.0)
        area, perimeter, width, widening, lengthening = self._rows[row]
        rise = depth - self.levels[row]
        top_width = width + widening * rise
        area += rise * (width + top_width) / 2
        return Wetted(area, perimeter + lengthening * rise, top_width)


def _cut_at(points: Sequence[Point], stations: Sequence[float]) -> Iterator[Segment]:
    """The segments between `points` in m, split at `stations` by interpolation (geometry)."""
    for start, end in pairwise(points):
        (x0, y0), (x1, y1) = start, end
        for x in stations[bisect_right(stations, x0) : bisect_left(stations, x1)]:
            cut = (x, y0 + (y1 - y0) * (x - x0) / (x1 - x0))
            yield start, cut
            start = cut
        yield start, end


class Irregular(Section):
    """Points as (station, elevation), left to right, divided into parts at `stations`."""

    def __init__(self, points: Sequence[Point], stations: Sequence[float] = ()) -> None:
        """Depth = elevation − invert, in m, up to the lower end of the survey (geometry)."""
        self.invert = min(elevation for _, elevation in points)
        self._points = [(station, elevation - self.invert) for station, elevation in points]
        self.height = min(self._points[0][1], self._points[-1][1])
        groups: list[list[Segment]] = [[] for _ in range(len(stations) + 1)]
        for segment in _cut_at(self._points, stations):
            (x0, y0), (x1, y1) = segment
            # A wall that stands on a boundary belongs to the part whose water it holds.
            find = bisect_left if x0 == x1 and y1 > y0 else bisect_right
            groups[find(stations, x0)].append(segment)
        self.cuts = [max(a[-1][1][1], b[0][0][1]) for a, b in pairwise(groups) if a and b]
        self._parts = [_StageTable(group) for group in groups]
        self._whole = self._parts[0]
        if stations:
            self._whole = _StageTable([segment for group in groups for segment in group])
        self.levels = [y for y in self._whole.levels if 0 < y < self.height] + [self.height]

    def wetted(self, depth: float) -> Wetted:
        """A, P and T of every hollow below the water level, in m and m² (geometry)."""
        return self._whole.wetted(depth)

    def parts(self, depth: float) -> Sequence[Wetted]:
        """A, P and T between each pair of stations, in m and m² (geometry)."""
        return [part.wetted(depth) for part in self._parts]

    def outline(self, depth: float) -> list[Point]:
        """The surveyed points, in m above the invert (geometry)."""
        return list(self._points)

    def depths_where(self, curve: Curve, target: float) -> Depths:
        """The depths in m at which curve(y) = `target`, by a bracketed search.

        Conveyance can fall as water spreads over a bank. It is convex between levels and only
        jumps down, so the first level that reaches the target bounds the lowest root.
        """
        values = [curve(level) for level in self.levels]
        reached = [value >= target * (1 - ROUNDING) for value in values]
        if not any(reached):
            raise BeyondReach(max(values))
        first = reached.index(True)
        lower = self._root_below(first, curve, min(target, values[first]))
        for index in range(len(values) - 1, first, -1):
            jumps = self.levels[index - 1] in self._whole.shelves
            start = curve(self._just_above(index - 1)) if jumps else values[index - 1]
            if reached[index] and start < target * (1 - 1e-9):
                return Depths(lower, self._root_below(index, curve, target))
        return Depths(lower)

    def _just_above(self, index: int) -> float:
        """The least depth in m at which the ground at a level is wet (geometry)."""
        return math.nextafter(self.levels[index], math.inf)

    def _root_below(self, index: int, curve: Curve, target: float) -> float:
        """The depth in m, just below a level, at which curve(y) = `target` (a bracketed search)."""
        if index == 0:
            return rising_root(curve, target, self.levels[0])
        return crossing(curve, target, self._just_above(index - 1), self.levels[index])
