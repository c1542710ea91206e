"""Bracketed root finding for many curves at once."""

from collections.abc import Callable

import numpy as np

from roughdb.hydraulics.circle_arrays import Floats

_MOST_STEPS = 60
_SETTLED = 1e-12  # the share by which a curve may miss its target


def crossings(
    curve: Callable[..., Floats],
    targets: Floats,
    low: Floats | float,
    high: Floats | float,
    *parameters: Floats,
) -> Floats:
    """Each x > 0, in the unit of `low`, at which curve(x, *parameters) = its target; else NaN.

    A bracketed search (Anderson-Björck) on ln x and ln curve, where flow laws are nearly straight.

    >>> crossings(lambda x: x**2, np.array([4.0, 9.0]), 0.1, 10).round(9).tolist()
    [2.0, 3.0]
    """
    roots, rows = np.full(len(targets), np.nan), np.arange(len(targets))

    def miss(x: Floats) -> Floats:
        return np.log(curve(np.exp(x), *(each[rows] for each in parameters)) / targets[rows])

    a, b = (np.log(end) + np.zeros(len(targets)) for end in (low, high))
    at_a, at_b = miss(a), miss(b)
    moving = at_a * at_b < 0
    for _ in range(_MOST_STEPS):
        if not moving.all():
            rows = rows[moving]
            a, b, at_a, at_b = (each[moving] for each in (a, b, at_a, at_b))
        if not len(rows):
            break
        x = b - at_b * (b - a) / (at_b - at_a)
        at_x = miss(x)
        keeps_a, shrink = at_x * at_b > 0, 1 - at_x / at_b
        at_a = np.where(keeps_a, at_a * np.where(shrink > 0, shrink, 0.5), at_b)
        a, b, at_b = np.where(keeps_a, a, b), x, at_x
        settled = np.abs(at_x) < _SETTLED
        roots[rows[settled]] = np.exp(x[settled])
        moving = ~settled & np.isfinite(at_x)
    return roots
