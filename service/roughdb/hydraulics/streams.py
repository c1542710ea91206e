"""Manning's n of a natural stream from its bed, depth and slope.

Each method's constants are cited factors in the catalogue, and come in as arguments.
"""

import math

from roughdb.hydraulics.section import GRAVITY

_FOOT = 0.3048


def strickler_n(d50: float, c: float) -> float:
    """n = c·D50^(1/6), for D50 in m (Strickler 1923)."""
    return c * math.pow(d50, 1 / 6)


def limerinos_n(radius: float, d84: float, c: float, a: float, b: float) -> float | None:
    """n = c·R^(1/6) / (a + b·log(R/D84)), in m (Limerinos 1970); None where the law fails."""
    divisor = a + b * math.log10(radius / d84)
    return c * math.pow(radius, 1 / 6) / divisor if divisor > 0 else None


def jarrett_n(radius: float, slope: float, c: float, a: float, b: float) -> float:
    """n = c·S^a·R^−b, for R in m and c for feet (Jarrett 1984)."""
    return c * math.pow(slope, a) * math.pow(radius / _FOOT, -b)


def bathurst_stream_n(mean_depth: float, d84: float, a: float, b: float) -> float | None:
    """n from V/u* = a + b·log(da/D84), in m (Bathurst 1985); None where the law fails."""
    ratio = a + b * math.log10(mean_depth / d84)
    return _n_for(ratio, mean_depth) if ratio > 0 else None


def ferguson_n(radius: float, d84: float, a1: float, a2: float) -> float:
    """n from V/u* = a₁·a₂·r / √(a₁² + a₂²·r^(5/3)), r = R/D84, in m (Ferguson 2007)."""
    r = radius / d84
    return _n_for(a1 * a2 * r / math.sqrt(a1 * a1 + a2 * a2 * math.pow(r, 5 / 3)), radius)


def _n_for(velocity_ratio: float, radius: float) -> float:
    """n = R^(1/6) / (√g·V/u*), with u* = √(g·R·S) and R in m (Manning's equation)."""
    return math.pow(radius, 1 / 6) / (math.sqrt(GRAVITY) * velocity_ratio)
