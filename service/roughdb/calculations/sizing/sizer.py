"""Sizing a gravity pipe by conveyance, within the limits of its place."""

import math
from typing import Annotated

from pydantic import Field

from roughdb.calculations.inputs.checks import Notices, check_slope
from roughdb.calculations.inputs.design_rules import (
    DesignRules,
    LimitCheck,
    Rule,
    citations_in,
    depth_at,
    velocity_for,
)
from roughdb.calculations.inputs.formulas import Formula
from roughdb.calculations.inputs.roughness import RoughnessInput, settle_diameter
from roughdb.calculations.inputs.size_ladder import Rung, SizeLadder
from roughdb.calculations.inputs.sizes import Pipe, PipeSize, SizeFields, SizeList, WallFields
from roughdb.calculations.inputs.unknowns import require_positive_slope
from roughdb.calculations.registry import CalculationAnswer
from roughdb.calculations.sizing.source_sizes import (
    SourceSize,
    in_order,
    source_ladders,
    source_size,
    verdict_on,
)
from roughdb.catalogue.nominal import covers
from roughdb.catalogue.vocabulary import FlowCondition
from roughdb.hydraulics.circle import Circle
from roughdb.hydraulics.roots import rising_root
from roughdb.hydraulics.uniform import Waterway
from roughdb.schema.answers import Notice
from roughdb.schema.fields import (
    Count,
    Flow,
    FlowOut,
    LengthOut,
    NumberOut,
    Ratio,
    RatioOut,
    Slope,
    Velocity,
    VelocityOut,
)
from roughdb.schema.requests import Fields
from roughdb.selection.answer import Selection

ADVANCED_DUTY_FIELDS = ("series", "sizes", "sdr", "dr", "min_velocity", "barrels", "temperature")


class _Load(Fields):
    flow: Flow = Field(description="The design flow, in all barrels together.")
    slope: Slope = Field(description="The pipe's slope.")


class DutyFields(WallFields, SizeFields, _Load):
    """What the pipe must do."""

    max_depth_ratio: Annotated[Ratio, Field(gt=0, le=1)] | None = Field(
        None, description="The most of its height that the water may fill. By default, all."
    )
    min_velocity: Velocity | None = Field(
        None, description="The least velocity at the design flow, in place of the usual rule."
    )
    barrels: Count = Field(1, description="How many identical pipes share the flow.")


class SizeAnswer(CalculationAnswer):
    """Past the largest size, the flows and depths are those of `barrels_needed` of it."""

    size: PipeSize | None
    """The smallest size allowed that carries the flow; null if even the largest is too small."""
    barrels_needed: int
    """How many pipes of that size it takes; with no size, how many of the largest."""
    source_changes_size: bool | None
    """Whether agency and design figures lead to different sizes; null for a bare number."""
    verdict: str | None
    """The same in a sentence."""
    n: NumberOut
    """The Manning's n of that size; under Colebrook-White, the equivalent n when full."""
    required_diameter: LengthOut
    """The exact inside diameter that would just do, with the roughness of that diameter."""
    required_conveyance: FlowOut
    """The flow over the square root of the slope."""
    full_flow: FlowOut
    """What the chosen size carries full."""
    depth_ratio: RatioOut
    """How full it runs at the design flow."""
    velocity: VelocityOut
    """The velocity at that depth."""
    self_cleansing: bool
    """Whether it reaches the least velocity of `criterion`."""
    by_source: tuple[SourceSize, ...]
    """The size by each source whose figure applies: design figures first, then by n."""
    roughness: Selection | None
    """The catalogue's choice, with its source and reasons; null for a bare number."""
    roughness_height: LengthOut | None
    """The roughness height, under Colebrook-White."""
    bore: LengthOut | None
    """The inside diameter of that size, if it is circular."""
    series: str | None
    """The id of the series that it was chosen from; null for your own sizes."""
    full_velocity: VelocityOut
    """The velocity flowing full."""
    criterion: str
    """Whose rule for self-cleansing was applied, and what it is."""
    checks: tuple[LimitCheck, ...]
    """Each limit on size, velocity and slope that applies, and whether it is met."""
    citations: tuple[str, ...]
    """Where those limits come from."""


def size_against(pipe: Pipe, least: float) -> float:
    """The size to hold against a least diameter: 200 mm is 8 in, and an arch goes by its area."""
    size = pipe.size.nominal or math.sqrt(4 * pipe.full.area / math.pi)
    return max(size, least) if covers(least, None, size) else size


