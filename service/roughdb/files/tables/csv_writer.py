"""Writing CSV in which a spreadsheet finds numbers and text, but never a formula."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby, zip_longest
from types import NoneType

import msgspec

from roughdb.files.tables.cells import Value

LINE_END = "\r\n"
_NOT_TEXT = {float, int, bool, NoneType}
_FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r]")
_SIGNED_NUMBER = re.compile(r" *[+-][.,]?\d[\d.,]*(?:[eE][+-]?\d+)? ?%? *", re.ASCII)


def reads_as_formula(text: str) -> bool:
    return bool(_FORMULA_START.match(text)) and not _SIGNED_NUMBER.fullmatch(text)


def unescaped(cell: str) -> str:
    """A cell without the apostrophe that this module put before it."""
    return cell[1:] if cell.startswith("'") and reads_as_formula(cell[1:]) else cell


def csv_text(header: Sequence[str], rows: Iterable[Sequence[Value]]) -> str:
    """
    >>> csv_text(["id", "level"], [["=A1", -0.5], ["a,b", None]])
    'id,level\\r\\n\\'=A1,-0.5\\r\\n"a,b",\\r\\n'
    """
    lines = [csv_line(header), *csv_lines(list(zip_longest(*rows)))]
    return LINE_END.join(lines) + LINE_END


def csv_line(row: Sequence[Value], separator: str = ",") -> str:
    return separator.join(_field(value, separator, ".") for value in row)


def csv_lines(
    columns: Sequence[Sequence[Value]], separator: str = ",", decimal_mark: str = "."
) -> list[str]:
    """A line for each row. Working by columns is several times faster than the csv module."""
    fields: list[Sequence[str]] = []
    for are_numbers, neighbours in groupby(columns, _holds_no_text):
        if are_numbers and separator != decimal_mark:
            fields.append(_joined_numbers(list(neighbours), separator, decimal_mark))
        else:
            fields += (_fields(column, separator, decimal_mark) for column in neighbours)
    return list(map(separator.join, zip(*fields, strict=True)))


def _holds_no_text(column: Sequence[Value]) -> bool:
    return bool(column) and not isinstance(column[0], str) and set(map(type, column)) <= _NOT_TEXT


def _joined_numbers(columns: list[Sequence[Value]], separator: str, decimal_mark: str) -> list[str]:
    """Each row's part of a line. A JSON encoder is the fastest way to print floats exactly."""
    rows = msgspec.json.encode(list(zip(*columns, strict=True)))[2:-2].decode().replace("null", "")
    return rows.replace(",", separator).replace(".", decimal_mark).split(f"]{separator}[")


def _fields(column: Sequence[Value], separator: str, decimal_mark: str) -> Sequence[str]:
    if set(map(type, column)) <= {str, NoneType}:
        distinct = set(column)
        if None not in distinct and _all_plain(distinct, separator):  # type: ignore[arg-type]
            return column  # type: ignore[return-value]
        written = {text: _field(text, separator, decimal_mark) for text in distinct}
        return list(map(written.__getitem__, column))
    return [_field(value, separator, decimal_mark) for value in column]


def _all_plain(texts: Iterable[str], separator: str) -> bool:
    joined = "\0" + "\0".join(texts)
    return not _needs_quotes(joined, separator) and not re.search(r"\0[\s=+\-@]", joined)


def _needs_quotes(text: str, separator: str) -> bool:
    # A semicolon or tab is quoted in any file: a spreadsheet may be set to split at it.
    return any(special in text for special in (separator, '"', "\n", "\r", ";", "\t"))


def _field(value: Value, separator: str, decimal_mark: str) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        text = f"'{value}" if reads_as_formula(value) else value
    else:
        text = msgspec.json.encode(value).decode().replace(".", decimal_mark)
    return '"' + text.replace('"', '""') + '"' if _needs_quotes(text, separator) else text
