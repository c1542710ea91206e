"""Cells. Every cell is text; one that a workbook stored as something else remembers what."""

from collections.abc import Mapping
from typing import Literal, NamedTuple, Self

from roughdb import limits
from roughdb.problems import Problem

Storage = Literal["number", "date", "boolean", "error", "formula"]
Value = str | int | float | bool | None  # what the writers take


class StoredCell(str):
    """A workbook's cell as it would be typed: `0.013`, `0.5%`, `6 in`, `2024-03-01`, `#DIV/0!`.

    A `formula` is one that was saved without its result.
    """

    __slots__ = ("number", "number_format", "storage")
    storage: Storage
    number: float
    number_format: str

    @classmethod
    def of(cls, text: str, storage: Storage, number: float = 0, number_format: str = "") -> Self:
        cell = cls(text)
        cell.storage, cell.number, cell.number_format = storage, number, number_format
        return cell


class Grid(NamedTuple):
    """All the rows of a file or worksheet, blank ones too."""

    rows: list[list[str]]
    lines: list[int]  # where each row starts, from 1
    merged_across: Mapping[tuple[int, int], int] = {}  # a cell's row and column: its last column


def too_large(what: str, limit: int) -> Problem:
    detail = f"The table has more than {limit:,} {what}. Split it."
    return Problem("too_large", detail, status=413, limit=limit)


def check_size(rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    if rows > limits.BATCH_ROWS:
        raise too_large("rows", limits.BATCH_ROWS)
    if columns > limits.SHEET_COLUMNS:
        raise too_large("columns", limits.SHEET_COLUMNS)
    if max(cells, rows * columns) > limits.SHEET_CELLS:
        raise too_large("cells", limits.SHEET_CELLS)
