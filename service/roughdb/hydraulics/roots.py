"""Bracketed root finding and peak finding. Each ends in a bounded number of steps."""

import math
from collections.abc import Callable

Curve = Callable[[float], float]

# Results that differ by less than this share differ only by rounding.
ROUNDING = 1e-12

_STRIDE = 8.0
_SMALLEST, _LARGEST = 1e-100, 1e100
_GOLDEN = (math.sqrt(5) - 1) / 2


def crossing(curve: Curve, target: float, low: float, high: float) -> float:
    """The x between `low` and `high`, in their unit, at which curve(x) = `target`.

    Chandrupatla's method: inverse quadratic steps where they are safe, else bisection.

    >>> round(crossing(lambda x: x * x, 2, 0, 2), 12)
    1.414213562373
    """
    a, b = low, high
    fa, fb = curve(a) - target, curve(b) - target
    if (fa > 0) == (fb > 0):  # the target lies on an end, and rounding put it outside
        return a if abs(fa) < abs(fb) else b
    share = 0.5
    for _ in range(200):
        x = a + share * (b - a)
        fx = curve(x) - target
        if (fx > 0) == (fa > 0):
            c, fc = a, fa
        else:
            c, fc, b, fb = b, fb, a, fa
        a, fa = x, fx
        least = 4e-16 * max(abs(a), abs(b)) / abs(b - a) if a != b else 1.0
        if fa == 0 or least >= 0.5:
            break
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        share = 0.5
        if phi * phi < xi and (1 - phi) * (1 - phi) < 1 - xi:
            share = fa / (fb - fa) * fc / (fb - fc)
            share += (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        share = min(max(share, least), 1 - least)
    return a if abs(fa) < abs(fb) else b


def rising_root(curve: Curve, target: float, start: float = 1.0) -> float:
    """The x > 0, in the unit of `start`, at which a rising curve(x) = `target`.

    A bracketed search outward from `start`. Raises ArithmeticError if no float is such an x.
    """
    low = high = start
    while curve(high) < target:
        low, high = high, high * _STRIDE
        if high > _LARGEST:
            raise ArithmeticError("the curve never reaches its target")
    while curve(low) > target:
        low, high = low / _STRIDE, low
        if low < _SMALLEST:
            raise ArithmeticError("the curve never falls to its target")
    return crossing(curve, target, low, high)


def peak(curve: Curve, low: float, high: float) -> float:
    """The x, in the unit of `low`, at which a curve with one hump is highest (golden sections)."""
    left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
    at_left, at_right = curve(left), curve(right)
    for _ in range(40):
        if at_left > at_right:
            high, right, at_right = right, left, at_left
            left = high - _GOLDEN * (high - low)
            at_left = curve(left)
        else:
            low, left, at_left = left, right, at_right
            right = low + _GOLDEN * (high - low)
            at_right = curve(right)
    return left
