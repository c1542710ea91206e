"""The materials table: for each link, its material, its age or year laid, and the like."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from roughdb.catalogue.thresholds import EARLIEST_YEAR, LATEST_YEAR, OLDEST_AGE
from roughdb.files.tables.headers import split_unit
from roughdb.files.tables.headings import Vocabulary
from roughdb.files.tables.numbers import DecimalMark, plain_digits
from roughdb.files.tables.table import Table, read_table
from roughdb.problems import Problem, quoted
from roughdb.schema.requests import read_request
from roughdb.selection.request import RoughnessFields
from roughdb.units.definitions import find_unit
from roughdb.units.parsing import QuantityError

# The model says which kind of coefficient it needs.
_FIELDS = ("link", *(name for name in RoughnessFields.model_fields if name not in ("kind", "year")))
_column_of = Vocabulary(dict.fromkeys(_FIELDS)).ranked
_NUMERIC = ("age", "design_factor")
_NOT_GIVEN = frozenset({"", "-", "–", "—", "?", "n/a", "na", "null", "unknown"})
_YEAR = re.compile(
    r"(\d{4})(?:[.,]0+)?"  # 1965
    r"|(\d{4})[-/.]\d\d?[-/.]\d\d?(?:[ T].*)?"  # 1965-03-01
    r"|(?:\d\d?|[a-z]{3,9})[-/. ]+(?:\d\d?|[a-z]{3,9})[-/., ]+(\d{4})(?: .*)?",  # 1 March 1965
    re.ASCII | re.IGNORECASE,
)
_THOUSANDS_MARK = re.compile(r"(?<=^[12])[., '](?=\d{3}$)")  # as a number format shows a year


class Stated(NamedTuple):
    """What a row says of its link."""

    fields: tuple[tuple[str, Any], ...] = ()  # the roughness fields that it fills, by name
    laid: int | None = None
    names_material: bool = False  # or a record, which is for one


class MaterialRow(NamedTuple):
    link: str
    line: int
    stated: Stated | str  # or what is wrong with the row


class MaterialsTable(NamedTuple):
    rows: Sequence[MaterialRow] = ()
    unused_headings: Sequence[str] = ()


def read_materials(data: bytes, sheet: str | None = None) -> MaterialsTable:
    """A CSV or XLSX table. A bad row fails alone; a bad file is refused."""
    try:
        table = read_table(data, _column_of, "link, material, year laid and attack", sheet)
        columns = _columns(table)
    except Problem as problem:
        detail = f"The materials table cannot be read. {problem.detail}"
        status, extra = problem.status, problem.extra
        raise Problem(problem.code, detail, status=status, field="materials", **extra) from None
    used = set(columns.values())
    link = columns.pop("link")
    mark = table.decimal_mark(columns[name] for name in _NUMERIC if name in columns)
    read = cache(partial(_stated, tuple(columns), mark))
    rows = []
    for index, (cells, line) in enumerate(zip(table.rows, table.lines, strict=True)):
        stated = read(tuple(cells[column] for column in columns.values()))
        if index in table.overflow:
            stated = "it has more cells than the header. Quote any text that holds a separator."
        rows.append(MaterialRow(cells[link].strip(), line, stated))
    unused = [text for index, text in enumerate(table.header) if text.strip() and index not in used]
    return MaterialsTable(rows, unused)


def _columns(table: Table) -> dict[str, int]:
    """Where each column that is read stands."""
    known = [(found, at) for at, text in enumerate(table.header) if (found := _column_of(text))]
    columns: dict[str, int] = {}
    for (column, _), index in sorted(known):
        first = columns.setdefault(column, index)
        if first != index and _column_of(table.header[first]) == _column_of(table.header[index]):
            raise _bad_header(table, f"has {quoted(table.header[index])} twice. Remove one.")
    if "link" not in columns:
        raise _bad_header(table, 'has no column for the links\' ids. Name it "link".')
    if len(columns) == 1:
        raise _bad_header(table, 'has no column for the material. Name it "material".')
    unit = split_unit(table.header[columns["age"]])[1] if "age" in columns else ""
    if unit and not find_unit(unit, "age"):
        raise _bad_header(table, f"gives age in {quoted(unit)}. Give it in years.")
    return columns


def _bad_header(table: Table, predicate: str) -> Problem:
    return Problem("invalid_input", f"Its header, on line {table.header_line}, {predicate}")


def _stated(names: tuple[str, ...], mark: DecimalMark, cells: tuple[str, ...]) -> Stated | str:
    pairs = zip(names, cells, strict=True)
    given = {name: cell for name, cell in pairs if cell.strip().casefold() not in _NOT_GIVEN}
    laid = _year(given["year_laid"]) if "year_laid" in given else None
    if (typed := given.pop("year_laid", None)) and not laid:
        return (
            f"the year laid, {quoted(typed)}, is not a year from {EARLIEST_YEAR} to "
            f"{LATEST_YEAR}. Write it as 1965, or leave it empty."
        )
    plain = {}
    for name, cell in given.items():
        try:
            plain[name] = plain_digits(cell, mark) if name in _NUMERIC else str(cell)
        except QuantityError as error:
            return f"{name} {error}"
    try:
        read = read_request(RoughnessFields, plain)
    except Problem as problem:
        return problem.detail
    if read.age and read.age > OLDEST_AGE:
        return (
            f"age {read.age:g} is over {OLDEST_AGE} years. If it is a year, put it in a column "
            'named "year laid".'
        )
    fields = tuple((name, getattr(read, name)) for name in plain)
    return Stated(fields, laid, bool(read.material or read.record))


def _year(cell: str) -> int | None:
    """
    >>> _year("1965"), _year("01/03/1965"), _year("1965-03-01"), _year("1960-70")
    (1965, 1965, 1965, None)
    """
    text = unicodedata.normalize("NFKC", cell).strip()
    found = _YEAR.fullmatch(_THOUSANDS_MARK.sub("", text))
    year = int(found[found.lastindex or 0]) if found else 0
    return year if EARLIEST_YEAR <= year <= LATEST_YEAR else None
