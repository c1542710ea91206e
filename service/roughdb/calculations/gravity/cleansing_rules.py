"""Which rule of self-cleansing a request is held to, and the slope on which a pipe meets it."""

import math
from collections.abc import Sequence
from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from roughdb.calculations.inputs.checks import Notices
from roughdb.calculations.inputs.cited_factors import factor_value
from roughdb.calculations.inputs.design_rules import DesignRules, Rule, depth_at, velocity_for
from roughdb.calculations.inputs.unknowns import refusal
from roughdb.catalogue.records import Factor
from roughdb.catalogue.snapshot import Catalogue
from roughdb.hydraulics.roots import rising_root
from roughdb.hydraulics.section import Section
from roughdb.hydraulics.uniform import Waterway, critical_shear, scouring_slope, shear_stress
from roughdb.problems import listed
from roughdb.schema.answers import Notice
from roughdb.schema.fields import AnyCase, Length, Positive, Stress, Velocity
from roughdb.schema.requests import Fields

Method = Literal["velocity", "tractive"]
SEDIMENT_FIELDS = ("particle_diameter", "specific_gravity", "sediment")
_USUAL_GRAIN = 0.001  # m


class CleansingFields(Fields):
    method: Annotated[Method, AnyCase] | None = Field(
        None, description="velocity, unless critical_shear is given; or tractive, by shear stress."
    )
    particle_diameter: Length | None = Field(
        None, description="The size of the sediment's grains; for tractive force, 1 mm by default."
    )
    specific_gravity: Annotated[Positive, Field(gt=1)] | None = Field(
        None, description="The density of the grains over that of water."
    )
    sediment: Annotated[Literal["granular", "cohesive"], AnyCase] | None = Field(
        None, description="Clean grains, or grains that stick together."
    )
    min_velocity: Velocity | None = Field(
        None, description="Your own least velocity at the flow, in place of the usual rule."
    )
    critical_shear: Stress | None = Field(
        None, description="Your own least shear stress, for tractive force."
    )

    def stated(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is not None]


class CleansingPipe(NamedTuple):
    waterway: Waterway
    flow: float | None

    @property
    def section(self) -> Section:
        return self.waterway.section

    def measure(self, rule: Rule, slope: float) -> float:
        """The velocity or stress that `rule` is about, on a slope that carries the flow."""
        waterway = self.waterway.on_slope(slope)
        if rule.name != "minimum-shear":
            return velocity_for(rule, waterway, slope, self.flow)
        return shear_stress(self.section.wetted(depth_at(waterway, slope, self.flow)).radius, slope)

    def capacity_slope(self) -> float:
        """The slope on which the pipe carries the flow full; 0 with no flow."""
        return self.waterway.slope_for(self.flow, self.section.height) if self.flow else 0.0

    def least_slope(self, rules: Sequence[Rule]) -> tuple[float, bool]:
        """The slope that meets all the rules, and whether it is the capacity that sets it."""
        flattest = self.capacity_slope()
        slopes = [self._slope_for(rule, flattest) for rule in rules]
        return max(slopes), max(slopes) == flattest

    def _slope_for(self, rule: Rule, flattest: float) -> float:
        if flattest and self.measure(rule, flattest) >= rule.value:
            return flattest
        return rising_root(lambda slope: self.measure(rule, slope), rule.value, flattest or 0.001)


def method_of(fields: CleansingFields, design: DesignRules, flow: float | None) -> Method:
    """The method named or implied; else tractive only where a place has no other rule."""
    if fields.method:
        return fields.method
    if fields.critical_shear:
        return "tractive"
    own = fields.stated("min_velocity", *SEDIMENT_FIELDS)
    by_velocity = own or any(rule.is_local for rule in design.min_velocities)
    return "tractive" if design.min_shear and flow and not by_velocity else "velocity"


