"""The tables among an import's files: each text file, and each sheet of each workbook."""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from roughdb import limits
from roughdb.exchange.columns import MODELS, collection_of, columns
from roughdb.files.tables.headers import name_key
from roughdb.files.tables.table import Table, read_table
from roughdb.problems import Problem, listed

_WORKBOOK = b"PK\x03\x04"


class Found(NamedTuple):
    name: str  # of the file, and of the sheet if there are several
    collection: str | None
    table: Table | str  # or why it cannot be read


def tables_in(file: str, content: bytes) -> Iterator[Found]:
    try:
        if content.startswith(_WORKBOOK):
            yield from _sheets(file, content)
        else:
            yield _found(file, collection_of(file), content)
    except Problem as problem:
        yield Found(file, collection_of(file), problem.detail)


def _sheets(file: str, content: bytes) -> Iterator[Found]:
    """A sheet holds the collection that it is named for, or else its file's."""
    from roughdb.files.tables.xlsx_reader import Workbook  # loaded late: the seed is all CSV

    workbook = Workbook(content)
    if len(workbook.sheets) > limits.WORKBOOK_SHEETS:
        raise Problem("too_large", f"It has over {limits.WORKBOOK_SHEETS} sheets. Split it.")
    sheets = [sheet for sheet in workbook.sheets if _holds_a_table(workbook.grid(sheet).rows)]
    if not sheets:
        raise Problem("no_header", "No sheet holds a table. Add a row that names the columns.")
    for sheet in sheets:
        name = f"{file} [{sheet}]" if workbook.sheets[1:] else file
        collection = collection_of(sheet) or collection_of(file)
        if sheet in workbook.visible_sheets:
            yield _found(name, collection, content, sheet)
        else:
            yield Found(name, collection, "This sheet is hidden. Unhide it, or delete it.")


def _holds_a_table(rows: list[list[str]]) -> bool:
    """Not if it is empty, or is only lines of prose."""
    filled = ([cell for cell in row if cell.strip()] for row in rows)
    return any(cells[1:] or name_key(cells[0]) == "id" for cells in filled if cells)


@cache
def _knows(collection: str) -> Callable[[str], bool]:
    """Whether a cell is a column's name. Every cell near the top is tried, so most fail early."""
    known = set(columns(MODELS[collection]))
    starts = {name[:2] for name in known}

    def knows(text: str) -> bool:
        start = text[:2].casefold()
        return (start in starts or not start.isalnum()) and name_key(text) in known

    return knows


def _found(name: str, collection: str | None, content: bytes, sheet: str | None = None) -> Found:
    if collection is None:
        whose = "The name of a sheet, or of its file," if sheet else "A file's name"
        return Found(name, None, f"{whose} must start with its collection: {listed(list(MODELS))}.")
    known = columns(MODELS[collection])
    try:
        table = read_table(content, _knows(collection), listed(known[:3]), sheet)
    except Problem as problem:
        return Found(name, collection, problem.detail)
    return Found(name, collection, table)
