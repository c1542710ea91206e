"""Many full pipes at once, by Hazen-Williams or Darcy-Weisbach, with their minor losses."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from roughdb.hydraulics.circle_arrays import Floats
from roughdb.hydraulics.darcy import TURBULENT_ABOVE
from roughdb.hydraulics.friction_arrays import friction_slopes
from roughdb.hydraulics.hazen_williams import DIAMETER_POWER, FLOW_POWER, friction_slope
from roughdb.hydraulics.root_arrays import crossings
from roughdb.hydraulics.section import GRAVITY

_FLOWS, _DIAMETERS = (1e-10, 1e5), (2e-3, 100.0)
_LEAST_RELATIVE_ROUGHNESS = 1e-6  # below this, a loss fixes the height only roughly


class Mains(NamedTuple):
    """In SI. `roughness` is C; or a roughness height, if there is a `viscosity`.

    Each method that finds one field ignores what that field holds. It gives NaN for no answer.
    """

    head_loss: Floats
    flow: Floats
    diameter: Floats
    length: Floats
    roughness: Floats
    fittings: Floats  # the sum of their loss coefficients
    viscosity: Floats | None = None

    def rows(self, chosen: NDArray[Any]) -> "Mains":
        """Some of the pipes, each in the same unit (geometry)."""
        return Mains(*(each[chosen] for each in self if each is not None))

    def velocities(self) -> Floats:
        """V = Q/A in m/s (the definition of mean velocity)."""
        return self.flow / (math.pi / 4 * self.diameter**2)

    def minor_losses(self) -> Floats:
        """h = ΣK·V² / (2·g), in m (the definition of K)."""
        return self.fittings * self.velocities() ** 2 / (2 * GRAVITY)

    def slopes(self) -> Floats:
        """The friction slope S, a ratio (Hazen-Williams or Darcy-Weisbach)."""
        if self.viscosity is not None:
            return friction_slopes(self.flow, self.diameter, self.roughness, self.viscosity)
        scaled = (self.flow / self.roughness) ** FLOW_POWER / self.diameter**DIAMETER_POWER
        return np.asarray(friction_slope(1.0, 1.0, 1.0) * scaled)

    def losses(self) -> Floats:
        """h = S·L + ΣK·V² / (2·g), in m (Hazen-Williams or Darcy-Weisbach)."""
        return self.length * self.slopes() + self.minor_losses()

    def flows(self) -> Floats:
        """The Q in m³/s at which h = `head_loss` (a bracketed search)."""
        return self._sought("flow", *_FLOWS)

    def diameters(self) -> Floats:
        """The D in m at which h = `head_loss` (a bracketed search)."""
        return self._sought("diameter", *_DIAMETERS)

    def lengths(self) -> Floats:
        """L = (h − ΣK·V² / (2·g)) / S, in m (Hazen-Williams or Darcy-Weisbach)."""
        return self._friction_losses() / self.slopes()

    def roughnesses(self) -> Floats:
        """C; or, if turbulent, ks = 3.7·D·[10^(−0.5/√f) − 2.51/(Re·√f)] in m (Colebrook 1939)."""
        slope = self._friction_losses() / self.length
        if self.viscosity is None:
            at_unit_c = self._replace(roughness=np.ones(len(slope))).slopes()
            return np.asarray((at_unit_c / slope) ** (1 / FLOW_POWER))
        velocity = self.velocities()
        reynolds = velocity * self.diameter / self.viscosity
        root = np.sqrt(2 * GRAVITY * self.diameter * slope) / velocity
        relative = 3.7 * (10 ** (-0.5 / root) - 2.51 / (reynolds * root))
        holds = (reynolds >= TURBULENT_ABOVE) & (relative > _LEAST_RELATIVE_ROUGHNESS)
        return np.where(holds, relative * self.diameter, np.nan)

    def _friction_losses(self) -> Floats:
        """h − ΣK·V² / (2·g), in m (the definition of K)."""
        left = self.head_loss - self.minor_losses()
        return np.where(left > 1e-6 * self.head_loss, left, np.nan)

    def _sought(self, field: str, low: float, high: float) -> Floats:
        """The field's value, in its SI unit, at which h = `head_loss` (a bracketed search)."""
        return crossings(
            lambda trial, *own: Mains(*own)._replace(**{field: trial}).losses(),
            self.head_loss,
            low,
            high,
            *(each for each in self if each is not None),
        )
