"""Sizing a gravity pipe by conveyance, and asking whether another source sizes it otherwise."""

import math
from dataclasses import replace
from typing import Annotated

from pydantic import Field

from roughdb.calculations.gravity.minimum_slopes import minimum_slope, too_flat
from roughdb.calculations.inputs.checks import Notices, check_slope
from roughdb.calculations.inputs.cited_factors import factor_value
from roughdb.calculations.inputs.roughness import RoughnessInput, settle_diameter
from roughdb.calculations.inputs.sizes import Choice, PipeSize, SizeFields, smallest_pipe
from roughdb.calculations.inputs.unknowns import require_positive_slope
from roughdb.calculations.registry import CalculationAnswer
from roughdb.catalogue.snapshot import Catalogue
from roughdb.catalogue.vocabulary import Basis, FlowCondition, Interest
from roughdb.hydraulics.circle import Circle
from roughdb.hydraulics.section import Section
from roughdb.problems import listed
from roughdb.schema.answers import Notice, Output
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
from roughdb.selection.ranking import FOR_DESIGN
from roughdb.units.definitions import System
from roughdb.units.formatting import format_quantity

ADVANCED_DUTY_FIELDS = ("series", "sizes", "min_velocity", "barrels")
_NAMES_IN_VERDICT = 3


class _Load(Fields):
    flow: Flow = Field(description="The design flow, in all barrels together.")
    slope: Slope = Field(description="The pipe's slope.")


class DutyFields(SizeFields, _Load):
    """What the pipe must do."""

    max_depth_ratio: Annotated[Ratio, Field(gt=0, le=1)] | None = Field(
        None, description="The most of its height that the water may fill. By default, all."
    )
    min_velocity: Velocity | None = Field(
        None, description="The self-cleansing velocity, in place of the catalogue's 3 ft/s."
    )
    barrels: Count = Field(1, description="How many identical pipes share the flow.")


class SourceSize(Output):
    """The size that one source's best figure leads to."""

    source: str
    """The source's id."""
    source_name: str
    """Its short name."""
    n: NumberOut
    """Its Manning's n at that size, as published."""
    size: PipeSize | None
    """The smallest size that will do; null if even the largest is too small."""
    barrels_needed: int
    """How many pipes of that size, or of the largest, it takes."""
    basis: Basis
    """What kind of figure it is."""
    interest: Interest
    """Whose interest the source speaks for."""
    for_design: bool
    """Whether the figure is meant for design: agency, design or handbook."""
    record: str
    """The id of the coefficient or equation."""


class SizeAnswer(CalculationAnswer):
    """Past the largest size, the flows and depths are those of `barrels_needed` of it."""

    size: PipeSize | None
    """The smallest size that carries the flow; null if even the largest is too small."""
    barrels_needed: int
    """How many pipes of that size it takes; with no size, how many of the largest."""
    source_changes_size: bool | None
    """Whether the sources' design figures lead to different sizes; null for a bare number."""
    verdict: str | None
    """The same in a sentence."""
    n: NumberOut
    """The Manning's n of that size."""
    required_diameter: LengthOut
    """The exact inside diameter that would just do, with the n of that diameter."""
    required_conveyance: FlowOut
    """The flow over the square root of the slope."""
    full_flow: FlowOut
    """What the chosen size carries full."""
    depth_ratio: RatioOut
    """How full it runs at the design flow."""
    velocity: VelocityOut
    """The velocity at that depth."""
    self_cleansing: bool
    """Whether that velocity reaches `min_velocity`."""
    by_source: tuple[SourceSize, ...]
    """The size by each source whose figure applies: design figures first, then by n."""
    roughness: Selection | None
    """The catalogue's choice of n, with its source and reasons; null for a bare number."""


