"""A table, and the registry of the file formats that hold one.

Each module here that is named `*_format.py` lists its formats in `FORMATS`.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from roughdb import limits
from roughdb.files.encodings import Encoding
from roughdb.files.tables.cells import Value
from roughdb.files.tables.numbers import DecimalMark, decimal_mark
from roughdb.problems import Problem

Knows = Callable[[str], object]  # true for a heading that the caller can use


@dataclass
class Table:
    header: list[str]  # a heading for each column, joined from all the rows of the header
    header_line: int = 1
    rows: list[list[str]] = field(default_factory=list)  # none blank; each as wide as the header
    lines: list[int] = field(default_factory=list)  # each row's line in the file
    titles: list[list[str]] = field(default_factory=list)  # the rows above the header
    # The header's main row, and those under it, as they stand in the file.
    written_header: list[list[str]] = field(default_factory=list)
    blanks_before: dict[int, int] = field(default_factory=dict)  # by index in `rows`
    # A text row's cells beyond the header's end, by index in `rows`. Such a row cannot be trusted:
    # a stray separator has probably shifted it.
    overflow: dict[int, list[str]] = field(default_factory=dict)
    separator: str | None = None  # None for a workbook
    encoding: Encoding = field(default_factory=Encoding)
    sheet: str = ""
    format: str = "csv"
    source: Any = None  # what that format's writer needs to give the file back as it was

    def decimal_mark(self, numeric_columns: Iterable[int]) -> DecimalMark:
        """For `numbers.plain_digits`, which every numeric cell should go through."""
        columns = list(numeric_columns)
        cells = (row[column] for row in self.rows for column in columns)
        return decimal_mark(cells, self.separator)


class Wanted(NamedTuple):  # the arguments of `read_table`
    knows: Knows
    expected: str
    sheet: str | None
    may_guess: bool


class Chunk(NamedTuple):
    """The results of some consecutive rows."""

    rows: range
    results: Sequence[Sequence[Value]]  # a column for each of `result_headings`


@dataclass
class OutputLayout:
    """An answer's columns: the input's as they were, and the results beside them."""

    table: Table
    kept: list[int]  # the input's columns, but for old results
    result_headings: list[str]
    decimal_mark: str
    encoding: Encoding
    envelope: Mapping[str, Any]  # what a JSON answer holds besides its items

    @property
    def header(self) -> list[str]:
        return [*(self.table.header[at] for at in self.kept), *self.result_headings]

    @property
    def header_rows(self) -> list[list[str]]:
        """The header as it was written, with the results' headings in its main row."""
        written = self.table.written_header or [self.table.header]
        main, *below = ([row[at] for at in self.kept] for row in written)
        return [
            main + self.result_headings,
            *(row + [""] * len(self.result_headings) for row in below),
        ]

    def columns(self, chunk: Chunk) -> list[Sequence[Value]]:
        given = list(zip(*self.table.rows[chunk.rows.start : chunk.rows.stop], strict=True))
        return [*(given[at] for at in self.kept), *chunk.results]

    def rows(self, chunk: Chunk) -> Iterator[tuple[int, tuple[Value, ...]]]:
        return zip(chunk.rows, zip(*self.columns(chunk), strict=True), strict=True)


class Written(NamedTuple):
    content: bytes
    media_type: str


class TableFormat(NamedTuple):
    name: str  # and the suffix of its files
    recognises: Callable[[bytes], bool]
    read: Callable[[bytes, Wanted], Table]
    write: Callable[[OutputLayout, Iterable[Chunk]], Written]
    generality: int = 0  # the lowest is tried first: any ZIP may be a workbook, and any file CSV


@cache
def table_formats() -> dict[str, TableFormat]:
    paths = sorted(Path(__file__).parent.glob("*_format.py"))
    found = [each for path in paths for each in import_module(f"{__package__}.{path.stem}").FORMATS]
    return {each.name: each for each in sorted(found, key=lambda each: each.generality)}


def read_table(
    data: bytes, knows: Knows, expected: str, sheet: str | None = None, *, may_guess: bool = False
) -> Table:
    """The table in a file of any format. Its header is the row with most headings that are known.

    `expected` names some such headings, for the refusal of a file that has none. Text whose code
    page is in doubt is refused, unless the caller `may_guess` and answers for `encoding.is_guess`.

    >>> table = read_table(b"Pipes\\n\\nid;n\\nA;0,013\\n", {"id", "n"}.__contains__, "id and n")
    >>> table.header, table.rows, table.lines
    (['id', 'n'], [['A', '0,013']], [4])
    """
    if len(data) > limits.FILE_BODY_BYTES:
        megabytes = limits.FILE_BODY_BYTES // limits.MEGABYTE
        raise Problem("too_large", f"The file is over {megabytes} MB. Split it.", status=413)
    found = next(each for each in table_formats().values() if each.recognises(data))
    return found.read(data, Wanted(knows, expected, sheet, may_guess))