def cleansing_rules(
    fields: CleansingFields,
    method: Method,
    design: DesignRules,
    pipe: CleansingPipe,
    catalogue: Catalogue,
) -> tuple[list[Rule], list[Factor | None], Notices]:
    """The rules to meet, the factors that they rest on, and what must be said of them."""
    velocity_fields = ("min_velocity", "specific_gravity", "sediment")
    if foreign := fields.stated(*(velocity_fields if method == "tractive" else ["critical_shear"])):
        detail = f"The method here is {method}, which takes no {listed(foreign)}. Drop one of them."
        raise refusal("too_many_knowns", detail, [*foreign, "method"])
    if method == "tractive":
        return _shear_rule(fields, design, pipe, catalogue)
    if fields.stated(*SEDIMENT_FIELDS):
        rule = _sediment_rule(fields, pipe, catalogue)
        return [rule], [rule.record], ()
    rules, notices = design.min_velocities, Notices()
    if not pipe.flow and any(0 < (rule.flow_fraction or 1) < 1 for rule in rules):
        message = (
            "The rule is for a share of the design flow, so the full pipe's flow is taken as that. "
            "A smaller flow runs slower: give flow."
        )
        notices = (Notice(code="flow_assumed", message=message),)
    if not pipe.flow:  # so the pipe is full, and the rule's wording should say so
        rules = [r._replace(flow_fraction=None) if r.flow_fraction == 1 else r for r in rules]
    return rules, [rule.record for rule in rules], notices


def _sediment_rule(fields: CleansingFields, pipe: CleansingPipe, catalogue: Catalogue) -> Rule:
    if fields.min_velocity:
        detail = "min_velocity and a sediment each set the velocity to reach. Drop one."
        raise refusal("too_many_knowns", detail, ["min_velocity", "sediment"])
    if not (fields.sediment and fields.specific_gravity and fields.particle_diameter):
        missing = [name for name in SEDIMENT_FIELDS if getattr(fields, name) is None]
        detail = (
            f"The sediment is only partly described. Give {listed(missing, 'and')} too, or none "
            "of the three for the usual rule; or set method to tractive."
        )
        raise refusal("too_few_knowns", detail, missing)
    factor, diameter = catalogue.factor("self-cleansing", fields.sediment), pipe.section.height
    grains = fields.specific_gravity, fields.particle_diameter
    slope = scouring_slope(diameter / 4, factor_value(factor), *grains)
    velocity = pipe.waterway.on_slope(slope).velocity(diameter, slope)
    authority = f"{catalogue.sources[factor.source].display_name} ({fields.sediment} sediment)"
    return Rule("minimum-velocity", velocity, authority, factor, 1.0 if pipe.flow else None)


def _shear_rule(
    fields: CleansingFields, design: DesignRules, pipe: CleansingPipe, catalogue: Catalogue
) -> tuple[list[Rule], list[Factor | None], Notices]:
    if not pipe.flow:
        detail = (
            "Tractive force is checked at the design minimum flow, where the shear is far less "
            "than in a full pipe. Give flow, or set method to velocity."
        )
        raise refusal("too_few_knowns", detail, ["flow"])
    grain = fields.particle_diameter
    if fields.critical_shear and grain:
        detail = "critical_shear and particle_diameter each set the stress to reach. Drop one."
        raise refusal("too_many_knowns", detail, ["critical_shear", "particle_diameter"])
    if fields.critical_shear:
        return (
            [Rule("minimum-shear", fields.critical_shear, "Your critical_shear", None, 1)],
            [],
            (),
        )
    if design.min_shear and not grain:
        return [design.min_shear], [design.min_shear.record], ()
    usual = catalogue.factor("tractive-force", "critical-shear")
    rule = Rule("minimum-shear", factor_value(usual, "stress"), "ASCE Manual 60", usual, 1.0)
    if not grain or math.isclose(grain, _USUAL_GRAIN, rel_tol=0.02):
        return [rule], [usual], ()
    exponent = catalogue.factor("tractive-force", "exponent")
    message = (
        "The critical shear stress is confirmed only for 1-mm sand. For another size it rests on "
        "one copy of an equation whose range is not known. Give critical_shear if you have it."
    )
    stress = critical_shear(grain, rule.value, factor_value(exponent))
    doubt = Notice(code="outside_range", message=message)
    return [rule._replace(value=stress)], [usual, exponent], (doubt,)