class Sizer:
    def __init__(self, duty: DutyFields, catalogue: Catalogue, system: System) -> None:
        self._duty, self._catalogue, self._system = duty, catalogue, system
        self._conveyance = duty.flow / math.sqrt(require_positive_slope(duty.slope))
        self._pipes = duty.pipes(catalogue, system)
        self._fill = duty.max_depth_ratio or 1.0
        self._flow_condition: FlowCondition = "full" if self._fill == 1 else "part_full"

    def size(self, surface: RoughnessInput) -> SizeAnswer:
        duty = self._duty
        choice = self._choose(surface)
        n, barrels = choice.roughness.value, choice.barrels(duty.barrels)
        section = choice.pipe.geometry.section
        depth = section.depths_for_factor(self._conveyance * n / barrels).lower
        velocity = duty.flow / barrels / section.wetted(depth).area
        least = duty.min_velocity or factor_value(
            self._catalogue.factor("self-cleansing", "velocity"), "velocity"
        )
        required = self._required_diameter(surface)
        by_source = self._by_source(surface, choice)
        changes, verdict = self._verdict(by_source, choice)
        return SizeAnswer(
            size=choice.size,
            barrels_needed=barrels,
            source_changes_size=changes,
            verdict=verdict,
            n=n,
            required_diameter=required,
            required_conveyance=self._conveyance,
            full_flow=barrels * choice.pipe.full.section_factor * math.sqrt(duty.slope) / n,
            depth_ratio=depth / section.height,
            velocity=velocity,
            self_cleansing=velocity >= least,
            by_source=by_source,
            roughness=choice.roughness.selection,
            warnings=self._warnings(surface, choice, velocity),
            revision=self._catalogue.revision,
        )

    def _warnings(self, surface: RoughnessInput, choice: Choice, velocity: float) -> Notices:
        duty, system, pipe = self._duty, self._system, choice.pipe
        found = check_slope(duty.slope) + pipe.geometry.warnings(full=False)
        found += duty.check_listed_sizes(system, choice.roughness.selection)
        if surface.fields.application == "sanitary" and choice.pipe.size.diameter:
            found += too_flat(duty.slope, minimum_slope(self._catalogue, pipe.diameter))
        if duty.min_velocity and velocity < duty.min_velocity:
            message = (
                f"The velocity, {format_quantity(velocity, 'velocity', system)}, is below "
                "min_velocity. A larger size will not fix that: it takes a steeper slope or a "
                "smoother pipe."
            )
            found += (Notice(code="low_velocity", message=message),)
        return found + choice.warnings(self._catalogue, duty.barrels, system)

    def _usable_factor(self, section: Section) -> float:
        """A·R^(2/3) at the depth allowed, but no more than when full."""
        depths = (self._fill * section.height, section.height)
        return min(section.wetted(depth).section_factor for depth in depths)

    def _choose(self, surface: RoughnessInput) -> Choice:
        return smallest_pipe(
            self._pipes,
            surface,
            self._conveyance / self._duty.barrels,
            self._flow_condition,
            lambda pipe: self._usable_factor(pipe.geometry.section),
        )

    def _required_diameter(self, surface: RoughnessInput) -> float:
        per_n = self._conveyance / self._duty.barrels / self._usable_factor(Circle(1.0))
        diameter, _ = settle_diameter(
            lambda trial: surface.at(trial, self._flow_condition),
            lambda n: math.pow(per_n * n, 3 / 8),
        )
        return diameter

    def _by_source(self, surface: RoughnessInput, main: Choice) -> tuple[SourceSize, ...]:
        if not main.roughness.selection:
            return ()
        chosen = main.roughness.selection
        cleared = dict.fromkeys(["record", "basis", "policy", "design_factor"])
        cleared["material"] = chosen.material
        found = []
        for source, flow_condition in self._sources(surface, chosen).items():
            update = {"source": source, "flow_condition": flow_condition}
            fields = surface.fields.model_copy(update=cleared | update)
            choice = self._choose(replace(surface, fields=fields, number=None))
            stretched = any(notice.code == "outside_range" for notice in choice.roughness.warnings)
            selection = choice.roughness.selection
            if selection and (source == chosen.chosen.source or not stretched):
                found.append(self._source_size(choice, selection))
        return tuple(sorted(found, key=lambda entry: (not entry.for_design, entry.n, entry.source)))

    def _sources(
        self, surface: RoughnessInput, chosen: Selection
    ) -> dict[str, FlowCondition | None]:
        """Every source with a figure for some size, and the flow condition to ask it for.

        A pipe is sized full and runs part full, so a source that speaks of either has a say.
        """
        asked = surface.fields.flow_condition
        sources = {chosen.chosen.source: asked}
        conditions: list[FlowCondition] = [self._flow_condition, "part_full"]
        for condition in conditions:
            general = surface.at(None, condition).selection or chosen
            for record in (general.chosen, *(other.record for other in general.alternatives)):
                sources.setdefault(record.source, asked or condition)
        return sources

    def _source_size(self, choice: Choice, selection: Selection) -> SourceSize:
        record = selection.chosen
        # A helical pipe's own figure holds only under conditions that a size cannot check.
        conditional = self._catalogue.materials[record.material].helical
        return SourceSize(
            source=record.source,
            source_name=selection.source_name,
            n=selection.value,
            size=choice.size,
            barrels_needed=choice.barrels(self._duty.barrels),
            basis=record.basis,
            interest=selection.interest,
            for_design=record.basis in FOR_DESIGN and not conditional,
            record=record.id,
        )

    def _verdict(
        self, by_source: tuple[SourceSize, ...], choice: Choice
    ) -> tuple[bool | None, str | None]:
        if not (selection := choice.roughness.selection):
            return None, None
        backers: dict[str, list[str]] = {}
        for entry in by_source:
            if entry.for_design:
                label = self._label(entry.size, entry.barrels_needed)
                backers.setdefault(label, []).append(entry.source_name)
        own = self._label(choice.size, choice.barrels(self._duty.barrels))
        if not backers or own in backers:
            return _agreement(backers)
        if selection.used:
            return _agreement({own: [f"the figure used ({selection.source_name})"], **backers})
        changes, verdict = _agreement(backers)
        return changes, f"{verdict} The number that you gave leads to {own}."

    def _label(self, size: PipeSize | None, barrels: int) -> str:
        return size.label if size else f"{barrels} × {self._pipes[-1].size.label}"


def _agreement(backers: dict[str, list[str]]) -> tuple[bool, str]:
    """Whether the sources, listed under the size that each leads to, differ; and a sentence."""
    if not backers:
        return False, "No source gives a figure meant for design, so there is none to compare."
    if len(backers) > 1:
        sides = "; ".join(f"{label} by {_some_of(names)}" for label, names in backers.items())
        return True, f"The choice of source changes the size: {sides}."
    [(label, names)] = backers.items()
    if len(names) == 1:
        return False, f"Only {names[0]} gives a design figure here, and it leads to {label}."
    everyone = "both" if len(names) == 2 else f"all {len(names)}"
    agreement = f"{everyone} sources of design figures lead to {label}"
    return False, f"The choice of source does not change the size: {agreement}."


def _some_of(names: list[str]) -> str:
    if len(names) > _NAMES_IN_VERDICT:
        names = [*names[: _NAMES_IN_VERDICT - 1], f"{len(names) - _NAMES_IN_VERDICT + 1} others"]
    return listed(names, "and")
