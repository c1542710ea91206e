"""The circular pipe again, for many pipes at once. Tests hold it equal to `circle`.

It is for ordinary flows only: those within `SOLVED_FLOW_RATIOS` of the full flow.
"""

import math

import numpy as np
from numpy.typing import NDArray

from roughdb.hydraulics.circle import PEAK_FLOW_RATIO
from roughdb.hydraulics.section import GRAVITY

Floats = NDArray[np.float64]

# Below this, θ − sin θ loses digits; above it, the curve is too flat to fix a depth closely.
SOLVED_FLOW_RATIOS = (1e-6, PEAK_FLOW_RATIO - 1e-4)
_MOST_STEPS = 40


def normal_depth_ratios(flow_ratios: Floats) -> Floats:
    """The lower y/D for each Q / Q_full, by Newton's method on θ in radians (Manning's equation).

    >>> normal_depth_ratios(np.array([0.5])).round(12).tolist()
    [0.5]
    """
    goal = 3 * np.log(math.tau * flow_ratios)
    angle = np.exp((goal + 5 * math.log(6)) / 13)
    moving = np.ones(goal.shape, dtype=bool)
    for _ in range(_MOST_STEPS):
        segment = angle - np.sin(angle)
        gradient = 10 * np.sin(angle / 2) ** 2 / segment - 2 / angle
        step = (goal - 5 * np.log(segment) + 2 * np.log(angle)) / gradient
        if not _advance(angle, step, moving, 1e-9):
            break
    return np.asarray(np.sin(angle / 4) ** 2)


def critical_depth_ratios(flows: Floats, diameters: Floats) -> Floats:
    """y/D at which Q²·T = g·A³, for Q in m³/s and D in m (the definition of critical flow)."""
    goal = 2 * np.log(flows) - 5 * np.log(diameters) + math.log(512 / GRAVITY)
    odds = (goal - math.log(16384 / 27)) / 4
    moving = np.ones(goal.shape, dtype=bool)
    for _ in range(_MOST_STEPS):
        tangent = np.exp(odds / 2)
        ratio = tangent * tangent / (1 + tangent * tangent)
        width = 2 * tangent / (1 + tangent * tangent)
        angle = 4 * np.arctan(tangent)
        segment = angle - np.sin(angle)
        gradient = 6 * width**3 / segment - (0.5 - ratio)
        step = (goal - 3 * np.log(segment) + np.log(width)) / gradient
        if not _advance(odds, step, moving, 1e-7):
            break
    return np.asarray(1 / (1 + np.exp(-odds)))


def _advance(roots: Floats, step: Floats, moving: NDArray[np.bool_], settled: float) -> bool:
    """x += step (Newton's method), in x's unit. Settled roots stay, so no pipe affects another."""
    np.add(roots, step, out=roots, where=moving)
    moving &= np.abs(step) > settled
    return bool(moving.any())


def wetted(depths: Floats, diameters: Floats) -> tuple[Floats, Floats, Floats]:
    """A = D²·(θ − sin θ)/8, P = D·θ/2, T = 2·√(y·(D − y)), in m and m² (geometry)."""
    below, above = np.sqrt(depths), np.sqrt(diameters - depths)
    angle = 4 * np.arctan2(below, above)
    return diameters**2 / 8 * (angle - np.sin(angle)), diameters * angle / 2, 2 * below * above
