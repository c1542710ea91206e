"""A two-gauge test of a water main: the flow from a hydrant, and how sure the resulting C is."""

import math

_GPM, _INCH, _PSI = 6.30901964e-5, 0.0254, 6894.757293


def pitot_flow(pressure: float, diameter: float, coefficient: float, constant: float) -> float:
    """Q = 29.84·c·d²·√p, in m³/s from Pa and m; `constant` is for gpm, in and psi (NFPA 291).

    >>> round(pitot_flow(40 * _PSI, 2.5 * _INCH, 0.9, 29.84) / _GPM, 1)
    1061.6
    """
    return constant * coefficient * (diameter / _INCH) ** 2 * math.sqrt(pressure / _PSI) * _GPM


def c_error(flow: float, head_loss: float, length: float, diameter: float) -> float:
    """The standard error of C from independent ones, each as a ratio to its own quantity.

    It is √(u_Q² + (0.54·u_h)² + (0.54·u_L)² + (2.63·u_D)²): our own first-order sum, with the
    powers of Hazen-Williams in the EPANET manual.
    """
    return math.hypot(flow, 0.54 * head_loss, 0.54 * length, 2.63 * diameter)
