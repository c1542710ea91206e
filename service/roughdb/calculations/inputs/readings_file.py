"""A flow monitor's export, or a table of gaugings, as the `readings` of `fit-n`."""

import re
from typing import Any

from roughdb import limits
from roughdb.files.tables.cells import StoredCell
from roughdb.files.tables.footers import footer_rows
from roughdb.files.tables.headers import name_key, split_unit
from roughdb.files.tables.headings import Heading, Vocabulary
from roughdb.files.tables.numbers import DecimalMark, plain_digits
from roughdb.files.tables.table import Table, read_table
from roughdb.problems import Problem, listed, quoted
from roughdb.units.definitions import Dimension, System
from roughdb.units.parsing import QuantityError, read_quantity

_DIMENSIONS: dict[str, Dimension] = {"depth": "length", "velocity": "velocity", "flow": "flow"}
_VOCABULARY = Vocabulary(_DIMENSIONS)
# What loggers call them, often beside a site's or sensor's name. The first that fits is meant.
_WORDS = {
    "depth": re.compile(r"(^|_)(depth|level|lvl|stage|unidepth|dfinal)\d?(_|$)|^[dh]$"),
    "velocity": re.compile(r"(^|_)(velocity|vel|speed|vfinal)\d?(_|$)"),
    "flow": re.compile(r"(^|_)(flow|flowrate|discharge|qfinal|qcontinuity)\d?(_|$)"),
}
_OF_SOMETHING_ELSE = re.compile(
    r"(^|_)(rain\w*|silt|sediment|battery|signal|quality|flag|status|code|total\w*|volume|peak|"
    r"m(in|ax)(imum)?|ratio|invert|ground|wind|sound|error|critical|normal|pipe|monitor_id)(_|$)"
)
_TIMESTAMP = re.compile(r"\d[-/.:]\d+[-/.:]\d|\d:\d\d")
_MOST_SETTINGS = 20  # rows
_EXAMPLES = {"depth": "(mm) or (in)", "velocity": "(m/s) or (ft/s)", "flow": "(L/s) or (cfs)"}


def read_readings(data: bytes, system: System | None = None) -> list[dict[str, Any]]:
    """Each row as plain data with its `line`. `system` is that of numbers with no stated unit.

    A cell that is not a number becomes null, so that the answer reports its row as left out.

    >>> read_readings(b"Time,Level (mm),Velocity (m/s)\\n08:00,80,0.49\\n08:05,ERR,0.5\\n")[0]
    {'line': 2, 'depth': '80 mm', 'velocity': '0.49 m/s'}
    """
    table = read_table(data, _heading, "depth, with velocity or flow", may_guess=True)
    if len(table.rows) > limits.READINGS:
        detail = f"The file has over {limits.READINGS:,} readings. Give a shorter period."
        raise Problem("too_large", detail, field="readings")
    columns = _columns(table)
    mark = table.decimal_mark(at for at, _ in columns.values())
    footers = footer_rows(table, [at for at, _ in columns.values()])  # totals, means and notes
    skipped = {*footers, *range(_settings_rows(table))}
    if len(skipped) == len(table.rows):
        raise Problem("no_rows", "The file has no readings under its headings.", field="readings")
    read = {
        field: _cells(table, at, heading, mark, system) for field, (at, heading) in columns.items()
    }
    readings, names = enumerate(zip(table.lines, *read.values(), strict=True)), ("line", *read)
    return [dict(zip(names, one, strict=True)) for index, one in readings if index not in skipped]


def _settings_rows(table: Table) -> int:
    """How many rows such as "Resolution,0.1,0.1" a logger has put before its first timestamp."""
    for index, row in enumerate(table.rows[:_MOST_SETTINGS]):
        if _TIMESTAMP.search(row[0]):
            return index
        if not re.fullmatch(r"\D+", row[0]):
            break
    return 0


