"""Flexible linings: the shear on them, and the n of grass, which depends on that shear.

The published constants are cited factors in the catalogue, and come in as arguments.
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


class SideShear(NamedTuple):
    steep: float
    steep_to: float
    a: float
    b: float

    def factor(self, side_slope: float) -> float:
        """K₁ = a + b·z, the ratio of side shear to bed shear, up to 1 (HEC-22, 6.12 and 6.13)."""
        return self.steep if side_slope <= self.steep_to else min(self.a + self.b * side_slope, 1.0)


class BendShear(NamedTuple):
    sharp: float
    sharp_to: float
    gentle: float
    gentle_from: float
    a: float
    b: float
    c: float

    def factor(self, bend_radius: float, top_width: float) -> float:
        """Kb = a − b·x + c·x², for the ratio x = Rc/T (HEC-22, 6.16 and 6.17)."""
        x = bend_radius / top_width
        if x <= self.sharp_to:
            return self.sharp
        return self.gentle if x >= self.gentle_from else self.a - self.b * x + self.c * x * x


def protection_length(radius: float, n: float, constant: float) -> float:
    """The length to protect below a bend, α·R^(7/6) / n, in m (HEC-22, Equation 6.18)."""
    return constant * math.pow(radius, 7 / 6) / n


class Retardance(NamedTuple):
    cn_constant: float  # for feet
    stiffness_power: float
    height_power: float

    def coefficient(self, stem_height: float, stiffness: float) -> float:
        """Cn = 0.237·Cs^0.10·h^0.528, for a stem height in m (HEC-15, Equation 4.1)."""
        of_height = math.pow(stem_height / _FOOT, self.height_power)
        return self.cn_constant * math.pow(stiffness, self.stiffness_power) * of_height


class GrassRoughness(NamedTuple):
    n_constant: float  # for lb/ft²
    shear_power: float

    def n(self, radius: float, slope: float, retardance: float) -> float:
        """n = 0.213·Cn·(γ·R·S)^−0.4, for R in m (HEC-15, Equation 4.2)."""
        shear = shear_stress(radius, slope) / _PSF
        return self.n_constant * retardance * math.pow(shear, -self.shear_power)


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
