"""What every cross-section can tell: its wetted geometry, and the depth at which a curve is met."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from roughdb.hydraulics.roots import ROUNDING, Curve, crossing, peak, rising_root

GRAVITY = 9.80665  # m/s², standard

Point = tuple[float, float]


class Wetted(NamedTuple):
    """The water in a section, in m² and m."""

    area: float
    perimeter: float
    top_width: float

    @property
    def radius(self) -> float:
        """The hydraulic radius R = A/P, in m (geometry)."""
        return self.area / self.perimeter if self.area else 0.0

    @property
    def mean_depth(self) -> float:
        """The mean depth A/T of water with a free surface, in m (geometry)."""
        return self.area / self.top_width if self.area else 0.0

    @property
    def section_factor(self) -> float:
        """A·R^(2/3) in m^(8/3): the conveyance at n = 1 (Manning's equation)."""
        return self.area * math.cbrt(self.radius) ** 2


class Depths(NamedTuple):
    """The lowest depth that answers, and a higher one if there is another."""

    lower: float
    upper: float | None = None


class BeyondReach(ArithmeticError):
    """No depth in the section gives as much as was asked. `most` is the most that one does."""

    def __init__(self, most: float) -> None:
        """`most` is the greatest value that a bracketed search found, in the target's unit."""
        super().__init__(most)
        self.most = most


class Section(ABC):
    """A cross-section. Depth is measured from its lowest wetted point."""

    closed = False
    height = math.inf  # the greatest depth that it holds
    cuts: Sequence[float] = ()  # the bed's height at each boundary between parts
    levels: Sequence[float] = ()  # the depths at which a surveyed section changes shape

    @abstractmethod
    def wetted(self, depth: float) -> Wetted:
        """The area A, wetted perimeter P and top width T at `depth`, in m and m² (geometry)."""

    def parts(self, depth: float) -> Sequence[Wetted]:
        """A, P and T in m and m² of each vertical part that may have its own n (geometry)."""
        return (self.wetted(depth),)

    def outline(self, depth: float) -> list[Point]:
        """The boundary x = ±T(y)/2 in m, from top left to top right, to hold `depth` (geometry)."""
        top = self.height if self.closed else 1.25 * depth
        levels = [top * math.sin(math.pi * step / 64) ** 2 for step in range(33)]
        right = [(self.wetted(level).top_width / 2, level) for level in levels]
        return [(-x, y) for x, y in reversed(right)] + right

    def depths_where(self, curve: Curve, target: float) -> Depths:
        """The depths in m at which curve(y) = `target`, by a bracketed search; or `BeyondReach`."""
        return Depths(rising_root(curve, target))

    def depths_for_factor(self, factor: float) -> Depths:
        """The depths in m at which A·R^(2/3) is `factor`, in m^(8/3) (Manning's equation)."""
        return self.depths_where(lambda depth: self.wetted(depth).section_factor, factor)

    def depth_for_area(self, area: float) -> float:
        """The depth in m at which A(y) = `area`, in m² (geometry)."""
        if self.height == math.inf:
            return rising_root(lambda depth: self.wetted(depth).area, area)
        most = self.wetted(self.height).area
        if area > most * (1 + ROUNDING):
            raise BeyondReach(most)
        if area >= most * (1 - ROUNDING):
            return self.height
        return rising_root(lambda depth: self.wetted(depth).area, area, self.height)

    def critical_depth(self, flow: float) -> float | None:
        """The lowest depth in m at which Q²·T = g·A³ (the definition of critical flow).

        None if that is above the banks.
        """
        try:
            return self.depths_where(self._critical_flow, flow).lower
        except BeyondReach:
            return None

    def _critical_flow(self, depth: float) -> float:
        """Q = A·√(g·A/T), in m³/s (the definition of critical flow)."""
        area, _, top_width = self.wetted(depth)
        return area * math.sqrt(GRAVITY * area / top_width) if area else 0.0


class Conduit(Section):
    """A closed section. Its conveyance and velocity peak below the crown."""

    closed = True

    @property
    def full(self) -> Wetted:
        """A and P when full, in m² and m; T = 0 (geometry)."""
        return self.wetted(self.height)

    @property
    def _under_crown(self) -> float:
        """The greatest depth in m that has a free surface (geometry)."""
        return self.height * (1 - 1e-14)

    def peak_depth(self, curve: Curve) -> float:
        """The depth in m at which curve(y) is highest (golden sections)."""
        return peak(curve, 0.0, self.height)

    def depths_where(self, curve: Curve, target: float) -> Depths:
        """The depths in m around the peak where curve(y) = `target` (a bracketed search)."""
        top = self.peak_depth(curve)
        most = curve(top)
        if target > most * (1 + ROUNDING):
            raise BeyondReach(most)
        lower = rising_root(curve, min(target, most), top)
        if target < curve(self.height) * (1 - ROUNDING) or top >= self._under_crown:
            return Depths(lower)
        return Depths(lower, crossing(curve, target, top, self.height))

    def critical_depth(self, flow: float) -> float:
        """The depth in m where Q²·T = g·A³ (the definition of critical flow), or the crown."""
        if self._critical_flow(self._under_crown) <= flow:
            return self.height
        return rising_root(self._critical_flow, flow, self._under_crown)