def _with_unit(table: Table, at: int, heading: Heading) -> Heading:
    """A logger's row of units may be mostly of other things: "TS,RN,Volts,m,m/s"."""
    below = (_VOCABULARY.with_unit(heading.field, row[at]) for row in table.written_header[1:])
    return heading if heading.unit else next((one for one in below if one and one.unit), heading)


def _heading(text: str) -> tuple[int, Heading] | None:
    """The field and unit that a heading states, and a rank: 0 for one of the field's spellings."""
    if heading := _VOCABULARY.read(text):
        return 0, heading
    name, note = split_unit(text)
    key = name_key(name)
    field = next((field for field, words in _WORDS.items() if words.search(key)), None)
    if not field or _OF_SOMETHING_ELSE.search(key):
        return None
    if note:
        return 1, _VOCABULARY.with_unit(field, note) or Heading(field, unknown_unit=note)
    # With no brackets, the last words may be a unit: "level_mm", "Speed m/s".
    tails = (_VOCABULARY.with_unit(field, name[gap.end() :]) for gap in re.finditer("[ _]+", name))
    return 1, next((one for one in tails if one and one.has_unit), Heading(field))


def _columns(table: Table) -> dict[str, tuple[int, Heading]]:
    header = table.header
    known = [(found, at) for at, text in enumerate(header) if (found := _heading(text))]
    columns = {}
    for field in _DIMENSIONS:
        own = [(rank, at, heading) for (rank, heading), at in known if heading.field == field]
        best = [(at, heading) for rank, at, heading in own if rank == min(own)[0]]
        usable = len(best) == 1 and not best[0][1].unknown_unit
        if usable:
            columns[field] = best[0]
        elif best and not (field == "flow" and "velocity" in columns):  # it would only be a check
            raise _unclear(field, [header[at] for at, _ in best], best[0][1].unknown_unit)
    if "depth" not in columns or len(columns) < 2:
        missing = "velocity or flow" if "depth" in columns else "depth"
        detail = f'No column is the {missing}. Head them as "Depth (mm)" and "Velocity (m/s)", say.'
        raise Problem("no_header", detail, field="readings")
    return {field: (at, _with_unit(table, at, one)) for field, (at, one) in columns.items()}


def _unclear(field: str, headings: list[str], unit: str) -> Problem:
    detail = (
        f"{quoted(unit)} in the heading {quoted(headings[0])} is not a unit of {field}. Write one "
        f"such as {_EXAMPLES[field]}."
    )
    if len(headings) > 1:
        names = listed([quoted(heading) for heading in headings[:5]], "and")
        detail = f"{names} could each be the {field}. Head only the one to use {field}."
    return Problem("unclear_column", detail, field="readings")


def _cells(
    table: Table, at: int, heading: Heading, mark: DecimalMark, system: System | None
) -> list[str | None]:
    dimension, name = _DIMENSIONS[heading.field], quoted(table.header[at])
    symbol = heading.unit.symbol if heading.unit else ""

    def read(cell: str, line: int) -> str | None:
        try:
            text = plain_digits(cell, mark)
        except QuantityError as error:
            if isinstance(cell, StoredCell) or ":" in cell:  # an error value, a date or a time
                return None
            detail = f"Line {line}, column {name}: {error}"
            raise Problem("invalid_input", detail, field="readings") from None
        try:
            has_unit = bool(read_quantity(text, dimension, "si").unit)
        except QuantityError:
            return None
        if not (has_unit or symbol or system):
            detail = (
                f"The column {name} has no unit. Add {_EXAMPLES[heading.field]} to its heading, or "
                "set units to us or si."
            )
            raise Problem("unclear_column", detail, field="readings")
        return f"{text} {symbol}" if symbol and not has_unit else text

    known: dict[tuple[type, str], str | None] = {}  # a stored 1.234 is not a typed "1.234"
    cells = []
    for index, (row, line) in enumerate(zip(table.rows, table.lines, strict=True)):
        if (key := (type(row[at]), row[at])) not in known:
            known[key] = read(row[at], line)
        cells.append(None if index in table.overflow else known[key])
    return cells
