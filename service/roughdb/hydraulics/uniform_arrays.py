"""Uniform flow in many circular pipes at once, by Manning's equation or Colebrook-White."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from roughdb.hydraulics import circle_arrays
from roughdb.hydraulics.circle import PEAK_ANGLE
from roughdb.hydraulics.circle_arrays import Floats
from roughdb.hydraulics.friction_arrays import mean_velocities
from roughdb.hydraulics.root_arrays import crossings

_MARGIN = 1e-6  # nearer than this to the full or the greatest flow, rounding decides the answer
_LEAST_ANGLE, _ABOVE_FULL_FLOW = 0.1, 4.9  # of the wetted arc, in radians
_DIAMETERS, _SLOPES = (1e-3, 100.0), (1e-9, 100.0)


class NormalDepths(NamedTuple):
    """As shares of the diameter. Each is NaN where there is none, or it is too close to call."""

    lower: Floats
    upper: Floats
    exceeded: Floats  # the greatest flow, where more than that was asked for


class Pipes(NamedTuple):
    """In SI. `roughness` is n; or a roughness height, if there is a `viscosity`."""

    diameter: Floats
    slope: Floats
    roughness: Floats
    viscosity: Floats | None = None

    def rows(self, chosen: NDArray[Any]) -> "Pipes":
        """Some of the pipes, each in the same unit (geometry)."""
        return Pipes(*(each[chosen] for each in self._arrays()))

    def flows(self, angle: Floats | float) -> Floats:
        """Q = A·V in m³/s at a wetted arc θ in radians, by Manning's equation or Colebrook's."""
        area = self.diameter**2 / 8 * (angle - np.sin(angle))
        radius = area / (self.diameter * angle / 2)
        if self.viscosity is None:
            return np.asarray(area * np.cbrt(radius) ** 2 * np.sqrt(self.slope) / self.roughness)
        return area * mean_velocities(radius, self.slope, self.roughness, self.viscosity)

    def slopes_for(self, flow: Floats, angle: Floats) -> Floats:
        """The S at which Q(θ) = `flow`, in m³/s, θ in radians (a bracketed search)."""
        return crossings(
            lambda slope, arc, diameter, _, *rest: Pipes(diameter, slope, *rest).flows(arc),
            flow,
            *_SLOPES,
            angle,
            *self._arrays(),
        )

    def diameters_for(self, flow: Floats, angle: float = math.tau) -> Floats:
        """The D in m at which Q(θ) = `flow`, in m³/s, θ in radians (a bracketed search)."""
        return crossings(
            lambda diameter, *rest: Pipes(diameter, *rest).flows(angle),
            flow,
            *_DIAMETERS,
            *self._arrays()[1:],
        )

    def normal_depths(self, flow: Floats) -> NormalDepths:
        """Each y/D at which Q = `flow`, in m³/s (a bracketed search on each side of the peak)."""
        lower, upper, exceeded = np.full((3, len(flow)), np.nan)
        share = flow / self.flows(math.tau)
        below = share < 1 - _MARGIN
        if self.viscosity is None:
            below &= share > circle_arrays.SOLVED_FLOW_RATIOS[0]
            lower[below] = circle_arrays.normal_depth_ratios(share[below])
        else:
            lower[below] = self.rows(below)._depths(flow[below], _LEAST_ANGLE, _ABOVE_FULL_FLOW)
        if len(above := np.flatnonzero(share > 1 + _MARGIN)):
            peak = self.rows(above)._peak_angles()
            most = self.rows(above).flows(peak)
            exceeded[above] = np.where(flow[above] > most * (1 + _MARGIN), most, np.nan)
            fits = flow[above] < most * (1 - _MARGIN)
            twice, peak = above[fits], peak[fits]
            lower[twice] = self.rows(twice)._depths(flow[twice], math.pi, peak)
            upper[twice] = self.rows(twice)._depths(flow[twice], peak, math.tau)
        return NormalDepths(lower, upper, exceeded)

    def _arrays(self) -> list[Floats]:
        """The fields that are given, each in its SI unit (geometry)."""
        return [each for each in self if each is not None]

    def _depths(self, flow: Floats, low: Floats | float, high: Floats | float) -> Floats:
        """y/D = sin²(θ/4) for the θ between two, in radians, that gives `flow` (geometry)."""
        angles = crossings(
            lambda arc, *own: Pipes(*own).flows(arc), flow, low, high, *self._arrays()
        )
        return np.asarray(np.sin(angles / 4) ** 2)

    def _peak_angles(self) -> Floats:
        """The θ in radians at which dQ/dθ = 0 (Newton's method, on differences)."""
        angle, step = np.full(len(self.diameter), PEAK_ANGLE), 1e-4
        for _ in range(0 if self.viscosity is None else 4):
            before, at, after = (self.flows(angle + each) for each in (-step, 0, step))
            angle -= step * (after - before) / (2 * (after - 2 * at + before))
        return angle
