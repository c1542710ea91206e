"""A register's summary as it is sent. It loads no numpy, so that a client starts quickly."""

from roughdb.catalogue.kinds import KINDS, Kind
from roughdb.codes import Level
from roughdb.schema.answers import Output
from roughdb.schema.fields import CoefficientOut, LengthOut
from roughdb.units.definitions import Dimension


class CodeSummary(Output):
    """The pipes that have one material code."""

    code: str
    """As the register writes it; empty where it records none."""
    rows: int
    """How many pipes have it."""
    length: LengthOut | None
    """Their length, as far as it is known."""
    material: str | None
    """The id of the material that it was read as."""
    kind: Kind
    """Which coefficient they got. A code of sewers and force mains is listed for each."""
    low: CoefficientOut | None
    """The lowest value that any of them got."""
    high: CoefficientOut | None
    """The highest. Size, age, lining and use can all change it."""
    sources: tuple[str, ...]
    """The ids of the values' sources, the commonest first."""

    def dimension_of(self, field: str) -> Dimension | None:
        return KINDS[self.kind].dimension


class _RowsRemarkedOn(Output):
    code: str
    """A fixed name for programs."""
    message: str
    """What is wrong or doubtful; where rows differ in detail, as it is said of most."""
    remedy: str
    """What to do, unless the message says."""
    rows: int
    """How many pipes it is true of."""
    lines: tuple[int, ...]
    """The first few: lines of a table, or features counted from 1."""


class UnansweredSummary(_RowsRemarkedOn):
    """A reason why pipes lack a roughness or a capacity. One pipe may have several."""


class WarningSummary(_RowsRemarkedOn):
    """Doubtful data, or a warning on the roughness."""

    level: Level
    """caution or info."""


class RegisterSummary(Output):
    """What was read, and what was not."""

    rows: int
    """The pipes in the file."""
    with_material: int
    """Those whose material is known, or is the default."""
    with_roughness: int
    """Those that got a roughness."""
    with_capacity: int
    """Those that got a full flow."""
    under_pressure: int
    """Water mains and force mains, whose capacity their slope does not set."""
    with_caution: int
    """Those with a caution."""
    length: LengthOut | None
    """The length of all the pipes, as far as it is known."""
    unused_columns: tuple[str, ...]
    """The headings that were passed through unread."""
    codes: tuple[CodeSummary, ...]
    """Each material code, the commonest first."""
    unanswered: tuple[UnansweredSummary, ...]
    """Each reason for no answer, the commonest first."""
    warnings: tuple[WarningSummary, ...]
    """Cautions first."""
