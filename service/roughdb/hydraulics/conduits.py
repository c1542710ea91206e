"""Closed sections other than the clean circle."""

import math

from roughdb.hydraulics.circle import Circle, angle_less_sine
from roughdb.hydraulics.roots import Curve
from roughdb.hydraulics.section import Conduit, Point, Wetted

_UNIT_CIRCLE = Circle(2.0)


class Box(Conduit):
    def __init__(self, width: float, height: float) -> None:
        """The inside width b and height, in m (geometry)."""
        self.width, self.height = width, height

    def wetted(self, depth: float) -> Wetted:
        """A = b·y and P = b + 2·y, plus the lid when full, in m and m² (geometry)."""
        if depth >= self.height:
            return Wetted(self.width * self.height, 2 * (self.width + self.height), 0.0)
        return Wetted(self.width * depth, self.width + 2 * depth, self.width)

    def peak_depth(self, curve: Curve) -> float:
        """The depth in m just under the lid, which adds its friction all at once (geometry)."""
        return self._under_crown

    def outline(self, depth: float) -> list[Point]:
        """The corners in m, from the middle of the lid (geometry)."""
        x, y = self.width / 2, self.height
        return [(0.0, y), (-x, y), (-x, 0.0), (x, 0.0), (x, y), (0.0, y)]


def _band(radius: float, start: float, rise: float) -> Wetted:
    """The slice of a circle from `start` above its invert, `rise` high, in m and m² (geometry).

    A = a trapezoid + r²·(θ − sin θ), so that a thin slice keeps its digits; P = 2·r·θ.
    """
    end = start + rise
    below = math.sqrt(start * max(2 * radius - start, 0.0))
    above = math.sqrt(end * max(2 * radius - end, 0.0))
    half_chord = math.hypot(rise, above - below) / 2
    angle = 2 * math.atan2(half_chord, math.hypot((above + below) / 2, start + rise / 2 - radius))
    area = rise * (above + below) + radius * radius * angle_less_sine(angle)
    return Wetted(area, 2 * radius * angle, 2 * above)


class SiltedCircle(Conduit):
    """A circular pipe with a level bed of sediment. Depth is measured from that bed."""

    def __init__(self, clear_height: float, sediment_depth: float) -> None:
        """The bed's width is 2·√(clear_height·sediment_depth), in m (geometry)."""
        self.height, self.sediment_depth = clear_height, sediment_depth
        self._bed = 2 * math.sqrt(clear_height * sediment_depth)

    def wetted(self, depth: float) -> Wetted:
        """The slice of the circle above the bed, with P = walls + bed, in m and m² (geometry)."""
        radius = (self.height + self.sediment_depth) / 2
        area, walls, top_width = _band(radius, self.sediment_depth, min(depth, self.height))
        return Wetted(area, walls + self._bed, top_width if depth < self.height else 0.0)


class Egg(Conduit):
    """The standard egg, 3 high to 2 wide: crown radius r, sides 3r, invert r/2."""

    # In units of r: the heights between which an arc runs, its radius, and its centre.
    _ARCS = ((0.0, 0.2, 0.5, 0.0, 0.5), (0.2, 2.0, 3.0, -2.0, 2.0), (2.0, 3.0, 1.0, 0.0, 2.0))

    def __init__(self, height: float) -> None:
        """The inside height 3·r, in m (geometry)."""
        self.height = height

    def wetted(self, depth: float) -> Wetted:
        """The sum of the wet slices of its three circles, in m and m² (geometry)."""
        r = self.height / 3
        level = 3 * (depth / self.height)
        area = perimeter = top_width = 0.0
        for low, high, radius, centre_x, centre_y in self._ARCS:
            if (rise := min(level, high) - low) > 0:
                band = _band(radius, low - centre_y + radius, rise)
                area += band.area + 2 * centre_x * rise
                perimeter += band.perimeter
                top_width = band.top_width + 2 * centre_x
        return Wetted(area * r * r, perimeter * r, top_width * r)


def _elliptic_arc(across: float, up: float, angle: float) -> float:
    """An ellipse's arc in m, from its invert to a parametric angle φ of at most π/2 (geometry).

    s = a·E(φ, 1 − b²/a²) for semi-axes a and b; E is from Carlson's R_F and R_D, by duplication.
    """
    sine, squash = math.sin(angle), (up / across) ** 2
    x = math.cos(angle) ** 2
    y, z = x + squash * sine * sine, 1.0
    tail, weight = 0.0, 1.0
    for _ in range(40):
        if max(x, y, z) - min(x, y, z) < 1e-7 * z:
            break
        step = math.sqrt(x * y) + math.sqrt(y * z) + math.sqrt(z * x)
        tail += weight / (math.sqrt(z) * (z + step))
        x, y, z, weight = (x + step) / 4, (y + step) / 4, (z + step) / 4, weight / 4
    r_f = math.sqrt(3 / (x + y + z))
    r_d = 3 * tail + weight * math.pow((x + y + 3 * z) / 5, -1.5)
    return across * (sine * r_f - (1 - squash) * sine**3 * r_d / 3)


def _elliptic_cap(across: float, up: float, depth: float) -> Wetted:
    """An ellipse's lower half to `depth`: A = a·b × a unit circle's, in m and m² (geometry)."""
    area, arc, width = _UNIT_CIRCLE.wetted(min(depth / up, 1.0))
    return Wetted(area * across * up, 2 * _elliptic_arc(across, up, arc / 2), width * across)


class Oval(Conduit):
    """Two half-ellipses that meet at `springline`, a share of the height."""

    ELLIPSE = 0.5
    ARCH = 0.3  # a pipe-arch is widest at about this share of its rise

    def __init__(self, width: float, height: float, springline: float = ELLIPSE) -> None:
        """The span and rise in m. Full, A = π·span·rise/4 (geometry)."""
        self.height = height
        self._across = width / 2
        self._lower, self._upper = height * springline, height * (1 - springline)
        halves = [_elliptic_cap(self._across, up, up) for up in (self._lower, self._upper)]
        self._area = sum(half.area for half in halves)
        self._perimeter = sum(half.perimeter for half in halves)

    def wetted(self, depth: float) -> Wetted:
        """The lower cap, or the whole less the cap of air, in m and m² (geometry)."""
        if depth <= self._lower:
            return _elliptic_cap(self._across, self._lower, depth)
        air = _elliptic_cap(self._across, self._upper, max(self.height - depth, 0.0))
        return Wetted(self._area - air.area, self._perimeter - air.perimeter, air.top_width)


class Fitted(Conduit):
    """A shape scaled so that, when full, it has a published area and hydraulic radius."""

    def __init__(self, shape: Conduit, area: float, radius: float) -> None:
        """`area` in m² and `radius` in m give the full perimeter, P = A/R (geometry)."""
        self.height = shape.height
        self._shape = shape
        self._area_scale = area / shape.full.area
        self._perimeter_scale = area / radius / shape.full.perimeter

    def wetted(self, depth: float) -> Wetted:
        """The shape's A, P and T in m and m², each times its scale when full (geometry)."""
        area, perimeter, top_width = self._shape.wetted(depth)
        scale = self._area_scale
        return Wetted(area * scale, perimeter * self._perimeter_scale, top_width * scale)

    def outline(self, depth: float) -> list[Point]:
        """The unscaled shape's boundary, in m (geometry)."""
        return self._shape.outline(depth)
