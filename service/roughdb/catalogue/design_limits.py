"""What a place requires of a pipe: its least velocity, size, slope and shear, and top velocity.

A limit is a factor in one of LIMIT_GROUPS. It holds where its source has jurisdiction.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from itertools import product
from typing import NamedTuple

from roughdb.catalogue.links import DEFAULT_VELOCITY_RULES, LIMIT_GROUPS
from roughdb.catalogue.nominal import covers
from roughdb.catalogue.records import Factor
from roughdb.catalogue.snapshot import Catalogue, grouped
from roughdb.catalogue.vocabulary import Application, ConduitType

_LOOKUPS_KEPT = 1024
# The applications whose limits serve for another, in order. The rest have only their own.
_SERVED_BY: dict[Application, tuple[Application, ...]] = {
    "storm": ("storm", "culvert"),
    "culvert": ("culvert", "storm"),
    "combined": ("combined", "sanitary"),
    "fire": ("fire", "water"),
}


class DesignLimit(NamedTuple):
    value: float  # in SI
    record: Factor
    authority: str  # whose rule it is


class DesignLimits(NamedTuple):
    """Each is from the narrowest place that sets one; None or empty if none does."""

    min_velocities: tuple[DesignLimit, ...]  # all must be met; the one for a full pipe is first
    max_velocity: DesignLimit | None
    min_diameter: DesignLimit | None
    min_shear: DesignLimit | None
    min_slopes: tuple[DesignLimit, ...]  # by `record.diameter`, smallest first

    @property
    def min_velocity(self) -> DesignLimit | None:
        return next(iter(self.min_velocities), None)

    def min_slope(self, diameter: float) -> DesignLimit | None:
        """Between two listed sizes, the smaller's slope is taken, which is the steeper."""
        rows = [row for row in self.min_slopes if covers(row.record.diameter, None, diameter)]
        if rows and rows[-1] is self.min_slopes[-1]:
            largest = rows[-1].record
            return rows[-1] if largest.and_larger or covers(0, largest.diameter, diameter) else None
        return rows[-1] if rows else None


def limits_for(
    catalogue: Catalogue,
    jurisdiction: str | None,
    application: Application | None,
    material: str | None = None,
    conduit: ConduitType = "gravity",
) -> DesignLimits:
    """The limits for a pipe, by the ids of its place and material. Storm is assumed.

    Where the place sets no least velocity for a gravity pipe, the application's own rule stands:
    the Ten States velocity and slopes for sewage, and ASCE Manual 60's velocity for storm water.
    """
    return catalogue.derived(_cached)(jurisdiction, application or "storm", material, conduit)


def limits_set_by(catalogue: Catalogue, jurisdiction: str | None) -> list[DesignLimit]:
    """Every limit that exactly this place sets, those for special cases included."""
    return [
        limit
        for group in LIMIT_GROUPS
        for factor in sorted(catalogue.factor_group(group), key=lambda row: row.diameter or 0)
        if catalogue.sources[factor.source].jurisdiction == jurisdiction
        and (limit := _limit(catalogue, factor, group))
    ]


def _cached(catalogue: Catalogue) -> Callable[..., DesignLimits]:
    return lru_cache(_LOOKUPS_KEPT)(partial(_limits, catalogue))


def _limits(
    catalogue: Catalogue,
    jurisdiction: str | None,
    application: Application,
    material: str | None,
    conduit: ConduitType,
) -> DesignLimits:
    uses = (*_SERVED_BY.get(application, (application,)), None)
    materials = (*(m.id for m in catalogue.ancestry(material)), None) if material else (None,)
    found: dict[str, list[DesignLimit]] = {group: [] for group in LIMIT_GROUPS}
    for place in catalogue.places(jurisdiction):
        ordinary = [limit for limit in limits_set_by(catalogue, place) if not limit.record.only_for]
        for use, of in product(uses, materials):
            fitting = [limit for limit in ordinary if _is_for(limit.record, use, of, conduit)]
            for group, limits in grouped(fitting, lambda limit: limit.record.group).items():
                found[group] = found[group] or limits
    if not found["minimum-velocity"] and conduit == "gravity":
        if "sanitary" in uses or "storm" in uses:
            rule = DEFAULT_VELOCITY_RULES["sanitary" if "sanitary" in uses else "storm"]
            default = _limit(catalogue, catalogue.factor(*rule), "minimum-velocity")
            found["minimum-velocity"] = [default] if default else []
        if "sanitary" in uses and not found["minimum-slope"]:
            placeless = limits_set_by(catalogue, None)
            found["minimum-slope"] = [r for r in placeless if r.record.group == "minimum-slope"]
    return DesignLimits(
        tuple(sorted(found["minimum-velocity"], key=lambda row: row.record.flow_fraction or 0)),
        min(found["maximum-velocity"], key=lambda row: row.value, default=None),
        max(found["minimum-diameter"], key=lambda row: row.value, default=None),
        max(found["minimum-shear"], key=lambda row: row.value, default=None),
        tuple(row for row in found["minimum-slope"] if row.record.diameter),
    )


def _is_for(
    rule: Factor, application: Application | None, material: str | None, conduit: ConduitType
) -> bool:
    stated = rule.application, rule.material, rule.conduit or "gravity"
    return stated == (application, material, conduit)


def _limit(catalogue: Catalogue, factor: Factor, group: str) -> DesignLimit | None:
    value = factor.in_si(LIMIT_GROUPS[group])
    authority = catalogue.sources[factor.source].display_name
    return DesignLimit(value, factor, authority) if value else None
