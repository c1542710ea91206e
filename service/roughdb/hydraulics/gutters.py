"""Wide, shallow flow in a gutter, summed over vertical strips with no friction on the curb."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from roughdb.hydraulics.roots import rising_root
from roughdb.hydraulics.section import Point


class Plane(NamedTuple):
    """A straight piece of the cross-section, between two heights above the lowest point."""

    cross_slope: float
    bottom: float = 0.0
    top: float = math.inf


class Gutter(NamedTuple):
    """The planes that rise from the lowest point. With none on the left, a curb stands there."""

    right: tuple[Plane, ...]
    left: tuple[Plane, ...] = ()

    def _wet(self, depth: float) -> Iterator[tuple[float, float, float]]:
        """Each plane's cross slope, and the water's depths in m at its two edges (geometry)."""
        for cross_slope, bottom, top in self.right + self.left:
            yield cross_slope, max(depth - bottom, 0.0), max(depth - top, 0.0)

    def spread(self, depth: float) -> float:
        """The top width T = Σ (d₁ − d₂) / Sx, in m (geometry)."""
        return sum((deep - shallow) / slope for slope, deep, shallow in self._wet(depth))

    def area(self, depth: float) -> float:
        """A = Σ (d₁² − d₂²) / (2·Sx), in m² (geometry)."""
        return sum(
            (deep**2 - shallow**2) / (2 * slope) for slope, deep, shallow in self._wet(depth)
        )

    def flows(self, depth: float, slope: float, n: float) -> list[float]:
        """Each plane's Q = 3/8·√S/n·(d₁^(8/3) − d₂^(8/3)) / Sx, in m³/s.

        This is Manning's equation integrated across the plane. Summed, it gives HEC-22's
        Equations 5.2 and 5.5 to 5.9, with 3/8 for their 0.376 and exact exponents.
        """
        scale = 3 / 8 * math.sqrt(slope) / n
        return [
            scale * (math.pow(deep, 8 / 3) - math.pow(shallow, 8 / 3)) / cross_slope
            for cross_slope, deep, shallow in self._wet(depth)
        ]

    def flow(self, depth: float, slope: float, n: float) -> float:
        """The sum of the planes' flows, in m³/s (HEC-22, Section 5.3)."""
        return sum(self.flows(depth, slope, n))

    def depth_for_flow(self, flow: float, slope: float, n: float) -> float:
        """The depth in m at the lowest point at which Q = `flow` (HEC-22, Section 5.3)."""
        return rising_root(lambda depth: self.flow(depth, slope, n), flow, 0.1)

    def depth_for_spread(self, spread: float) -> float:
        """The depth in m at the lowest point at which T = `spread` (geometry)."""
        return rising_root(self.spread, spread, 0.1)

    def outline(self, height: float) -> list[Point]:
        """The boundary in m up to `height`, from top left to top right (geometry)."""

        def side(planes: tuple[Plane, ...]) -> list[Point]:
            levels = sorted({height, *(plane.top for plane in planes if plane.top < height)})
            return [(Gutter(planes).spread(level), level) for level in levels]

        return [*((-x, y) for x, y in reversed(side(self.left))), (0.0, 0.0), *side(self.right)]


def broken_side(gutter_slope: float, width: float, cross_slope: float) -> tuple[Plane, ...]:
    """A gutter that rises at Sw for a width in m, then the pavement at Sx (HEC-22, Section 5.3)."""
    lip = gutter_slope * width
    return Plane(gutter_slope, 0.0, lip), Plane(cross_slope, lip)
