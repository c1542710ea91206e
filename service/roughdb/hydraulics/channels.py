"""Open sections of regular shape. Their sides rise without end."""

import math
from collections.abc import Sequence

from roughdb.hydraulics.section import Point, Section, Wetted


class Trapezoid(Section):
    """Also the rectangle and the triangle. Side slopes are horizontal per vertical."""

    cuts = (0.0, 0.0)

    def __init__(self, width: float, left_slope: float, right_slope: float) -> None:
        """The bed's width b in m, and the side slopes z₁ and z₂ (geometry)."""
        self.width, self.left_slope, self.right_slope = width, left_slope, right_slope

    def wetted(self, depth: float) -> Wetted:
        """T = b + y·(z₁ + z₂), A = y·(b + T)/2, P = b + y·Σ√(1 + z²), in m and m² (geometry)."""
        top_width = self.width + depth * (self.left_slope + self.right_slope)
        sides = math.hypot(1, self.left_slope) + math.hypot(1, self.right_slope)
        return Wetted(depth * (self.width + top_width) / 2, self.width + depth * sides, top_width)

    def parts(self, depth: float) -> Sequence[Wetted]:
        """The left side, bed and right side: A = z·y²/2 or b·y, in m and m² (geometry)."""
        left, right = (
            Wetted(slope * depth * depth / 2, depth * math.hypot(1, slope), slope * depth)
            for slope in (self.left_slope, self.right_slope)
        )
        return left, Wetted(self.width * depth, self.width, self.width), right

    def outline(self, depth: float) -> list[Point]:
        """The four corners in m, with a quarter of `depth` as freeboard (geometry)."""
        x, top = self.width / 2, 1.25 * depth
        left, right = -x - self.left_slope * top, x + self.right_slope * top
        return [(left, top), (-x, 0.0), (x, 0.0), (right, top)]


class Parabola(Section):
    """The parabola that is `width` across at `height` above its invert."""

    def __init__(self, width: float, height: float) -> None:
        """The top width at depth y is T = width·√(y / height), in m (geometry)."""
        self._spread = width / math.sqrt(height)

    def wetted(self, depth: float) -> Wetted:
        """A = 2·T·y/3, P = T/2·[√(1 + x²) + asinh(x)/x], x = 4·y/T, in m and m² (geometry)."""
        if not depth:
            return Wetted(0.0, 0.0, 0.0)
        top_width = self._spread * math.sqrt(depth)
        edge_slope = 4 * depth / top_width
        arc = top_width / 2 * (math.hypot(1, edge_slope) + math.asinh(edge_slope) / edge_slope)
        return Wetted(2 / 3 * top_width * depth, arc, top_width)
