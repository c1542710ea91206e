"""The velocity of many pipes flowing full, by the formula that suits their coefficient."""

import numpy as np

from roughdb.calculations.inputs.formulas import SEWER_CELSIUS
from roughdb.catalogue.kinds import Kind
from roughdb.hydraulics import colebrook, darcy, hazen_williams
from roughdb.hydraulics.circle_arrays import Floats


def full_velocities(kind: Kind, roughness: Floats, radius: Floats, slope: Floats) -> Floats:
    """In m/s, from the hydraulic radius in m; NaN where an input is, or for Kutter's n.

    V = R^(2/3)·S^(1/2) / n (Manning), with n = 1/K for Strickler's K. A roughness height and a C
    go into Colebrook-White and Hazen-Williams, with 4·R for the diameter.
    """
    if kind in ("manning_n", "strickler_k"):
        n = roughness if kind == "manning_n" else 1 / roughness
        return np.asarray(np.cbrt(radius) ** 2 * np.sqrt(slope) / n)
    viscosity = darcy.water_viscosity(SEWER_CELSIUS)

    def velocity(coefficient: float, radius: float, slope: float) -> float:
        if kind == "roughness_height":
            return colebrook.mean_velocity(radius, slope, coefficient, viscosity)
        return hazen_williams.flow_for(slope, 4 * radius, coefficient) / darcy.pipe_area(4 * radius)

    found = np.full(len(slope), np.nan)
    if kind != "kutter_n":
        known = np.isfinite(roughness + radius + slope)
        found[known] = list(
            map(velocity, *(each[known].tolist() for each in (roughness, radius, slope)))
        )
    return found
