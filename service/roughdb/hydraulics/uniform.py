"""Uniform flow by Manning's equation: Q = K·√S, with conveyance K = A·R^(2/3) / n."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from roughdb.hydraulics.section import GRAVITY, BeyondReach, Depths, Section, Wetted

Composite = Literal["horton", "subsections"]
Regime = Literal["subcritical", "critical", "supercritical", "full"]

UNIT_WEIGHT = 1000 * GRAVITY  # of water, N/m³
CRITICAL_BAND = 1e-3  # a Froude number this close to 1 is critical
_BANK_DIP = 0.9  # a smaller dip is the noise of a survey
_LIMITING_DEPTH = 1e9  # m: deep enough to stand for an infinite depth


class Waterway(NamedTuple):
    """A section with its roughness: one n, or one for each of its parts."""

    section: Section
    n: Sequence[float]
    composite: Composite = "horton"

    def conveyance(self, depth: float) -> float:
        """K = A·R^(2/3) / n in m³/s (Manning's equation), summed over parts or with Horton's n."""
        if len(self.n) == 1:
            return self.section.wetted(depth).section_factor / self.n[0]
        parts = list(zip(self.section.parts(depth), self.n, strict=True))
        if self.composite == "subsections":
            return sum(part.section_factor / n for part, n in parts)
        # Horton's n = (Σ P·n^1.5 / Σ P)^(2/3), folded into the perimeter.
        weighted = sum(part.perimeter * n * math.sqrt(n) for part, n in parts)
        return Wetted(sum(part.area for part, _ in parts), weighted, 0.0).section_factor

    def effective_n(self, depth: float) -> float:
        """The one n = A·R^(2/3) / K for the whole section, `depth` in m (Manning's equation)."""
        if len(self.n) == 1:
            return self.n[0]
        return self.section.wetted(depth).section_factor / self.conveyance(depth)

    def normal_depths(self, flow: float, slope: float) -> Depths:
        """The depths in m where K·√S = `flow`, in m³/s (Manning's equation); or `BeyondReach`."""
        scale = math.sqrt(slope)
        try:
            if len(self.n) > 1:
                return self.section.depths_where(self.conveyance, flow / scale)
            scale /= self.n[0]
            return self.section.depths_for_factor(flow / scale)
        except BeyondReach as short:
            raise BeyondReach(short.most * scale) from None

    def banks_below(self, depth: float) -> list[float]:
        """The depths in m above which K falls, as a wide shelf adds P but no A (geometry)."""
        banks: list[float] = []
        peak = peak_at = 0.0
        levels = [level for level in self.section.levels if level < depth]
        just_above = [math.nextafter(level, math.inf) for level in levels]
        for level in sorted([*levels, *just_above, depth]) if levels else ():
            conveyance = self.conveyance(level)
            if conveyance > peak:
                peak, peak_at = conveyance, level
            elif conveyance < _BANK_DIP * peak and peak_at not in banks[-1:]:
                banks.append(peak_at)
        return banks

    def velocity(self, depth: float, slope: float) -> float:
        """V = K·√S / A in m/s, `depth` in m (Manning's equation)."""
        area = self.section.wetted(depth).area
        return self.conveyance(depth) * math.sqrt(slope) / area if area else 0.0

    def depths_for_velocity(self, velocity: float, slope: float) -> Depths:
        """The depths in m at which K·√S / A = `velocity`, in m/s (Manning's equation)."""
        # Between vertical walls the velocity has a limit, which a search would chase for ever.
        is_open = self.section.height == math.inf
        if is_open and (most := self.velocity(_LIMITING_DEPTH, slope)) < velocity:
            raise BeyondReach(most)
        return self.section.depths_where(lambda depth: self.velocity(depth, slope), velocity)


def froude_number(velocity: float, wetted: Wetted) -> float | None:
    """Fr = V / √(g·A/T), V in m/s (the definition of critical flow); None with no free surface."""
    if not wetted.top_width:
        return None
    return velocity / math.sqrt(GRAVITY * wetted.area / wetted.top_width)


def regime_of(froude: float | None) -> Regime:
    """Subcritical if the ratio Fr < 1, supercritical if over (the definition of critical flow)."""
    if froude is None:
        return "full"
    if abs(froude - 1) <= CRITICAL_BAND:
        return "critical"
    return "subcritical" if froude < 1 else "supercritical"


def shear_stress(radius: float, slope: float) -> float:
    """The mean stress on the boundary, τ = γ·R·S, in Pa, R in m (HEC-22, Equation 6.10)."""
    return UNIT_WEIGHT * radius * slope


def slope_for_velocity(velocity: float, radius: float, n: float) -> float:
    """S = (V·n / R^(2/3))², V in m/s and R in m (Manning's equation).

    >>> round(slope_for_velocity(1.0, 0.115, 0.012), 6)
    0.002575
    """
    return (velocity * n / math.cbrt(radius) ** 2) ** 2


def scouring_velocity(
    radius: float, n: float, constant: float, specific_gravity: float, particle_diameter: float
) -> float:
    """V = R^(1/6)·√(B·(s − 1)·d) / n moves a particle, in m and s (CPPA 2000, Equation 5a)."""
    drag = constant * (specific_gravity - 1) * particle_diameter
    return math.pow(radius, 1 / 6) * math.sqrt(drag) / n
