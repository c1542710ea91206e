"""Uniform flow in any section by Colebrook-White, with 4·R for the diameter."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from roughdb.hydraulics import darcy
from roughdb.hydraulics.roots import ROUNDING, Curve, crossing, rising_root
from roughdb.hydraulics.section import GRAVITY, BeyondReach, Depths
from roughdb.hydraulics.uniform import Waterway

_NEAR_FULL = 1e-8


def mean_velocity(radius: float, slope: float, height: float, viscosity: float) -> float:
    """V = −2·√(8·g·R·S)·log₁₀[ks/(14.8·R) + 2.51·ν/(4·R·√(8·g·R·S))], in m and s (Colebrook 1939).

    Where the flow is not turbulent, the friction factor is that of `darcy.friction_factor`.

    >>> round(mean_velocity(0.315 / 4, 0.004, 0.0015, 1.141e-6), 3)
    0.903
    """
    diameter = 4 * radius
    scale = math.sqrt(2 * GRAVITY * diameter * slope)
    karman = scale * diameter / viscosity  # Re·√f, which is known before Re is
    if karman * karman / 64 <= darcy.LAMINAR_BELOW:
        return scale * karman / 64
    relative = min(height / diameter, darcy.MOST_RELATIVE_ROUGHNESS)
    reynolds = -2 * karman * math.log10(relative / 3.7 + 2.51 / karman)
    if reynolds < darcy.TURBULENT_ABOVE:
        reynolds = crossing(
            lambda trial: trial * math.sqrt(darcy.friction_factor(trial, relative)),
            karman,
            darcy.LAMINAR_BELOW,
            darcy.TURBULENT_ABOVE,
        )
    return reynolds * viscosity / diameter


def reynolds_number(velocity: float, radius: float, viscosity: float) -> float:
    """Re = 4·R·V / ν, in m and s (the definition of the Reynolds number)."""
    return 4 * radius * velocity / viscosity


@dataclass(slots=True)
class ColebrookWaterway(Waterway):
    """Its `roughness` is heights in m. Its n, and so its conveyance, hold on one slope."""

    slope: float = 1.0
    viscosity: float = 1e-6

    def n_at(self, depth: float) -> Sequence[float]:
        """Each part's n = R^(2/3)·√S / V, with V by Colebrook-White, in m and s (Manning)."""
        if self.composite == "subsections" and len(self.roughness) > 1:
            radii = [part.radius for part in self.section.parts(depth)]
        else:
            radii = [self.section.wetted(depth).radius] * len(self.roughness)
        return [self._equivalent_n(*part) for part in zip(radii, self.roughness, strict=True)]

    def _equivalent_n(self, radius: float, height: float) -> float:
        """n = R^(2/3)·√S / V in m and s (Manning). A dry part carries nothing at any n."""
        if not radius:
            return 1.0
        velocity = mean_velocity(radius, self.slope, height, self.viscosity)
        return math.cbrt(radius) ** 2 * math.sqrt(self.slope) / velocity

    def on_slope(self, slope: float) -> Waterway:
        """The same waterway on another slope S, a ratio (Colebrook 1939)."""
        return replace(self, slope=slope)

    def slope_for(self, flow: float, depth: float) -> float:
        """The S at which K(S)·√S = `flow`, in m³/s, `depth` in m (Colebrook 1939)."""
        return rising_root(
            lambda slope: self.on_slope(slope).conveyance(depth) * math.sqrt(slope), flow, 0.01
        )

    def depths_where(self, curve: Curve, target: float) -> Depths:
        """The depths in m at which `curve` meets `target` (a bracketed search)."""
        section = self.section
        when_full = curve(section.height) if section.closed else 0.0
        if target < when_full * (1 - ROUNDING):
            return Depths(rising_root(curve, target, section.height))  # no need to find the peak
        try:
            return section.depths_where(curve, target)
        except BeyondReach:
            if target > when_full * (1 + _NEAR_FULL):
                raise
            return Depths(section.height)  # flow that is not turbulent can rise to the very crown

    def depths_for_conveyance(self, conveyance: float) -> Depths:
        """The depths in m at which K, in m³/s, is `conveyance` (Colebrook 1939)."""
        return self.depths_where(self.conveyance, conveyance)
