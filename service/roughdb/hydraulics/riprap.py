"""Riprap, cobble and gravel: n by Blodgett's and Bathurst's equations, and the stone's stability.

Both depend on the relative depth, the mean depth A/T over the median stone size D50.
"""

import math
from itertools import pairwise
from typing import NamedTuple

from roughdb.hydraulics.linings import manning_flow
from roughdb.hydraulics.roots import crossing
from roughdb.hydraulics.section import GRAVITY, BeyondReach, Section, Wetted
from roughdb.hydraulics.uniform import UNIT_WEIGHT

_SCAN_STEPS = 48


class Blodgett(NamedTuple):
    alpha: float
    a: float
    b: float

    def n(self, mean_depth: float, d50: float) -> float:
        """n = 0.319·da^(1/6) / (2.25 + 5.23·log(da/D50)), in m (HEC-15, Equation 6.1)."""
        divisor = self.a + self.b * math.log10(mean_depth / d50)
        return self.alpha * math.pow(mean_depth, 1 / 6) / divisor


class Bathurst(NamedTuple):
    """The constants of b, F₁ and F₂, in the order in which they are printed."""

    b1: float
    b2: float
    b3: float
    f1: float
    f2: float
    g1: float
    g2: float
    g3: float
    g4: float

    def _concentration(self, wetted: Wetted, d50: float) -> float:
        """The roughness concentration b = 1.14·(D50/T)^0.453·(da/D50)^0.814, in m (HEC-15)."""
        of_width = math.pow(d50 / wetted.top_width, self.b2)
        return self.b1 * of_width * math.pow(wetted.mean_depth / d50, self.b3)

    def froude_power(self, wetted: Wetted, d50: float) -> float:
        """log(0.755/b), the power of the Froude number in F₁; D50 in m (HEC-15).

        From 1 up, which takes a very wide and shallow flow, a steeper channel would carry less.
        """
        return math.log10(self.f2 / self._concentration(wetted, d50))

    def n(self, wetted: Wetted, velocity: float, d50: float) -> float:
        """n = da^(1/6) / (√g·F₁·F₂·F₃), in m and m/s (HEC-15, Equations 6.2 to 6.6).

        F₁ = (0.28·Fr/b)^log(0.755/b), F₂ = 13.434·(T/D50)^0.492·b^(1.025·(T/D50)^0.118),
        and F₃ = (T/da)^−b.
        """
        depth, stones_across = wetted.mean_depth, wetted.top_width / d50
        b, froude = self._concentration(wetted, d50), velocity / math.sqrt(GRAVITY * depth)
        of_froude = math.pow(self.f1 * froude / b, self.froude_power(wetted, d50))
        power = self.g3 * math.pow(stones_across, self.g4)
        of_stones = self.g1 * math.pow(stones_across, self.g2) * math.pow(b, power)
        of_channel = math.pow(wetted.top_width / depth, -b)
        return math.pow(depth, 1 / 6) / (math.sqrt(GRAVITY) * of_froude * of_stones * of_channel)


class RiprapChannel(NamedTuple):
    section: Section
    slope: float
    d50: float
    blodgett: Blodgett
    bathurst: Bathurst
    shallowest: float  # the least relative depth of Bathurst's equation
    changeover: float  # the relative depth from which Blodgett's is used

    def relative_depth(self, depth: float) -> float:
        """The ratio da/D50 at a depth in m (HEC-15, Chapter 6)."""
        return self.section.wetted(depth).mean_depth / self.d50

    def depth_at(self, relative_depth: float) -> float:
        """The lowest depth in m with this da/D50, or else the top of the section (geometry)."""
        try:
            return self.section.depths_where(self.relative_depth, relative_depth).lower
        except BeyondReach:
            return self.section.height

    def blodgett_flow(self, depth: float) -> float:
        """Q in m³/s with Blodgett's n (HEC-15, 6.1), which is held steady below its range."""
        wetted = self.section.wetted(depth)
        mean_depth = max(wetted.mean_depth, self.changeover * self.d50)
        return manning_flow(wetted, self.slope, self.blodgett.n(mean_depth, self.d50))

    def bathurst_flow(self, depth: float) -> float:
        """Q in m³/s with Bathurst's n (HEC-15, 6.2). As n goes as V^−p, V = V₁^(1 / (1 − p)).

        V₁ is the velocity that the n for 1 m/s would give, and p is `froude_power`.
        """
        wetted = self.section.wetted(depth)
        first = self.bathurst_capacity(depth, wetted.area) / wetted.area
        return wetted.area * math.pow(first, 1 / (1 - self.bathurst.froude_power(wetted, self.d50)))

    def bathurst_capacity(self, depth: float, flow: float) -> float:
        """Q in m³/s with the n that Bathurst gives `flow` at this depth (HEC-15, 6.2)."""
        wetted = self.section.wetted(depth)
        n = self.bathurst.n(wetted, flow / wetted.area, self.d50)
        return manning_flow(wetted, self.slope, n)

    def blodgett_depth(self, flow: float) -> float | None:
        """The normal depth in m by Blodgett (HEC-15, 6.1); None if too shallow, or over a bank."""
        try:
            depth = self.section.depths_where(self.blodgett_flow, flow).lower
        except BeyondReach:
            return None
        return depth if self.relative_depth(depth) >= self.changeover * (1 - 1e-9) else None

    def bathurst_depth(self, flow: float) -> float | None:
        """The greatest normal depth in m by Bathurst (HEC-15, 6.2); None if none is in its range.

        The capacity need not rise with depth, so the range is scanned from the top.
        """
        low = self.depth_at(self.shallowest)
        # A surveyed section can become shallow again, where it spreads over a bank.
        high = self.section.height if self.section.levels else self.depth_at(self.changeover)
        steps = [low * (high / low) ** (step / _SCAN_STEPS) for step in range(_SCAN_STEPS, -1, -1)]
        for above, below in pairwise(steps):
            if self.bathurst_capacity(below, flow) <= flow <= self.bathurst_capacity(above, flow):
                depth = crossing(lambda y: self.bathurst_capacity(y, flow), flow, below, above)
                if self.shallowest * (1 - 1e-9) <= self.relative_depth(depth) <= self.changeover:
                    return depth
        return None


def particle_reynolds(depth: float, slope: float, d50: float, viscosity: float) -> float:
    """Re = √(g·d·S)·D50 / ν, in m and m²/s (HEC-15, Chapter 6)."""
    return math.sqrt(GRAVITY * depth * slope) * d50 / viscosity


def stone_permissible_shear(d50: float, shields: float, unit_weight: float) -> float:
    """τp = F*·(γs − γ)·D50 in Pa, for D50 in m and γs in N/m³ (HEC-15, Equation 6.7)."""
    return shields * (unit_weight - UNIT_WEIGHT) * d50


def side_stability_factor(side_slope: float, angle_of_repose: float) -> float:
    """K₂ = √(1 − sin²θ/sin²φ), φ in radians; 0 if stone would roll (HEC-22, 6.14 and 6.15).

    >>> round(side_stability_factor(3, math.radians(38)), 3)
    0.858
    """
    sines = 1 / math.hypot(1, side_slope) / math.sin(angle_of_repose)
    return math.sqrt(max(1 - sines * sines, 0.0))
