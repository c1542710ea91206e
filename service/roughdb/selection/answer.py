"""The answer to "which value, who says so, and who disagrees"."""

from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.catalogue.records import Coefficient, Equation, Note
from roughdb.catalogue.vocabulary import Interest
from roughdb.schema.answers import Answer, CachedOutput, Notice, Output
from roughdb.schema.fields import CoefficientOut, NumberOut
from roughdb.units.definitions import Dimension


class _OfKind(Output):
    kind: Kind
    """Which coefficient the numbers are."""

    def dimension_of(self, field: str) -> Dimension | None:
        return KINDS[self.kind].dimension


class Spread(CachedOutput):
    """The span of the applicable design, agency and handbook figures."""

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

    def dimension_of(self, field: str) -> Dimension | None:
        return self.record.dimension_of(field)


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
    """The source, ready for a design report."""
    spread: Spread
    """The span of the applicable design, agency and handbook figures; else the chosen one's."""
    alternatives: tuple[Alternative, ...]
    """The other figures that apply, the best first."""
    notes: tuple[Note, ...]
    """Guidance on the material."""
    warnings: tuple[Notice, ...]
    """Read these before relying on the number."""
    used: bool = True
    """False where a calculation used a typed or solved number, and shows this one to compare."""
