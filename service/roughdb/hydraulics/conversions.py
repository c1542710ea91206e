"""Coefficients that give the same head loss in one full circular pipe at one velocity."""

import math
from typing import Literal

from roughdb.hydraulics import darcy, hazen_williams
from roughdb.hydraulics.roots import rising_root
from roughdb.hydraulics.uniform import slope_for_velocity

Law = Literal["n", "c", "friction_factor", "roughness_height", "kutter_n", "chezy", "strickler"]


def _kutter_term(slope: float) -> float:
    """23 + 0.00155/S, in m^½/s (Ganguillet and Kutter)."""
    return 23 + 0.00155 / slope


def kutter_chezy(kutter_n: float, radius: float, slope: float) -> float:
    """Chézy's C = (t + 1/n) / (1 + t·n/√R) in m^½/s, t = 23 + 0.00155/S (Ganguillet and Kutter).

    >>> round(kutter_chezy(0.0125, 1.0, 0.001), 9)  # 1/n at R = 1 m, on any slope
    80.0
    """
    term = _kutter_term(slope)
    return (term + 1 / kutter_n) / (1 + term * kutter_n / math.sqrt(radius))


def kutter_n_for(chezy: float, radius: float, slope: float) -> float:
    """The root of C·t·n²/√R + (C − t)·n = 1, C in m^½/s and R in m (Ganguillet and Kutter)."""
    term = _kutter_term(slope)
    square, linear = chezy * term / math.sqrt(radius), chezy - term
    root = math.sqrt(linear * linear + 4 * square)
    return 2 / (linear + root) if linear > 0 else (root - linear) / (2 * square)


def slope_by(law: Law, value: float, diameter: float, velocity: float, viscosity: float) -> float:
    """The friction slope S(V), V in m/s, D in m and ν in m²/s, by the equation of `law`."""
    radius, flow = diameter / 4, velocity * darcy.pipe_area(diameter)
    match law:
        case "n":
            return slope_for_velocity(velocity, radius, value)
        case "strickler":
            return slope_for_velocity(velocity, radius, 1 / value)
        case "c":
            return hazen_williams.friction_slope(flow, diameter, value)
        case "friction_factor":
            return darcy.slope_at(value, velocity, diameter)
        case "roughness_height":
            return darcy.friction_slope(flow, diameter, value, viscosity)
        case "chezy":
            return (velocity / value) ** 2 / radius
        case "kutter_n":
            return rising_root(
                lambda s: kutter_chezy(value, radius, s) * math.sqrt(radius * s), velocity, 0.01
            )


def velocity_by(law: Law, value: float, diameter: float, slope: float, viscosity: float) -> float:
    """The V in m/s at which S(V) = `slope`, D in m and ν in m²/s, by the equation of `law`."""
    return rising_root(lambda v: slope_by(law, value, diameter, v, viscosity), slope)


def coefficients_for(
    diameter: float, velocity: float, slope: float, viscosity: float
) -> dict[Law, float | None]:
    """Every coefficient that gives `slope` at `velocity`. There may be no such roughness height.

    V/√(R·S) = C (Chézy) = R^(1/6)/n (Manning) = √(8·g/f) (Darcy-Weisbach), in m and s.
    """
    radius = diameter / 4
    chezy = velocity / math.sqrt(radius * slope)
    n = math.pow(radius, 1 / 6) / chezy
    factor = slope / darcy.slope_at(1.0, velocity, diameter)
    relative = darcy.relative_roughness_for(factor, velocity * diameter / viscosity)
    return {
        "n": n,
        "c": hazen_williams.c_for(velocity * darcy.pipe_area(diameter), slope, diameter),
        "friction_factor": factor,
        "roughness_height": None if relative is None else relative * diameter,
        "kutter_n": kutter_n_for(chezy, radius, slope),
        "chezy": chezy,
        "strickler": 1 / n,
    }
