"""A network model, as far as roughness goes. Lengths are in metres."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeVar

from roughdb import limits
from roughdb.files.networks.text import InputLine, ModelText
from roughdb.problems import Problem, listed, quoted
from roughdb.units.definitions import System, Unit

T = TypeVar("T")
Format = Literal["swmm", "epanet"]
Formula = Literal["manning", "hazen_williams", "darcy_weisbach", "chezy_manning"]
ModelKind = Literal["manning_n", "hazen_williams_c", "roughness_height"]
# What a roughness is the roughness of, and so which published figures bear on it.
Surface = Literal["closed", "open", "pavement", "overland"]
Severity = Literal["error", "warning", "info"]

SEVERITIES: tuple[Severity, ...] = ("error", "warning", "info")
PROGRAMS: dict[Format, str] = {"swmm": "SWMM", "epanet": "EPANET"}


class RoughnessField(NamedTuple):
    """One roughness field of one row."""

    row: InputLine
    column: int  # counted from 0
    kind: ModelKind
    surface: Surface
    part: str | None = None  # where it is, unless it is simply the link's: "transect T1, channel"
    unit: Unit | None = None  # of a roughness height

    @property
    def text(self) -> str:
        # Kept short: a transect's field is repeated in the findings of every conduit on it.
        return self.row.text(self.column)[: limits.NAME_CHARACTERS]

    @property
    def number(self) -> float | None:
        """As written, in the model's own unit. It may be NaN or infinite."""
        return self.row.number(self.column)


class Ignored(NamedTuple):
    """A roughness field that the engine does not use."""

    roughness: RoughnessField
    why: str
    must_be_positive: bool  # the engine checks it all the same


class ConduitGeometry(NamedTuple):
    """A gravity conduit whose full flow can be computed exactly."""

    shape: str  # as SWMM names it
    height: float
    width: float
    side_slopes: tuple[float, float]
    barrels: int
    slope: float


@dataclass(slots=True)
class Element:
    """A pipe or conduit; or else a subcatchment, or a transect or street that no conduit uses."""

    id: str
    row: InputLine
    roughness: tuple[RoughnessField, ...] = ()  # what its own material governs
    margins: tuple[RoughnessField, ...] = ()  # overbanks, street backing and overland flow
    ignored: Ignored | None = None
    shape: str | None = None  # of a SWMM conduit, as SWMM names it
    diameter: float | None = None
    geometry: ConduitGeometry | None = None
    pressurised: bool = False
    locked: str | None = None  # why its roughness may not be rewritten


class Remark(NamedTuple):
    """What the reader noticed about the file or a row, apart from any roughness value."""

    code: str
    severity: Severity
    message: str
    line: int | None = None
    link: str | None = None


class Tag(NamedTuple):
    text: str
    line: int


@dataclass
class Network:
    text: ModelText
    format: Format
    formula: Formula
    system: System
    default_roughness: float  # what the program's editor gives a new link
    links: list[Element] = field(default_factory=list)
    others: list[Element] = field(default_factory=list)
    tags: dict[str, Tag] = field(default_factory=dict)  # by the key of a link
    remarks: list[Remark] = field(default_factory=list)

    @property
    def program(self) -> str:
        return PROGRAMS[self.format]

    def key(self, id: str) -> str:
        """Two ids with one key are one id. SWMM ignores case, but only in ASCII letters."""
        if self.format == "epanet":
            return id
        return id.upper() if id.isascii() else id.encode(errors="replace").upper().decode()

    def read_tags(self, rows: Iterable[InputLine]) -> None:
        for row in rows:
            if row.field(0).upper() == b"LINK" and len(row.fields) > 2:
                text = b" ".join(row.fields[2:]).replace(b'"', b"").decode().strip()
                if text:
                    self.tags[self.key(row.text(1))] = Tag(text, row.line)

    def reject_row(self, link: Element, row: InputLine, fault: str) -> None:
        """Report a row whose fields cannot be told apart, and judge nothing in it."""
        if "\xa0" in row.raw.decode():
            fault += " It holds a non-breaking space, which does not separate fields."
        message = f"{self.program} rejects this line: {fault}"
        self.remarks.append(Remark("unreadable_line", "error", message, row.line, link.id))
        link.roughness, link.margins, link.ignored = (), (), None
        link.locked = f"Line {row.line} cannot be read: {fault}"


def size(row: InputLine, index: int, unit: Unit) -> float | None:
    """A positive length, in metres; None for anything else."""
    number = row.number(index)
    if number is None or not limits.SMALLEST_NUMBER <= number <= limits.LARGEST_NUMBER:
        return None
    return unit.to_si(number)


def size_fault(row: InputLine, index: int, name: str) -> str:
    if not row.field(index):
        return f"it has no {name} (field {index + 1})."
    return f"its {name} (field {index + 1}) is {quoted(row.text(index))}, not a positive number."


def option_rows(rows: Iterable[InputLine], keyword: bytes) -> Iterator[InputLine]:
    return (row for row in rows if row.field(0).upper().startswith(keyword) and row.field(1))


def option(rows: Iterable[InputLine], keyword: bytes, choices: Mapping[bytes, T], default: T) -> T:
    """An option's last setting. Both engines match keywords by their first letters."""
    setting = default
    for row in option_rows(rows, keyword):
        word = row.field(1).upper()
        known = [meaning for choice, meaning in choices.items() if word.startswith(choice)]
        if not known:
            raise Problem(
                "unreadable_model",
                f"Line {row.line}: {quoted(row.text(0))} is {quoted(row.text(1))}, so the model's "
                f"numbers have no known meaning. Use {listed([c.decode() for c in choices])}.",
                field="model",
                line=row.line,
            )
        setting = known[0]
    return setting
