"""Least-squares lines, and the interval that their scatter allows."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from roughdb.hydraulics.roots import crossing

_MOST_DEGREES = 1000  # beyond this, Student's t changes by a thousandth


class Gradient(NamedTuple):
    value: float
    standard_error: float | None  # None if there are too few points to show scatter


def gradient_through_origin(xs: Sequence[float], ys: Sequence[float]) -> Gradient:
    """c = Σx·y / Σx², and u² = Σ(y − c·x)² / ((N − 1)·Σx²), in the unit of y/x.

    With x = R^(2/3) and y the velocity, it is the Lanfear-Coll method (Enfinger and Schutzbach
    2005). The error is that of ordinary least squares.

    >>> gradient_through_origin([1.0, 2.0], [2.0, 4.0])
    Gradient(value=2.0, standard_error=0.0)
    """
    return _gradient(xs, ys, len(xs) - 1)


def gradient_of_line(xs: Sequence[float], ys: Sequence[float]) -> Gradient:
    """The same about the means, in the unit of y/x (the definition of least squares)."""
    mean_x, mean_y = math.fsum(xs) / len(xs), math.fsum(ys) / len(ys)
    return _gradient([x - mean_x for x in xs], [y - mean_y for y in ys], len(xs) - 2)


def _gradient(xs: Sequence[float], ys: Sequence[float], degrees: int) -> Gradient:
    """Σx·y / Σx², in the unit of y/x (the definition of least squares)."""
    squares = math.fsum(x * x for x in xs)
    value = math.fsum(x * y for x, y in zip(xs, ys, strict=True)) / squares
    if degrees < 1:
        return Gradient(value, None)
    residue = math.fsum((y - value * x) ** 2 for x, y in zip(xs, ys, strict=True))
    return Gradient(value, math.sqrt(residue / (degrees * squares)))


def student_t(degrees: int, confidence: float = 0.95) -> float:
    """The t, with no unit, within ± which this share of Student's distribution lies.

    It is a bracketed search on the finite series for a whole number of degrees of freedom.

    >>> round(student_t(1), 3), round(student_t(2), 3)
    (12.706, 4.303)
    """
    degrees = min(degrees, _MOST_DEGREES)
    odd = degrees % 2

    def share_within(angle: float) -> float:
        total, term = 0.0, math.cos(angle) if odd else 1.0
        for power in range(odd, degrees - 1, 2):
            total += term
            term *= (power + 1) / (power + 2) * math.cos(angle) ** 2
        total *= math.sin(angle)
        return (angle + total) * 2 / math.pi if odd else total

    return math.sqrt(degrees) * math.tan(crossing(share_within, confidence, 0, math.pi / 2))
