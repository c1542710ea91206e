"""Writing a workbook of one sheet. Text is stored as text, so it never becomes a formula."""

import io
import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

import xlsxwriter

from roughdb.files.tables.cells import StoredCell, Value
from roughdb.problems import Problem

LONGEST_TEXT = 32_767
# Not 007 or 1.10, which may be names; and not 1.234, which may be thousands.
_SURELY_A_NUMBER = re.compile(
    r"-?(?![1-9]\d{0,2}\.\d{3}$)(0|[1-9]\d{0,8})(\.\d{0,5}[1-9])?", re.ASCII
)


def too_long(line: int) -> Problem:
    return Problem(
        "too_large",
        f"Row {line} has a cell of more than {LONGEST_TEXT:,} characters, "
        "which a workbook cannot hold. Ask for CSV.",
    )


def typed_as_stored(cell: Value) -> Value:
    """A CSV cell as a number, where that loses nothing."""
    return float(cell) if isinstance(cell, str) and _SURELY_A_NUMBER.fullmatch(cell) else cell


def xlsx_bytes(rows: Iterable[Sequence[Value]], header_row: int = 0, name: str = "") -> bytes:
    """`rows` includes the header, which is set in bold and stays in view."""
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet(re.sub(r"[\[\]:*?/\\\0-\x1f]", " ", name)[:31].strip("' "))
        bold = workbook.add_format({"bold": True})
        style_of = cache(lambda code: workbook.add_format({"num_format": code}) if code else None)
        sheet.freeze_panes(header_row + 1, 0)
        for line, row in enumerate(rows):
            for column, value in enumerate(row):
                if isinstance(value, StoredCell) and value.storage in ("number", "date"):
                    sheet.write_number(line, column, value.number, style_of(value.number_format))
                elif line == header_row:
                    sheet.set_column(column, column, min(max(len(str(value)) + 2, 10), 40))
                    _write(sheet, line, column, value, bold)
                elif value is not None:
                    _write(sheet, line, column, value)
    return packed.getvalue()


def _write(sheet: Any, line: int, column: int, value: Value, style: Any = None) -> None:
    if isinstance(value, StoredCell) and value.storage == "boolean":
        value = bool(value.number)
    if not isinstance(value, str):
        sheet.write(line, column, value, style)
    elif len(value) > LONGEST_TEXT:
        raise too_long(line + 1)
    elif value.startswith("<r>") and value.endswith("</r>"):
        # XlsxWriter would take this for its own markup, and write it unescaped.
        sheet.write_rich_string(line, column, value[0], value[1], value[2:])
    elif value:
        sheet.write_string(line, column, str(value), style)
