"""Uniform flow by Manning's equation: Q = K·√S, with conveyance K = A·R^(2/3) / n."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from roughdb.hydraulics.roots import Curve
from roughdb.hydraulics.section import GRAVITY, BeyondReach, Depths, Section, Wetted

Composite = Literal["horton", "subsections"]
Regime = Literal["subcritical", "critical", "supercritical", "full"]

UNIT_WEIGHT = 1000 * GRAVITY  # of water, N/m³
CRITICAL_BAND = 1e-3  # a Froude number this close to 1 is critical
_BANK_DIP = 0.9  # a smaller dip is the noise of a survey
_LIMITING_DEPTH = 1e9  # m: deep enough to stand for an infinite depth


@dataclass(slots=True)
class Waterway:
    """A section with its roughness: one n, or one for each of its parts."""

    section: Section
    roughness: Sequence[float]
    composite: Composite = "horton"

    def n_at(self, depth: float) -> Sequence[float]:
        """Each part's n, which here is the same at any `depth` in m (Manning's equation)."""
        return self.roughness

    def with_roughness(self, roughness: Sequence[float]) -> "Waterway":
        """The same section with other values, in the unit of its own (Manning's equation)."""
        if type(self) is Waterway:  # `replace` is slow, and most requests come here twice
            return Waterway(self.section, roughness, self.composite)
        return replace(self, roughness=roughness)

    def on_slope(self, slope: float) -> "Waterway":
        """The same waterway on another slope, a ratio, which changes no n (Manning's equation)."""
        return self

    def conveyance(self, depth: float) -> float:
        """K = A·R^(2/3) / n in m³/s (Manning's equation), summed over parts or with Horton's n."""
        n_of_parts = self.n_at(depth)
        if len(n_of_parts) == 1:
            return self.section.wetted(depth).section_factor / n_of_parts[0]
        parts = list(zip(self.section.parts(depth), n_of_parts, strict=True))
        if self.composite == "subsections":
            return sum(part.section_factor / n for part, n in parts)
        # Horton's n = (Σ P·n^1.5 / Σ P)^(2/3), folded into the perimeter.
        weighted = sum(part.perimeter * n * math.sqrt(n) for part, n in parts)
        return Wetted(sum(part.area for part, _ in parts), weighted, 0.0).section_factor

    def effective_n(self, depth: float) -> float:
        """The one n = A·R^(2/3) / K for the whole section, `depth` in m (Manning's equation)."""
        if len(self.roughness) == 1:
            return self.n_at(depth)[0]
        return self.section.wetted(depth).section_factor / self.conveyance(depth)

    def slope_for(self, flow: float, depth: float) -> float:
        """S = (Q/K)², `flow` in m³/s and `depth` in m (Manning's equation)."""
        return (flow / self.conveyance(depth)) ** 2

    def depths_where(self, curve: Curve, target: float) -> Depths:
        """The depths in m at which `curve` meets `target`; or `BeyondReach` (geometry)."""
        return self.section.depths_where(curve, target)

    def depths_for_conveyance(self, conveyance: float) -> Depths:
        """The depths in m at which K, in m³/s, is `conveyance` (Manning's equation)."""
        if len(self.roughness) > 1:
            return self.depths_where(self.conveyance, conveyance)
        try:
            return self.section.depths_for_factor(conveyance * self.roughness[0])
        except BeyondReach as short:
            raise BeyondReach(short.most / self.roughness[0]) from None

    def normal_depths(self, flow: float, slope: float) -> Depths:
        """The depths in m where K·√S = `flow`, in m³/s (Manning's equation); or `BeyondReach`."""
        try:
            return self.depths_for_conveyance(flow / math.sqrt(slope))
        except BeyondReach as short:
            raise BeyondReach(short.most * math.sqrt(slope)) from None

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
        return self.depths_where(lambda depth: self.velocity(depth, slope), velocity)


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


def scouring_slope(
    radius: float, constant: float, specific_gravity: float, particle_diameter: float
) -> float:
    """S = B·(s − 1)·d / R moves a particle, R and d in m.

    It is the slope on which V = R^(1/6)·√(B·(s − 1)·d) / n (CPPA 2000, Equation 5a).
    """
    return constant * (specific_gravity - 1) * particle_diameter / radius


def critical_shear(particle_diameter: float, at_one_millimetre: float, exponent: float) -> float:
    """τc = τ₁·d^k in Pa, with d in mm; `particle_diameter` is in m (Enfinger and Mitchell 2010).

    >>> round(critical_shear(0.002, 0.867, 0.277), 3)
    1.051
    """
    return at_one_millimetre * math.pow(1000 * particle_diameter, exponent)
