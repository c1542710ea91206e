"""Hazen-Williams in EPANET's form: S = 4.727·Q^1.852 / (C^1.852·D^4.871), in ft and ft³/s."""

import math

FLOW_POWER = 1.852
DIAMETER_POWER = 4.871
_CONSTANT = 4.727 * math.pow(0.3048, DIAMETER_POWER - 3 * FLOW_POWER)  # for m and m³/s


def friction_slope(flow: float, diameter: float, c: float) -> float:
    """S = 10.667·(Q/C)^1.852 / D^4.871, Q in m³/s and D in m (EPANET manual).

    >>> round(friction_slope(0.0630902, 0.3048, 120), 7)
    0.0029396
    """
    return _CONSTANT * math.pow(flow / c, FLOW_POWER) / math.pow(diameter, DIAMETER_POWER)


def flow_for(slope: float, diameter: float, c: float) -> float:
    """Q = C·(S·D^4.871 / 10.667)^(1/1.852) in m³/s, D in m (EPANET manual)."""
    return c * math.pow(slope * math.pow(diameter, DIAMETER_POWER) / _CONSTANT, 1 / FLOW_POWER)


def diameter_for(flow: float, slope: float, c: float) -> float:
    """D = (10.667·(Q/C)^1.852 / S)^(1/4.871) in m, Q in m³/s (EPANET manual)."""
    return math.pow(friction_slope(flow, 1.0, c) / slope, 1 / DIAMETER_POWER)


def c_for(flow: float, slope: float, diameter: float) -> float:
    """C = Q·(10.667 / (S·D^4.871))^(1/1.852), Q in m³/s and D in m (EPANET manual)."""
    return flow / flow_for(slope, diameter, 1.0)


def velocity_factor(reference_velocity: float, velocity: float, exponent: float) -> float:
    """C/C₀ = (V₀/V)^exponent, both velocities in m/s (Haestad 2003, Equation 2.22)."""
    return math.pow(reference_velocity / velocity, exponent)
