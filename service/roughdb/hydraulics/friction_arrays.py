"""Colebrook's friction law for many pipes at once. Tests hold it equal to the scalar one."""

import math

import numpy as np

from roughdb.hydraulics.circle_arrays import Floats
from roughdb.hydraulics.darcy import LAMINAR_BELOW, MOST_RELATIVE_ROUGHNESS, TURBULENT_ABOVE
from roughdb.hydraulics.root_arrays import crossings
from roughdb.hydraulics.section import GRAVITY

_TWO_LOG = 2 / math.log(10)


def friction_factors(reynolds: Floats, relative_roughness: Floats) -> Floats:
    """Darcy's f, with no unit: 64/Re if laminar, Colebrook's if turbulent, and linear between.

    1/√f = −2·log₁₀[ks/(3.7·D) + 2.51/(Re·√f)] (Colebrook 1939), by Newton's method on 1/√f.

    >>> friction_factors(np.array([1000, 1e5]), np.array([0, 1e-4])).round(5).tolist()
    [0.064, 0.01851]
    """
    turbulent = np.clip(reynolds, TURBULENT_ABOVE, 1e14)
    rough = np.minimum(relative_roughness, MOST_RELATIVE_ROUGHNESS) / 3.7
    viscous = 2.51 / turbulent
    root = -_TWO_LOG * np.log(rough + 7 * viscous)
    for _ in range(3):
        inner = rough + viscous * root
        root -= (root + _TWO_LOG * np.log(inner)) / (1 + _TWO_LOG * viscous / inner)
    share = np.minimum((reynolds - LAMINAR_BELOW) / (TURBULENT_ABOVE - LAMINAR_BELOW), 1)
    blended = (1 - share) * 64 / LAMINAR_BELOW + share / root**2
    return np.where(reynolds <= LAMINAR_BELOW, 64 / reynolds, blended)


def friction_slopes(flow: Floats, diameter: Floats, height: Floats, viscosity: Floats) -> Floats:
    """S = f·V² / (2·g·D) in full pipes, in m and s (Darcy-Weisbach)."""
    velocity = flow / (math.pi / 4 * diameter**2)
    factors = friction_factors(velocity * diameter / viscosity, height / diameter)
    return factors * velocity**2 / (2 * GRAVITY * diameter)


def mean_velocities(radius: Floats, slope: Floats, height: Floats, viscosity: Floats) -> Floats:
    """V = −2·√(8·g·R·S)·log₁₀[ks/(14.8·R) + 2.51·ν/(4·R·√(8·g·R·S))], in m and s (Colebrook 1939).

    Where the flow is not turbulent, the friction factor is that of `friction_factors`.
    """
    diameter = 4 * radius
    karman = np.sqrt(2 * GRAVITY * diameter * slope) * diameter / viscosity  # Re·√f
    relative = np.minimum(height / diameter, MOST_RELATIVE_ROUGHNESS)
    reynolds = -_TWO_LOG * karman * np.log(relative / 3.7 + 2.51 / karman)
    laminar = karman**2 / 64 <= LAMINAR_BELOW
    if (between := ~laminar & (reynolds < TURBULENT_ABOVE)).any():
        reynolds[between] = crossings(
            lambda trial, rough: trial * np.sqrt(friction_factors(trial, rough)),
            karman[between],
            LAMINAR_BELOW,
            TURBULENT_ABOVE,
            relative[between],
        )
    return np.where(laminar, karman**2 / 64, reynolds) * viscosity / diameter
