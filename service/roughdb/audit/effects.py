"""What changing a link's roughness does to its capacity and its head loss."""

import math
from functools import lru_cache

from roughdb import limits
from roughdb.files.networks.network import ConduitGeometry, Element, RoughnessField
from roughdb.hydraulics import darcy, hazen_williams
from roughdb.hydraulics.channels import Parabola, Trapezoid
from roughdb.hydraulics.circle import Circle
from roughdb.hydraulics.conduits import Box, Egg
from roughdb.hydraulics.section import Section

# Unlike n and C, a roughness height's effect depends on the flow, which a model file does not hold.
REFERENCE_VELOCITY = 1.0  # m/s
REFERENCE_CELSIUS = 20.0


def effect(
    link: Element, roughness: RoughnessField, old: float | None, new: float
) -> dict[str, float]:
    """The fields of an `Effect`, for two values in the model's unit; none if `old` is senseless."""
    if old is None or not limits.SMALLEST_NUMBER <= old <= limits.LARGEST_NUMBER:
        return {}
    capacity, head_loss = ratios(link, roughness, old, new)
    fields = {"capacity_change": capacity - 1, "head_loss_change": head_loss - 1}
    if link.geometry and (section := _section(link.geometry)):
        geometry = link.geometry
        factor = section.wetted(geometry.height).section_factor
        flow_at_unit_n = geometry.barrels * factor * math.sqrt(geometry.slope)
        fields |= {"full_flow": flow_at_unit_n / old, "recommended_full_flow": flow_at_unit_n / new}
    return fields


def ratios(link: Element, roughness: RoughnessField, old: float, new: float) -> tuple[float, float]:
    """Flow at the same head loss, and head loss at the same flow: each as new over old."""
    if roughness.kind == "manning_n":
        return old / new, (new / old) ** 2
    if roughness.kind == "hazen_williams_c":
        return new / old, hazen_williams.friction_slope(1, 1, new) / (
            hazen_williams.friction_slope(1, 1, old)
        )
    assert roughness.unit and link.diameter  # only round pipes have a roughness height
    return _darcy_ratios(link.diameter, roughness.unit.to_si(old), roughness.unit.to_si(new))


@lru_cache(maxsize=4096)
def _darcy_ratios(diameter: float, old: float, new: float) -> tuple[float, float]:
    viscosity = darcy.water_viscosity(REFERENCE_CELSIUS)
    flow = REFERENCE_VELOCITY * darcy.pipe_area(diameter)
    before, after = (darcy.friction_slope(flow, diameter, each, viscosity) for each in (old, new))
    return darcy.flow_for(before, diameter, new, viscosity) / flow, after / before


def _section(geometry: ConduitGeometry) -> Section | None:
    """The shapes for which SWMM's geometry is exact, so that the flow is the one it reports."""
    shape, height, width, sides, _, _ = geometry
    if shape in ("CIRCULAR", "EGG"):
        return Circle(height) if shape == "CIRCULAR" else Egg(height)
    if shape == "TRAPEZOIDAL":
        sound = all(0 <= side < limits.LARGEST_NUMBER for side in sides) and any((width, *sides))
        return Trapezoid(width, *sides) if sound else None
    if not width:
        return None
    if shape == "RECT_CLOSED":
        return Box(width, height)
    if shape == "RECT_OPEN":
        # Geom3 takes the friction off one side or both.
        return None if sides[0] else Trapezoid(width, 0, 0)
    if shape == "TRIANGULAR":
        return Trapezoid(0, width / 2 / height, width / 2 / height)
    return Parabola(width, height) if shape == "PARABOLIC" else None


def per_cent(change: float) -> str:
    """
    >>> per_cent(-0.231), per_cent(1.5)
    ('23% less', '150% more')
    """
    return f"{abs(change) * 100:,.0f}% {'less' if change < 0 else 'more'}"
