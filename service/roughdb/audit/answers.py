"""What an audit and a rewrite answer. Roughness is in the model's own unit, as it is written."""

import math
from typing import Literal

from pydantic import Field

from roughdb.files.networks.network import Format, Formula, ModelKind, Severity
from roughdb.schema.answers import Answer, CachedOutput, Notice, Output
from roughdb.schema.fields import AgeOut, FlowOut, NumberOut, RatioOut
from roughdb.units.definitions import System

# A selection's warnings that weaken a comparison with its figure, and so are findings themselves.
# One whose level is info is only a note.
CAUTIONS: dict[str, Severity] = {
    "outside_range": "warning",
    "doubtful_record": "warning",
    "outside_policy": "warning",
    "smoother_than_default": "warning",
    "clean_water_value": "warning",
    "other_jurisdiction": "warning",
    "other_meaning": "warning",
    "lining_ignored": "warning",
    "no_condition_data": "warning",
    "no_aging_data": "warning",
    "helical_conditions": "info",
    "design_factor_unused": "info",
}
UnmatchedCode = Literal[
    "no_material",
    "unknown_material",
    "ambiguous_material",
    "unused_tag",
    "bad_row",
    "unknown_link",
    "no_figure",
    "material_mismatch",
    "no_age",
    "not_rewritable",
]


class Expected(CachedOutput):
    """What the catalogue gives for a roughness field, in the model's own unit."""

    min: NumberOut
    """The low end of the published figures that apply."""
    max: NumberOut
    """The high end of the published figures that apply."""
    value: NumberOut | None = None
    """The recommended value; null where the material is not known."""
    source: str
    """Where these figures are published."""
    records: tuple[str, ...]
    """The ids of the coefficients or equations that they come from."""
    warnings: tuple[Notice, ...] = ()
    """The selection's own warnings."""


class Effect(Output):
    """What the recommended value would change, against the value in the model."""

    capacity_change: RatioOut | None = None
    """In flow at the same head loss, with the recommended value: -0.2 is a fifth less."""
    head_loss_change: RatioOut | None = None
    """In friction loss at the same flow, with the recommended value: 0.5 is half as much again."""
    full_flow: FlowOut | None = None
    """A SWMM gravity conduit's full flow as modelled, over all barrels, if its shape is exact."""
    recommended_full_flow: FlowOut | None = None
    """Its full flow with the recommended value."""


class Place(Output):
    link: str | None = None
    """The pipe or conduit (or what `part` names); null for the file as a whole."""
    line: int | None = None
    """The line of the model, counted from 1; null where there is none."""
    part: str | None = None
    """Where the roughness is kept, unless it is the link's own: "transect T1, channel"."""
    material: str | None = None
    """The id of the link's material; the name as given, where that is the fault."""


class Finding(Effect, Place):
    """One thing to look at."""

    code: str
    """A fixed name for programs, such as wrong_formula or lab_value."""
    severity: Severity
    """An error cannot be right; a warning is doubtful; info is worth knowing."""
    value: NumberOut | None = None
    """The roughness in the model; null if it is not a finite number."""
    written: str | None = None
    """The same as text, as it stands in the file."""
    kind: ModelKind | None = None
    """What the engine takes that number to be."""
    unit: str | None = None
    """The unit of `value` and `expected` for a roughness height: mm, in or millifeet."""
    expected: Expected | None = None
    """The published range, with its source."""
    message: str
    """What is wrong and what to change, for a person."""


class ModelAnswer(Answer):
    format: Format
    """The program that the model is for."""
    formula: Formula
    """Its head loss formula. A SWMM force main has its own: see each `kind`."""
    model_units: System
    """The system of units that the model is written in."""
    links: int
    """How many conduits or pipes it has."""
    year: int
    """The year to which ages were counted."""


class Counts(Output):
    """How many findings there are of each severity."""

    error: int = Field(description="What cannot be right.")
    warning: int = Field(description="What is doubtful.")
    info: int = Field(description="What is worth knowing.")


class AuditReport(ModelAnswer):
    """A model's roughness, judged against the catalogue."""

    compared: int
    """How many links were compared with the figures for their own material."""
    counts: Counts
    """The findings, counted by severity."""
    findings: tuple[Finding, ...]
    """Errors first, then warnings, then info; each in the order of the file."""


class RoughnessChange(Effect, Place):
    """One number that was rewritten."""

    kind: ModelKind
    """Which coefficient it is."""
    unit: str | None
    """The unit of a roughness height: mm, in or millifeet."""
    old: NumberOut | None
    """The roughness before; null if it was not a finite number."""
    written: str
    """The same as text, as it stood in the file."""
    new: NumberOut
    """The roughness now."""
    age: AgeOut | None
    """The age that it was selected for."""
    source: str
    """Where the new figure is published."""
    record: str
    """The id of its coefficient or equation; for a table over sizes or ages, the nearest cell."""
    warnings: tuple[Notice, ...]
    """Read these before relying on the new number."""


class Unmatched(Place):
    """A link that keeps its roughness, or a row of the table that was not used."""

    code: UnmatchedCode
    """Why, as a fixed name for programs."""
    message: str
    """Why, and what to change."""
    from_tag: bool = False
    """Whether the name at fault is the link's tag, and not in the materials table."""


class ApplyReport(ModelAnswer):
    """What was written into a model, and what was not."""

    changes: tuple[RoughnessChange, ...]
    """Every number that was rewritten."""
    unchanged: int
    """How many numbers already had the selected value."""
    unmatched: tuple[Unmatched, ...]
    """The links left as they were, and the rows of the table that name no link."""
    warnings: tuple[Notice, ...]
    """About the model as a whole, and about the numbers that were already right."""

    def warning_codes(self) -> list[str]:
        """Of the model's warnings and every change's, each once."""
        of_changes = (warning for change in self.changes for warning in change.warnings)
        return sorted({warning.code for warning in (*self.warnings, *of_changes)})


def finite(number: float | None) -> float | None:
    """`nan` and `inf` are numbers to the engines, but not to JSON."""
    return number if number is not None and math.isfinite(number) else None
