"""Finding the header among a file's rows, and the table under it."""

import re
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from roughdb import limits
from roughdb.files.tables.cells import Grid, check_size
from roughdb.files.tables.stacked_headers import MOST_BELOW, stacked_header
from roughdb.files.tables.table import Knows, Table, Wanted
from roughdb.problems import Problem

HEADER_WITHIN_ROWS = 100
_NUMBER = re.compile(r" *\d[\d.,]* *")


class _Header(NamedTuple):
    known: int
    has_several_cells: bool
    row: int


def find_headers(heads: dict[str, list[list[str]]], wanted: Wanted) -> dict[str, _Header]:
    """The header under each way of reading the file that finds one, the likeliest first."""
    found = {}
    for reading, rows in heads.items():
        scored = [_scored(row, index, wanted.knows) for index, row in enumerate(rows)]
        if (best := max(scored, key=itemgetter(0, 1), default=None)) and best.known:
            earlier = (each for each in scored[: best.row] if _starts_table(each, best, rows))
            found[reading] = best._replace(row=next(earlier, best).row)
    if not found:
        raise Problem(
            "no_header",
            f"No header was found in the first {HEADER_WITHIN_ROWS} rows. "
            f"Send CSV or XLSX with a row that names the columns, such as {wanted.expected}.",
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


def table_under(grid: Grid, header_row: int, separator: str | None, knows: Knows) -> Table:
    titles = [_trimmed(row) for row in grid.rows[:header_row]]
    check_size(columns=max(len(_trimmed(row)) for row in grid.rows[: header_row + MOST_BELOW + 1]))
    header, rows_below = stacked_header(grid, header_row, knows)
    first = header_row + 1 + rows_below
    table = Table(_trimmed(header), grid.lines[header_row], titles=titles, separator=separator)
    table.written_header = [_trimmed(row) for row in grid.rows[header_row:first]]
    is_even = sum(len(row) == len(header) for row in grid.rows) > 1
    width, blanks = max(map(len, [table.header, *table.written_header])), 0
    for row, line in zip(grid.rows[first:], grid.lines[first:], strict=True):
        if not (row and row[0].strip()) and not "".join(row).strip():
            blanks += 1
            continue
        if blanks:
            table.blanks_before[len(table.rows)], blanks = blanks, 0
        if len(row) > width:
            # One comma too many may be a stray at the end, or may have cut a number in two.
            has_extra_comma = separator == "," and is_even and len(row) > len(header)
            if not (has_extra_comma and _has_cut_number(row)):
                row = _trimmed(row)
            if separator and len(row) > len(header):
                table.overflow[len(table.rows)], row = row[len(header) :], row[: len(header)]
            width = max(width, len(row))
        table.rows.append(row)
        table.lines.append(line)
    check_size(len(table.rows), width)
    check_size(columns=max(map(len, [[], *table.overflow.values()])))
    for row in (table.header, *table.written_header, *table.rows):
        if len(row) < width:
            row.extend([""] * (width - len(row)))
    return table


def _has_cut_number(row: list[str]) -> bool:
    return any(
        left.isdigit() and right[:1].isdigit() and "." not in right
        for left, right in pairwise(row[1:])
    )


def _trimmed(row: list[str]) -> list[str]:
    return row[: next((end for end in range(len(row), 0, -1) if row[end - 1].strip()), 0)]