class Sizer:
    def __init__(self, duty: DutyFields, surface: RoughnessInput, formula: Formula) -> None:
        self.duty, self.surface, self.formula = duty, surface, formula
        self.conveyance = duty.flow / math.sqrt(require_positive_slope(duty.slope))
        self.fill = duty.max_depth_ratio or 1.0
        self.flow_condition: FlowCondition = "full" if self.fill == 1 else "part_full"
        self.rules = DesignRules(surface, duty.min_velocity)
        self.sizes = duty.size_list(surface, duty.typed_sdr)
        if self.sizes.fallback and not self.choose(self.ladder(self.sizes)).fits:
            self.sizes = self.sizes.fallback

    def ladder(self, sizes: SizeList) -> SizeLadder:
        """The sizes that the place allows; all of them, if it allows none."""
        pipes = sizes.pipes
        if least := self.rules.min_diameter:
            allowed = [pipe for pipe in pipes if size_against(pipe, least.value) >= least.value]
            pipes = tuple(allowed) or pipes
        return SizeLadder(pipes, self.surface, self.flow_condition)

    def choose(self, ladder: SizeLadder) -> Rung:
        return ladder.smallest(self.conveyance / self.duty.barrels, self.formula, self.fill)

    def answer(self) -> SizeAnswer:
        duty, catalogue, system = self.duty, self.surface.catalogue, self.surface.system
        ladder = self.ladder(self.sizes)
        choice = self.choose(ladder)
        pipe, roughness, barrels = choice.pipe, choice.roughness, choice.barrels(duty.barrels)
        waterway, flow = self._waterway(choice), duty.flow / barrels
        section = waterway.section
        depth = depth_at(waterway, duty.slope, flow)
        velocity = flow / section.wetted(depth).area
        full_velocity = waterway.velocity(section.height, duty.slope)
        measured = self._measured(pipe, waterway, flow)
        checks = tuple(rule.check(value, catalogue, system) for rule, value in measured)
        by_source = self._by_source(ladder, choice)
        changes, verdict = verdict_on(by_source, choice, duty.barrels, ladder.pipes[-1].size)
        warnings = check_slope(duty.slope) + self.formula.check(waterway, depth, velocity, system)
        warnings += tuple(
            rule.breach(system)
            for rule, value in measured
            if is_binding(rule) and not rule.is_met_by(value)
        )
        return SizeAnswer(
            size=choice.size,
            barrels_needed=barrels,
            source_changes_size=changes,
            verdict=verdict,
            n=waterway.effective_n(section.height),
            required_diameter=self._required_diameter(),
            required_conveyance=self.conveyance,
            full_flow=barrels * pipe.full.area * full_velocity,
            depth_ratio=depth / section.height,
            velocity=velocity,
            self_cleansing=all(one.passes for one in checks if one.name == "minimum-velocity"),
            by_source=by_source,
            roughness=roughness.selection,
            roughness_height=roughness.value if self.formula.kind == "roughness_height" else None,
            bore=pipe.size.diameter,
            series=self.sizes.series.id if self.sizes.series else None,
            full_velocity=full_velocity,
            criterion=self.rules.criterion(system),
            checks=checks,
            citations=citations_in(checks),
            warnings=warnings + self._smaller_would_do(ladder, choice) + self.pipe_warnings(choice),
            revision=catalogue.revision,
        )

    def _waterway(self, choice: Rung) -> Waterway:
        return self.formula.waterway(choice.pipe.geometry.section, (choice.roughness.value,))

    def _measured(self, pipe: Pipe, waterway: Waterway, flow: float) -> list[tuple[Rule, float]]:
        """Each rule that applies, with what the pipe has."""
        rules, slope = self.rules, self.duty.slope
        found = [
            (rule, velocity_for(rule, waterway, slope, flow))
            for rule in (*rules.min_velocities, rules.max_velocity)
            if rule
        ]
        if rule := rules.min_slope(pipe.size.nominal):
            found.append((rule, slope))
        if rule := rules.min_diameter:
            found.append((rule, size_against(pipe, rule.value)))
        return found

    def _smaller_would_do(self, ladder: SizeLadder, choice: Rung) -> Notices:
        least, offered = self.rules.min_diameter, self.sizes.pipes
        if not least or choice.pipe is not ladder.pipes[0] or choice.pipe is offered[0]:
            return ()
        free = self.choose(SizeLadder(offered, self.surface, self.flow_condition)).pipe
        return () if free is choice.pipe else (self.least_size_notice(least, free),)

    def least_size_notice(self, least: Rule, enough: Pipe) -> Notice:
        message = (
            f"{enough.size.label} would carry the flow, but {least.authority} calls for a "
            f"{least.wording(self.surface.system)}."
        )
        return Notice(code="minimum_size_governs", message=message)

    def pipe_warnings(self, choice: Rung) -> Notices:
        """Those that depend on the size chosen, and not otherwise on the flow or slope."""
        surface, pipe = self.surface, choice.pipe
        found = self.sizes.warnings + pipe.geometry.warnings(False, matters=self.fill < 1)
        found += self.duty.check_listed_sizes(surface.system, choice.roughness.selection)
        found += self.rules.assumption_warnings()
        return found + choice.warnings(surface.catalogue, self.duty.barrels, surface.system)

    def _required_diameter(self) -> float:
        needed, formula = self.conveyance / self.duty.barrels, self.formula

        def conveyance(diameter: float, roughness: float) -> float:
            pipe = Circle(diameter)
            depths = {self.fill * diameter, diameter}
            return min(formula.conveyance(pipe.wetted(depth), roughness) for depth in depths)

        def diameter_for(roughness: float) -> float:
            if formula.kind == "manning_n":
                return math.pow(needed / conveyance(1.0, roughness), 3 / 8)
            return rising_root(lambda trial: conveyance(trial, roughness), needed)

        return settle_diameter(
            lambda trial: self.surface.at(trial, self.flow_condition), diameter_for
        )[0]

    def _by_source(self, ladder: SizeLadder, main: Rung) -> tuple[SourceSize, ...]:
        if not (chosen := main.roughness.selection):
            return ()
        surface, found = self.surface, []
        for own in source_ladders(ladder, chosen).values():
            choice = self.choose(own)
            full = choice.pipe.full
            n = choice.roughness.value
            if self.formula.kind != "manning_n":
                n = full.section_factor / self.formula.conveyance(full, n)
            barrels = self.duty.barrels
            if entry := source_size(surface.catalogue, choice, main, surface.place, barrels, n):
                found.append(entry)
        return in_order(found)


def is_binding(rule: Rule) -> bool:
    """Whether a breach is a caution. A rule of thumb for velocity only sets `self_cleansing`."""
    return rule.is_local or not rule.record or rule.name != "minimum-velocity"
