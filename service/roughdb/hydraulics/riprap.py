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


def blodgett_n(mean_depth: float, d50: float, constant: float) -> float:
    """n = α·da^(1/6) / (2.25 + 5.23·log(da/D50)), in m (HEC-15, Equation 6.1)."""
    return constant * math.pow(mean_depth, 1 / 6) / (2.25 + 5.23 * math.log10(mean_depth / d50))


def _concentration(wetted: Wetted, d50: float) -> float:
    """The roughness concentration b = 1.14·(D50/T)^0.453·(da/D50)^0.814, in m (HEC-15)."""
    return 1.14 * math.pow(d50 / wetted.top_width, 0.453) * math.pow(wetted.mean_depth / d50, 0.814)


def froude_power(wetted: Wetted, d50: float) -> float:
    """log(0.755/b), the power of the Froude number in Bathurst's F₁; D50 in m (HEC-15).

    From 1 up, which takes a very wide and shallow flow, a steeper channel would carry less.
    """
    return math.log10(0.755 / _concentration(wetted, d50))


def bathurst_n(wetted: Wetted, velocity: float, d50: float) -> float:
    """n = da^(1/6) / (√g·F₁·F₂·F₃), in m and m/s (HEC-15, Equations 6.2 to 6.6).

    F₁ = (0.28·Fr/b)^log(0.755/b), F₂ = 13.434·(T/D50)^0.492·b^(1.025·(T/D50)^0.118),
    and F₃ = (T/da)^−b.

    >>> round(bathurst_n(Wetted(0.3, 2.1, 2.0), 1.0, 0.15), 4)
    0.0592
    """
    depth, stones_across = wetted.mean_depth, wetted.top_width / d50
    b = _concentration(wetted, d50)
    f1 = math.pow(0.28 * velocity / math.sqrt(GRAVITY * depth) / b, froude_power(wetted, d50))
    f2 = 13.434 * math.pow(stones_across, 0.492) * math.pow(b, 1.025 * stones_across**0.118)
    f3 = math.pow(wetted.top_width / depth, -b)
    return math.pow(depth, 1 / 6) / (math.sqrt(GRAVITY) * f1 * f2 * f3)


class RiprapChannel(NamedTuple):
    section: Section
    slope: float
    d50: float
    constant: float  # Blodgett's α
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
        return manning_flow(wetted, self.slope, blodgett_n(mean_depth, self.d50, self.constant))

    def bathurst_flow(self, depth: float) -> float:
        """Q in m³/s with Bathurst's n (HEC-15, 6.2). As n goes as V^−p, V = V₁^(1 / (1 − p)).

        V₁ is the velocity that the n for 1 m/s would give, and p is `froude_power`.
        """
        wetted = self.section.wetted(depth)
        first = manning_flow(wetted, self.slope, bathurst_n(wetted, 1.0, self.d50)) / wetted.area
        return wetted.area * math.pow(first, 1 / (1 - froude_power(wetted, self.d50)))

    def bathurst_capacity(self, depth: float, flow: float) -> float:
        """Q in m³/s with the n that Bathurst gives `flow` at this depth (HEC-15, 6.2)."""
        wetted = self.section.wetted(depth)
        return manning_flow(wetted, self.slope, bathurst_n(wetted, flow / wetted.area, self.d50))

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
