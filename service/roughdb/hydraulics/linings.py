"""Flexible linings: the shear on them, and the n of grass, which depends on that shear.

Tables and leading constants are cited factors in the catalogue, and come in as arguments.
"""

import math
from typing import NamedTuple

from roughdb.hydraulics.section import Wetted
from roughdb.hydraulics.uniform import shear_stress

# The manuals print these constants for feet, inches and lb/ft².
_FOOT, _INCH, _PSF = 0.3048, 0.0254, 47.880259


def manning_flow(wetted: Wetted, slope: float, n: float) -> float:
    """Q = A·R^(2/3)·√S / n, in m³/s (Manning's equation)."""
    return wetted.section_factor * math.sqrt(slope) / n


def side_shear_factor(side_slope: float) -> float:
    """K₁, the ratio of side shear to bed shear: 0.066·z + 0.67 (HEC-22, 6.12 and 6.13).

    >>> [round(side_shear_factor(z), 3) for z in (1, 3, 6)]
    [0.77, 0.868, 1.0]
    """
    return 0.77 if side_slope <= 1.5 else min(0.066 * side_slope + 0.67, 1.0)


def bend_shear_factor(bend_radius: float, top_width: float) -> float:
    """Kb = 2.38 − 0.206·x + 0.0073·x², for the ratio x = Rc/T (HEC-22, 6.16 and 6.17).

    >>> [round(bend_shear_factor(radius, 1.0), 3) for radius in (1, 5, 12)]
    [2.0, 1.532, 1.05]
    """
    x = bend_radius / top_width
    if x <= 2:
        return 2.0
    return 1.05 if x >= 10 else 2.38 - 0.206 * x + 0.0073 * x * x


def protection_length(radius: float, n: float, constant: float) -> float:
    """The length to protect below a bend, α·R^(7/6) / n, in m (HEC-22, Equation 6.18)."""
    return constant * math.pow(radius, 7 / 6) / n


def retardance_coefficient(stem_height: float, stiffness: float, constant: float) -> float:
    """Cn = β·Cs^0.10·h^0.528, for a stem height in m and β for feet (HEC-15, Equation 4.1)."""
    return constant * math.pow(stiffness, 0.10) * math.pow(stem_height / _FOOT, 0.528)


def grass_n(radius: float, slope: float, retardance: float, constant: float) -> float:
    """n = α·Cn·(γ·R·S)^−0.4, for R in m and α for lb/ft² (HEC-15, Equation 4.2)."""
    return constant * retardance * math.pow(shear_stress(radius, slope) / _PSF, -0.4)


class Soil(NamedTuple):
    permissible_shear: float  # Pa
    n: float  # of its grains


def coarse_soil(d75: float, shear_constant: float, n_constant: float) -> Soil:
    """τp = 0.4·D75 and ns = 0.026·D75^(1/6), as Pa for D75 in m (HEC-15, Equations 4.4, 4.5).

    The constants are those for inches and lb/ft².
    """
    inches = d75 / _INCH
    return Soil(shear_constant * inches * _PSF, n_constant * math.pow(inches, 1 / 6))


class CohesiveSoil(NamedTuple):
    """A row of HEC-15's Table 4.6, for lb/ft². Its c₅ is negative, and is held here as a size."""

    c1: float
    c2: float
    c3: float
    c4: float
    c5: float
    c6: float

    def permissible_shear(self, plasticity_index: float, void_ratio: float) -> float:
        """τp = (c₁·PI² + c₂·PI + c₃)·(c₄ − c₅·e)²·c₆, in Pa (HEC-15, Equation 4.6)."""
        plasticity = (self.c1 * plasticity_index + self.c2) * plasticity_index + self.c3
        return plasticity * (self.c4 - self.c5 * void_ratio) ** 2 * self.c6 * _PSF


def grass_permissible_shear(soil: Soil, cover_factor: float, n: float) -> float:
    """τp = τp,soil / (1 − Cf)·(n/ns)², in Pa (HEC-15, Equation 4.7)."""
    return soil.permissible_shear / (1 - cover_factor) * (n / soil.n) ** 2
