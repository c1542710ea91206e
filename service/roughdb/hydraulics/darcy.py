"""Darcy-Weisbach for a full circular pipe: S = f·V² / (2·g·D)."""

import math

from roughdb.hydraulics.roots import crossing, rising_root
from roughdb.hydraulics.section import GRAVITY

LAMINAR_BELOW = 2000.0
TURBULENT_ABOVE = 4000.0
MOST_RELATIVE_ROUGHNESS = 0.5  # bumps this high meet in the middle of the pipe


def pipe_area(diameter: float) -> float:
    """A = π·D²/4, in m² (geometry)."""
    return math.pi / 4 * diameter * diameter


def water_viscosity(celsius: float) -> float:
    """Kinematic viscosity ν = μ/ρ in m²/s, from 0 to 100 °C at atmospheric pressure.

    μ is by Pátek et al. 2009 (IAPWS), and ρ by Tanaka et al. 2001.

    >>> round(water_viscosity(20) * 1e6, 3)
    1.003
    """
    reduced = (celsius + 273.15) / 300
    terms = ((280.68, -1.9), (511.45, -7.7), (61.131, -19.6), (0.45903, -40.0))
    dynamic = 1e-6 * sum(factor * math.pow(reduced, power) for factor, power in terms)
    expansion = (celsius - 3.983035) ** 2 * (celsius + 301.797) / (522528.9 * (celsius + 69.34881))
    return dynamic / (999.97495 * (1 - expansion))


def friction_factor(reynolds: float, relative_roughness: float) -> float:
    """Darcy's f, with no unit: 64/Re if laminar, Colebrook's if turbulent, and linear between.

    1/√f = −2·log₁₀[ks/(3.7·D) + 2.51/(Re·√f)] (Colebrook 1939).
    """
    if reynolds <= LAMINAR_BELOW:
        return 64 / reynolds
    from fluids.friction import Clamond  # loaded late: it brings numpy

    # Solvers try pipes too rough or fast to exist; there f need only stay finite and monotonic.
    roughness = min(relative_roughness, MOST_RELATIVE_ROUGHNESS)
    turbulent = float(Clamond(min(max(reynolds, TURBULENT_ABOVE), 1e14), roughness))
    if reynolds >= TURBULENT_ABOVE:
        return turbulent
    share = (reynolds - LAMINAR_BELOW) / (TURBULENT_ABOVE - LAMINAR_BELOW)
    return (1 - share) * 64 / LAMINAR_BELOW + share * turbulent


def slope_at(factor: float, velocity: float, diameter: float) -> float:
    """S = f·V² / (2·g·D), V in m/s and D in m (Darcy-Weisbach)."""
    return factor * velocity * velocity / (2 * GRAVITY * diameter)


def friction_slope(flow: float, diameter: float, height: float, viscosity: float) -> float:
    """S = f·V² / (2·g·D), with f from Re = V·D/ν and ks/D, in m and s (Darcy-Weisbach)."""
    velocity = flow / pipe_area(diameter)
    factor = friction_factor(velocity * diameter / viscosity, height / diameter)
    return slope_at(factor, velocity, diameter)


def flow_for(slope: float, diameter: float, height: float, viscosity: float) -> float:
    """The Q in m³/s at which f·V² / (2·g·D) = `slope`, D and ks in m (Darcy-Weisbach)."""
    return rising_root(
        lambda flow: friction_slope(flow, diameter, height, viscosity), slope, pipe_area(diameter)
    )


def diameter_for(flow: float, slope: float, height: float, viscosity: float) -> float:
    """The D in m at which f·V² / (2·g·D) = `slope`, Q in m³/s and ks in m (Darcy-Weisbach)."""
    return rising_root(lambda d: 1 / friction_slope(flow, d, height, viscosity), 1 / slope)


def relative_roughness_for(factor: float, reynolds: float) -> float | None:
    """The ratio ks/D at which f is `factor` (Colebrook 1939). None if laminar, or if none does."""
    if reynolds <= LAMINAR_BELOW:
        return None
    smoothest = friction_factor(reynolds, 0.0)
    if not smoothest * (1 - 1e-9) <= factor <= friction_factor(reynolds, MOST_RELATIVE_ROUGHNESS):
        return None
    if factor <= smoothest:
        return 0.0
    return crossing(lambda r: friction_factor(reynolds, r), factor, 0.0, MOST_RELATIVE_ROUGHNESS)


def minor_loss(coefficient: float, flow: float, diameter: float) -> float:
    """h = ΣK·V² / (2·g) in m, Q in m³/s and D in m (the definition of a loss coefficient)."""
    return coefficient * (flow / pipe_area(diameter)) ** 2 / (2 * GRAVITY)
