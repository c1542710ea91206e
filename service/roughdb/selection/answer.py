"""The answer to "which value, who says so, and who disagrees"."""

from pydantic import Field

from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.records import Coefficient, Equation, Note
from roughdb.catalogue.vocabulary import Application, Evidence, Interest, Lining
from roughdb.schema.answers import Answer, CachedOutput, Notice, Output
from roughdb.schema.fields import CoefficientOut, NumberOut
from roughdb.units.definitions import Dimension


class _OfKind(Output):
    kind: Kind
    """Which coefficient the numbers are."""

    def dimension_of(self, field: str) -> Dimension | None:
        return KINDS[self.kind].dimension


class Spread(CachedOutput):
    """The span of the design, agency and handbook figures that compete."""

    min: CoefficientOut
    """The lowest."""
    max: CoefficientOut
    """The highest."""


class HeightSpread(Spread):
    def dimension_of(self, field: str) -> Dimension | None:
        return "length"


class Alternative(CachedOutput):
    """A figure that applies too, and why it was not chosen."""

    value: CoefficientOut
    """The number that it would give, as published: no design factor is applied."""
    min: CoefficientOut
    """The low end of its range here; `value` if it has none."""
    max: CoefficientOut
    """The high end of its range here; `value` if it has none."""
    source_name: str
    """Its source's short name."""
    interest: Interest
    """Whose interest that source speaks for."""
    record: Coefficient | Equation
    """The record; for a table over sizes or ages, its nearest cell."""
    why_not: str
    """The first rule on which it lost."""
    competes: bool = True
    """False for another jurisdiction's figure, or one that answers only on request."""

    def dimension_of(self, field: str) -> Dimension | None:
        return self.record.dimension_of(field)


class Agreement(CachedOutput):
    """What the independent design and agency sources, of any place, give for this request."""

    agree: tuple[str, ...] = ()
    """The ids of those that give this value."""
    disagree: tuple[str, ...] = ()
    """The ids of those that give another."""


class Selection(CachedOutput, Answer, _OfKind):
    """The recommended coefficient."""

    value: CoefficientOut
    """The number to use."""
    material: str
    """The id of the material answered for."""
    material_name: str
    """Its name."""
    chosen: Coefficient | Equation
    """The record that the number comes from; for a table over sizes or ages, its nearest cell."""
    source_name: str
    """That record's source's short name."""
    interest: Interest
    """Whose interest that source speaks for."""
    design_factor: NumberOut | None
    """The factor that was applied to a laboratory figure, if any."""
    reasons: tuple[str, ...]
    """Every assumption made, and why this record won."""
    citation: str
    """The source, ready for a design report; then any better-evidenced one with the same value."""
    spread: Spread
    """The span of the design, agency and handbook figures that compete; else the chosen one's."""
    alternatives: tuple[Alternative, ...]
    """The other figures that apply, the best first."""
    notes: tuple[Note, ...]
    """Guidance on the material."""
    warnings: tuple[Notice, ...]
    """Read these before relying on the number."""
    used: bool = True
    """False where a calculation used a typed or solved number, and shows this one to compare."""
    agreement: Agreement = Field(default_factory=Agreement)
    """Which independent design and agency sources give this value, and which give another."""
    evidence: Evidence | None = None
    """How well the value is confirmed, by the best-evidenced source in `citation`."""
    jurisdiction: str | None = None
    """The id of the place that was asked for."""
    application: Application | None = None
    """The use answered for, whether given or assumed."""
    lining: Lining | None = None
    """The lining whose figure replaced that of the material named, if any."""
