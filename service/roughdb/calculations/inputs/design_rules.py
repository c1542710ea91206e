"""The limits that a gravity pipe is held to: its jurisdiction's, or else its application's."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from roughdb.calculations.inputs.checks import Notices
from roughdb.calculations.inputs.roughness import RoughnessInput
from roughdb.catalogue.citations import citation
from roughdb.catalogue.design_limits import DesignLimit, limits_for
from roughdb.catalogue.links import DEFAULT_VELOCITY_RULES, LIMIT_GROUPS
from roughdb.catalogue.records import Factor
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.uniform import Waterway
from roughdb.schema.answers import Notice, Output
from roughdb.schema.fields import CoefficientOut
from roughdb.units.definitions import Dimension, System
from roughdb.units.formatting import format_quantity, format_size, rounded

LimitName = Literal[
    "minimum-velocity", "maximum-velocity", "minimum-diameter", "minimum-shear", "minimum-slope"
]
RULE_FIELDS = ("application", "jurisdiction")  # they matter even with no material
_ROUNDING = 1e-9
# For each limit: its warning's code, what it is a limit on, and what to do.
_BREACHES: dict[LimitName, tuple[str, str, str]] = {
    "minimum-velocity": ("low_velocity", "velocity", "Steepen the slope."),
    "maximum-velocity": ("high_velocity", "velocity", "Flatten the slope, with drops if need be."),
    "minimum-diameter": ("below_minimum_size", "size", "Take a larger one."),
    "minimum-shear": ("low_shear", "shear stress", "Steepen the slope."),
    "minimum-slope": ("below_minimum_slope", "slope", "Steepen it."),
}


class LimitCheck(Output):
    """One design limit, and whether the pipe meets it."""

    name: LimitName
    """Which limit it is."""
    rule: str
    """The limit in words."""
    found: str
    """What the pipe has, in words."""
    passes: bool
    """Whether that meets the limit."""
    authority: str
    """Whose limit it is."""
    limit: CoefficientOut
    """The limit, as a velocity, length, stress or slope in the answer's units."""
    value: CoefficientOut
    """What the pipe has, in the same unit."""
    citation: str | None
    """Where the limit comes from; null for your own."""

    def dimension_of(self, field: str) -> Dimension | None:
        return LIMIT_GROUPS[self.name]


CHECK_COLUMNS = ("rule", "found", "passes", "authority")


class Rule(NamedTuple):
    name: LimitName
    value: float  # in SI
    authority: str
    record: Factor | None = None  # None for the caller's own
    # The share of the design flow at which it holds; None for a full pipe.
    flow_fraction: float | None = None
    is_local: bool = False  # set by the jurisdiction

    def is_met_by(self, value: float) -> bool:
        if self.name == "maximum-velocity":
            return value <= self.value * (1 + _ROUNDING)
        return value >= self.value * (1 - _ROUNDING)

    def amount(self, value: float, system: System) -> str:
        if self.name == "minimum-slope":
            return f"{rounded(100 * value)} %"
        if self.name == "minimum-diameter":
            return format_size(value, system)
        return format_quantity(value, LIMIT_GROUPS[self.name], system)

    def wording(self, system: System) -> str:
        """As "velocity of at least 2 ft/s flowing full"."""
        bound = "most" if self.name == "maximum-velocity" else "least"
        when = ""
        if self.flow_fraction == 1:
            when = " at the flow given"
        elif self.flow_fraction:
            when = f" at {rounded(100 * self.flow_fraction, 2)} % of the design flow"
        elif self.name.endswith("velocity"):
            when = " flowing full"
        return f"{_BREACHES[self.name][1]} of at {bound} {self.amount(self.value, system)}{when}"

    def check(self, value: float, catalogue: Catalogue, system: System) -> LimitCheck:
        wording = self.wording(system)
        return LimitCheck(
            name=self.name,
            rule=wording[0].upper() + wording[1:],
            found=self.amount(value, system),
            passes=self.is_met_by(value),
            authority=self.authority,
            limit=self.value,
            value=value,
            citation=citation(catalogue, self.record) if self.record else None,
        )

    def breach(self, system: System) -> Notice:
        code, _, advice = _BREACHES[self.name]
        message = f"{self.authority} calls for a {self.wording(system)}, which is not met. {advice}"
        return Notice(code=code, message=message)


