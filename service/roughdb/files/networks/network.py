"""A network of links, whichever program it is for, as far as roughness goes. Lengths in metres."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from roughdb import limits
from roughdb.files.networks.text import InputLine, ModelText
from roughdb.problems import quoted
from roughdb.units.definitions import System, Unit

Format = Literal["swmm", "epanet"]
Formula = Literal["manning", "hazen_williams", "darcy_weisbach", "chezy_manning"]
ModelKind = Literal["manning_n", "hazen_williams_c", "roughness_height"]
# What a roughness is the roughness of, and so which published figures bear on it.
Surface = Literal["closed", "open", "pavement", "overland"]
Severity = Literal["error", "warning", "info"]

SEVERITIES: tuple[Severity, ...] = ("error", "warning", "info")


class Program(NamedTuple):
    """A modelling program: how to know its files, and how it treats them."""

    format: Format
    name: str
    link: str  # its word for one
    read: Callable[[ModelText], "Network"]
    links_header: bytes  # the surest sign of its files; then `headers`, then `option`
    headers: tuple[bytes, ...]
    option: bytes
    ids_ignore_case: bool
    describes_above: bool  # a link's description is a comment on the line before it
    under_pressure: bool  # its networks are water mains
    default_roughness: float  # what its editor gives a new link
    if_missing: str  # what it does with a link that has no roughness
    if_not_positive: str
    formula_option: str  # the option that says what a pressure pipe's roughness is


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


@dataclass(slots=True)
class Element:
    """A pipe or conduit; or else a subcatchment, or a transect or street that no conduit uses."""

    id: str
    row: InputLine
    roughness: tuple[RoughnessField, ...] = ()  # what its own material governs
    margins: tuple[RoughnessField, ...] = ()  # overbanks, street backing and overland flow
    ignored: Ignored | None = None
    shape: str | None = None  # as the program names it
    section_type: Literal["conduit", "channel", "valley"] | None = None  # None if it may be any
    diameter: float | None = None
    # Its full flow by gravity if n were 1, where that can be computed exactly.
    flow_at_unit_n: Callable[[], float | None] = lambda: None
    pressurised: bool = False
    locked: str | None = None  # why its roughness may not be rewritten


class FileRemark(NamedTuple):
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
    program: Program
    formula: Formula
    system: System
    links: list[Element] = field(default_factory=list)
    others: list[Element] = field(default_factory=list)
    tags: dict[str, Tag] = field(default_factory=dict)  # by the key of a link
    remarks: list[FileRemark] = field(default_factory=list)

    def key(self, id: str) -> str:
        """Two ids with one key are one id. Case is ignored, if at all, only in ASCII letters."""
        if not self.program.ids_ignore_case:
            return id
        return id.upper() if id.isascii() else id.encode(errors="replace").upper().decode()

    def comments(self, link: Element) -> list[str]:
        """What the file says about a link in words."""
        return self.text.comments(link.row, above=self.program.describes_above)

    def read_tags(self, rows: Iterable[InputLine]) -> None:
        for row in rows:
            if row.field(0).upper() == b"LINK" and len(row.fields) > 2:
                text = b" ".join(row.fields[2:]).replace(b'"', b"").decode().strip()
                if text:
                    self.tags[self.key(row.text(1))] = Tag(text, row.line)

    def reject_size(self, link: Element, row: InputLine, index: int, name: str) -> None:
        fault = (
            f"its {name} (field {index + 1}) is {quoted(row.text(index))}, not a positive number."
        )
        self.reject_row(
            link, row, fault if row.field(index) else f"it has no {name} (field {index + 1})."
        )

    def reject_row(self, link: Element, row: InputLine, fault: str, version: str = "") -> None:
        """Report a row whose fields cannot be told apart, and judge nothing in it."""
        if "\xa0" in row.raw.decode():
            fault += " It holds a non-breaking space, which does not separate fields."
        program = f"{self.program.name} {version}".strip()
        message = f"{program} rejects this line: {fault}"
        self.remarks.append(FileRemark("unreadable_line", "error", message, row.line, link.id))
        link.roughness, link.margins, link.ignored = (), (), None
        link.locked = f"Line {row.line} cannot be read: {fault}"
