"""What changing a link's roughness does to its capacity and its head loss."""

from functools import lru_cache

from roughdb import limits
from roughdb.files.networks.network import Element, RoughnessField
from roughdb.hydraulics import darcy, hazen_williams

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
    if flow_at_unit_n := link.flow_at_unit_n():
        fields |= {"full_flow": flow_at_unit_n / old, "recommended_full_flow": flow_at_unit_n / new}
    return fields


def ratios(link: Element, roughness: RoughnessField, old: float, new: float) -> tuple[float, float]:
    """Flow at the same head loss, and head loss at the same flow: each as new over old."""
    if roughness.kind == "manning_n":
        return old / new, (new / old) ** 2
    if roughness.kind == "hazen_williams_c":
        before, after = (hazen_williams.friction_slope(1, 1, c) for c in (old, new))
        return new / old, after / before
    assert roughness.unit and link.diameter  # only round pipes have a roughness height
    return _darcy_ratios(link.diameter, roughness.unit.to_si(old), roughness.unit.to_si(new))


@lru_cache(maxsize=4096)
def _darcy_ratios(diameter: float, old: float, new: float) -> tuple[float, float]:
    viscosity = darcy.water_viscosity(REFERENCE_CELSIUS)
    flow = REFERENCE_VELOCITY * darcy.pipe_area(diameter)
    before, after = (darcy.friction_slope(flow, diameter, each, viscosity) for each in (old, new))
    return darcy.flow_for(before, diameter, new, viscosity) / flow, after / before


def per_cent(change: float) -> str:
    """
    >>> per_cent(-0.231), per_cent(1.5)
    ('23% less', '150% more')
    """
    return f"{abs(change) * 100:,.0f}% {'less' if change < 0 else 'more'}"