def criterion_of(rules: Sequence[Rule], system: System) -> str:
    """Of rules that one authority sets."""
    return f"{rules[0].authority}: {', and '.join(rule.wording(system) for rule in rules)}"


class DesignRules:
    """The rules for the place, application and material of a surface."""

    def __init__(self, surface: RoughnessInput, min_velocity: float | None = None) -> None:
        self._catalogue, self._surface = surface.catalogue, surface
        meanings = surface.reading.meanings
        self._material = meanings[0].id if len(meanings) == 1 else None
        self.limits = limits = limits_for(
            self._catalogue, surface.place, surface.application, self._material
        )
        # A water main that runs by gravity has no rule of its own.
        least = limits.min_velocities or limits_for(self._catalogue, None, None).min_velocities
        self.min_velocities = [self._rule("minimum-velocity", limit) for limit in least]
        if min_velocity:
            self.min_velocities = [
                Rule("minimum-velocity", min_velocity, "Your min_velocity", None, 1.0)
            ]
        self.max_velocity = self._rule_if("maximum-velocity", limits.max_velocity)
        self.min_diameter = self._rule_if("minimum-diameter", limits.min_diameter)
        self.min_shear = self._rule_if("minimum-shear", limits.min_shear)

    def criterion(self, system: System) -> str:
        return criterion_of(self.min_velocities, system)

    def min_slope(self, nominal: float | None) -> Rule | None:
        """The listed least slope of a circular pipe."""
        return self._rule_if("minimum-slope", self.limits.min_slope(nominal) if nominal else None)

    def _rule_if(self, name: LimitName, limit: DesignLimit | None) -> Rule | None:
        return self._rule(name, limit) if limit else None

    def _rule(self, name: LimitName, limit: DesignLimit) -> Rule:
        record = limit.record
        fraction = record.flow_fraction
        # CPPA applies the storm rule at the design flow. A top velocity is reached there too.
        is_storm_rule = (record.group, record.name) == DEFAULT_VELOCITY_RULES["storm"]
        if is_storm_rule or name in ("maximum-velocity", "minimum-shear"):
            fraction = fraction or 1.0
        is_local = bool(self._catalogue.sources[record.source].jurisdiction)
        return Rule(name, limit.value, limit.authority, record, fraction, is_local)

    def assumption_warnings(self) -> Notices:
        """A place's sewer rules are easily missed by leaving out the application."""
        surface = self._surface
        if surface.application or not surface.place:
            return ()
        sewer = limits_for(self._catalogue, surface.place, "sanitary", self._material)
        theirs = [*sewer.min_velocities, sewer.min_diameter]
        local = [one for one in theirs if one and self._rule("minimum-velocity", one).is_local]
        if (
            not local
            or self.min_diameter
            or self.min_shear
            or any(rule.is_local for rule in self.min_velocities)
        ):
            return ()
        message = (
            f"A storm drain is assumed, and the limits of {local[0].authority} are for sanitary "
            "sewers. Set application to sanitary to apply them, or to storm."
        )
        return (Notice(code="limits_not_applied", message=message),)


def depth_at(waterway: Waterway, slope: float, flow: float | None) -> float:
    """The normal depth of a flow that the pipe can carry; its height for None."""
    return waterway.normal_depths(flow, slope).lower if flow else waterway.section.height


def velocity_for(rule: Rule, waterway: Waterway, slope: float, flow: float | None) -> float:
    """The velocity that `rule` is about. With no design `flow`, the full pipe's stands for it."""
    section = waterway.section
    if not rule.flow_fraction or (not flow and rule.flow_fraction == 1):
        return waterway.velocity(section.height, slope)
    flow = rule.flow_fraction * (flow or waterway.conveyance(section.height) * slope**0.5)
    return flow / section.wetted(depth_at(waterway, slope, flow)).area


def citations_in(checks: Sequence[LimitCheck]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(check.citation for check in checks if check.citation))
