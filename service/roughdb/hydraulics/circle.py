"""The circular pipe. Its depths come from Newton's method on θ, the angle of the wetted arc."""

import math

from roughdb.hydraulics.roots import ROUNDING, crossing
from roughdb.hydraulics.section import GRAVITY, BeyondReach, Conduit, Depths, Wetted

# A·R^(2/3) of a full pipe of unit diameter.
FULL_FACTOR = math.pi / 4 ** (5 / 3)
_LOG_6_TO_THE_5 = 5 * math.log(6)


def angle_less_sine(angle: float) -> float:
    """θ − sin θ in radians, by its series where subtraction would lose digits (geometry)."""
    if angle > 0.1:
        return angle - math.sin(angle)
    square = angle * angle
    return angle * square / 6 * (1 - square / 20 * (1 - square / 42 * (1 - square / 72)))


def flow_ratio_at(angle: float) -> float:
    """Q / Q_full = (θ − sin θ)^(5/3) / (2π·θ^(2/3)), with θ in radians (Manning's equation)."""
    segment = angle_less_sine(angle)
    return segment * math.cbrt(segment / angle) ** 2 / math.tau


# Flow peaks where d/dθ of (θ − sin θ)^5 / θ² vanishes.
PEAK_ANGLE = crossing(lambda t: 5 * t * (1 - math.cos(t)) - 2 * (t - math.sin(t)), 0, 4, 6)
PEAK_FLOW_RATIO = flow_ratio_at(PEAK_ANGLE)


def normal_angle(flow_ratio: float) -> float:
    """The lower θ, in radians, at which Q / Q_full is `flow_ratio` (Manning's equation).

    >>> round(normal_angle(0.5), 12) == round(math.pi, 12)
    True
    """
    if flow_ratio >= PEAK_FLOW_RATIO:
        return PEAK_ANGLE
    if not flow_ratio > 0:
        raise ArithmeticError("the flow underflows")
    goal = 3 * math.log(math.tau * flow_ratio)
    # The root's series in a small angle falls short of it, and the curve is concave, so no step
    # overshoots.
    angle = math.exp((goal + _LOG_6_TO_THE_5) / 13)
    square = angle * angle
    angle *= math.exp(square * (1 / 52 + square * (7.6e-4 + square * 4.6e-5)))
    for _ in range(60):
        segment = angle_less_sine(angle)
        gradient = 10 * math.sin(angle / 2) ** 2 / segment - 2 / angle
        step = (goal - 5 * math.log(segment) + 2 * math.log(angle)) / gradient
        angle += step
        if abs(step) < 1e-8 * angle or angle >= PEAK_ANGLE:
            break
    return min(angle, PEAK_ANGLE)


def critical_depth_ratio(flow: float, diameter: float) -> float:
    """y/D at which Q²·T = g·A³, for Q in m³/s and D in m (the definition of critical flow).

    Newton's method on ln(y / (D − y)), against which ln(A³/T) is almost straight.
    """
    goal = 2 * math.log(flow) - 5 * math.log(diameter) + math.log(512 / GRAVITY)
    odds = (goal - math.log(16384 / 27)) / 4  # the root for a shallow flow
    for _ in range(40):
        if odds > 36:
            return 1.0
        tangent = math.exp(odds / 2)  # of θ/4
        ratio = tangent * tangent / (1 + tangent * tangent)
        width = 2 * tangent / (1 + tangent * tangent)
        segment = angle_less_sine(4 * math.atan(tangent))
        if not segment:
            raise ArithmeticError("the flow underflows")
        gradient = 6 * width**3 / segment - (0.5 - ratio)
        step = (goal - 3 * math.log(segment) + math.log(width)) / gradient
        odds += step
        if abs(step) < 1e-7:
            break
    return 1 / (1 + math.exp(-odds))


class Circle(Conduit):
    def __init__(self, diameter: float) -> None:
        """The inside diameter D, in m (geometry)."""
        self.height = diameter

    def wetted(self, depth: float) -> Wetted:
        """A = D²·(θ − sin θ)/8, P = D·θ/2, T = 2·√(y·(D − y)), in m and m² (geometry)."""
        diameter = self.height
        below, above = math.sqrt(depth), math.sqrt(max(diameter - depth, 0.0))
        angle = 4 * math.atan2(below, above)
        area = diameter * diameter / 8 * angle_less_sine(angle)
        return Wetted(area, diameter * angle / 2, 2 * below * above)

    def depths_for_factor(self, factor: float) -> Depths:
        """The depths in m at which A·R^(2/3) is `factor`, in m^(8/3) (Manning's equation)."""
        full = FULL_FACTOR * math.cbrt(self.height) ** 8
        ratio = factor / full
        if ratio > PEAK_FLOW_RATIO * (1 + ROUNDING):
            raise BeyondReach(full * PEAK_FLOW_RATIO)
        lower = self._depth_at(normal_angle(ratio))
        if ratio < 1 - ROUNDING:
            return Depths(lower)
        return Depths(lower, self._depth_at(crossing(flow_ratio_at, ratio, PEAK_ANGLE, math.tau)))

    def critical_depth(self, flow: float) -> float:
        """The depth in m at which Q²·T = g·A³, Q in m³/s (the definition of critical flow)."""
        return self.height * critical_depth_ratio(flow, self.height) if flow else 0.0

    def _depth_at(self, angle: float) -> float:
        """y = D·sin²(θ/4), in m (geometry)."""
        return self.height * math.sin(angle / 4) ** 2


def full_diameter(factor: float) -> float:
    """D = (4^(5/3)·F/π)^(3/8) in m, where F is the full pipe's A·R^(2/3) (geometry)."""
    return math.pow(factor / FULL_FACTOR, 3 / 8)


def equivalent_diameter(diameter: float, n: float, other_n: float, share: float = 1.0) -> float:
    """The pipe of roughness `other_n` that carries `share` times the full flow on the same slope.

    D₂ = D₁·(share·n₂/n₁)^(3/8), in the unit of `diameter` (ACPA Design Data 18).

    >>> round(equivalent_diameter(1.0, 0.012, 0.024), 3)
    1.297
    """
    return diameter * math.pow(share * other_n / n, 3 / 8)
