"""Finding the table in a file: its sheet or separator, its header, and its rows."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from roughdb import limits
from roughdb.files.encodings import Encoding
from roughdb.files.tables.cells import Grid, check_size
from roughdb.files.tables.csv_reader import DelimitedText
from roughdb.files.tables.numbers import DecimalMark, decimal_mark
from roughdb.problems import Problem, listed, quoted

_HEADER_WITHIN_ROWS = 100
_OLD_OFFICE_FILE = b"\xd0\xcf\x11\xe0"
_ZIP_FILE = b"PK\x03\x04"
_NUMBER = re.compile(r" *\d[\d.,]* *")

Knows = Callable[[str], object]  # true for a heading that the caller can use


@dataclass
class Table:
    header: list[str]
    header_line: int = 1
    rows: list[list[str]] = field(default_factory=list)  # none blank; each as wide as the header
    lines: list[int] = field(default_factory=list)  # each row's line in the file
    titles: list[list[str]] = field(default_factory=list)  # the rows above the header
    blanks_before: dict[int, int] = field(default_factory=dict)  # by index in `rows`
    # A text row's cells beyond the header's end, by index in `rows`. Such a row cannot be trusted:
    # a stray separator has probably shifted it.
    overflow: dict[int, list[str]] = field(default_factory=dict)
    separator: str | None = None  # None for a workbook
    encoding: Encoding = field(default_factory=Encoding)
    sheet: str = ""

    def decimal_mark(self, numeric_columns: Iterable[int]) -> DecimalMark:
        """For `numbers.plain_digits`, which every numeric cell should go through."""
        columns = list(numeric_columns)
        cells = (row[column] for row in self.rows for column in columns)
        return decimal_mark(cells, self.separator)


class _Header(NamedTuple):
    known: int
    has_several_cells: bool
    row: int


def read_table(
    data: bytes, knows: Knows, expected: str, sheet: str | None = None, *, may_guess: bool = False
) -> Table:
    """The table in a CSV or XLSX file. Its header is the row with most headings that are known.

    `expected` names some such headings, for the refusal of a file that has none. Text whose code
    page is in doubt is refused, unless the caller `may_guess` and answers for `encoding.is_guess`.

    >>> table = read_table(b"Pipes\\n\\nid;n\\nA;0,013\\n", {"id", "n"}.__contains__, "id and n")
    >>> table.header, table.rows, table.lines
    (['id', 'n'], [['A', '0,013']], [4])
    """
    if len(data) > limits.FILE_BODY_BYTES:
        megabytes = limits.FILE_BODY_BYTES // limits.MEGABYTE
        raise Problem("too_large", f"The file is over {megabytes} MB. Split it.", status=413)
    if data.startswith(_OLD_OFFICE_FILE):
        raise Problem(
            "unreadable_file",
            "This is an old .xls workbook, or one with a password. "
            "Save it as .xlsx with no password, or as CSV.",
        )
    if data.startswith(_ZIP_FILE):
        return _read_workbook(data, knows, expected, sheet)
    if sheet is not None:
        raise Problem("invalid_input", "Only a workbook has sheets. Drop sheet.", field="sheet")
    text = DelimitedText(data)
    heads = {each: text.head(each, _HEADER_WITHIN_ROWS) for each in text.separators}
    separator, header = next(iter(_headers(heads, knows, expected).items()))
    if text.encoding.is_guess and not may_guess:
        raise Problem(
            "unreadable_file",
            "The file is not UTF-8, and its text could be in more than one code page, such as "
            "Chinese or Korean. Save it as CSV UTF-8, or as .xlsx.",
        )
    table = _table(text.grid(separator), header.row, separator)
    table.encoding = text.encoding
    return table


def _read_workbook(data: bytes, knows: Knows, expected: str, sheet: str | None) -> Table:
    from roughdb.files.tables.xlsx_reader import Workbook

    workbook = Workbook(data)
    names = workbook.visible_sheets
    if sheet is not None:
        names = [name for name in workbook.sheets if name.casefold() == sheet.casefold()]
        if not names:
            raise _which_sheet(f"The workbook has no sheet {quoted(sheet)}.", workbook.sheets)
    if len(names) > limits.WORKBOOK_SHEETS:
        raise _which_sheet(f"The workbook has over {limits.WORKBOOK_SHEETS} sheets.", names)
    heads = {name: workbook.head(name, _HEADER_WITHIN_ROWS) for name in names}
    headers = _headers(heads, knows, expected)
    name, header = next(iter(headers.items()))
    rivals = [each for each in names if each in headers and headers[each].known * 2 > header.known]
    if len(rivals) > 1:
        raise _which_sheet("Several sheets hold a table that could be meant.", rivals)
    table = _table(workbook.grid(name), header.row, None)
    table.sheet = name
    return table


def _which_sheet(reason: str, names: list[str]) -> Problem:
    choices = listed([quoted(name) for name in names[:20]])
    detail = f"{reason} Set sheet to {choices}, or save that sheet alone."
    return Problem("unknown_sheet", detail, field="sheet", suggestions=names[:20])


def _headers(heads: dict[str, list[list[str]]], knows: Knows, expected: str) -> dict[str, _Header]:
    """The header under each way of reading the file that finds one, the likeliest first."""
    found = {}
    for reading, rows in heads.items():
        scored = [_scored(row, index, knows) for index, row in enumerate(rows)]
        if (best := max(scored, key=itemgetter(0, 1), default=None)) and best.known:
            earlier = (each for each in scored[: best.row] if _starts_table(each, best, rows))
            found[reading] = best._replace(row=next(earlier, best).row)
    if not found:
        raise Problem(
            "no_header",
            f"No header was found in the first {_HEADER_WITHIN_ROWS} rows. "
            f"Send CSV or XLSX with a row that names the columns, such as {expected}.",
        )
    return dict(sorted(found.items(), key=lambda item: item[1][:2], reverse=True))


def _starts_table(header: _Header, best: _Header, rows: list[list[str]]) -> bool:
    """Whether a row above the best header heads a table too, which must not pass for titles."""
    if header.known < max(2, best.known / 2):
        return False
    own, *below = (any(map(_NUMBER.fullmatch, row)) for row in rows[header.row : best.row][:3])
    return any(below) and not own


def _scored(row: list[str], index: int, knows: Knows) -> _Header:
    cells = {cell for cell in row[: limits.SHEET_COLUMNS] if cell.strip()}
    return _Header(sum(1 for cell in cells if knows(cell)), len(cells) > 1, index)


def _table(grid: Grid, header_row: int, separator: str | None) -> Table:
    header = grid.rows[header_row]
    titles = [_trimmed(row) for row in grid.rows[:header_row]]
    table = Table(_trimmed(header), grid.lines[header_row], titles=titles, separator=separator)
    is_even = sum(len(row) == len(header) for row in grid.rows) > 1
    width, blanks = len(table.header), 0
    for row, line in zip(grid.rows[header_row + 1 :], grid.lines[header_row + 1 :], strict=True):
        if not (row and row[0].strip()) and not "".join(row).strip():
            blanks += 1
            continue
        if blanks:
            table.blanks_before[len(table.rows)], blanks = blanks, 0
        if len(row) > width:
            # One comma too many may be a stray at the end, or may have cut a number in two.
            if not (
                separator == "," and is_even and len(row) > len(header) and _has_cut_number(row)
            ):
                row = _trimmed(row)
            if separator and len(row) > len(header):
                table.overflow[len(table.rows)], row = row[len(header) :], row[: len(header)]
            width = max(width, len(row))
        table.rows.append(row)
        table.lines.append(line)
    check_size(len(table.rows), width)
    check_size(columns=max(map(len, [[], *titles, *table.overflow.values()])))
    for row in (table.header, *table.rows):
        if len(row) < width:
            row.extend([""] * (width - len(row)))
    return table


def _has_cut_number(row: list[str]) -> bool:
    return any(
        left.isdigit() and right[:1].isdigit() and "." not in right
        for left, right in pairwise(row[1:])
    )


def _trimmed(row: list[str]) -> list[str]:
    end = len(row)
    while end and not row[end - 1].strip():
        end -= 1
    return row[:end]
