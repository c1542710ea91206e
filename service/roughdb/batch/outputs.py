"""Writing the answer: the input's columns as they were, and the results beside them."""

import codecs
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import msgspec

from roughdb import limits
from roughdb.batch.rows import Columns
from roughdb.files.encodings import Encoding
from roughdb.files.tables.cells import StoredCell, Value
from roughdb.files.tables.csv_writer import LINE_END, csv_line, csv_lines
from roughdb.files.tables.table import Table
from roughdb.problems import Problem

Format = Literal["json", "csv", "xlsx"]
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_BARE = re.compile(r"[\d.e+-]+")  # with no unit to lose


class Chunk(NamedTuple):
    """The results of some consecutive rows."""

    rows: range
    results: Columns


@dataclass
class OutputLayout:
    table: Table
    kept: list[int]  # the input's columns, but for old results
    result_headings: list[str]
    decimal_mark: str
    encoding: Encoding
    items: list[Any] | None  # the input, if it was JSON
    envelope: Mapping[str, Any]  # what a JSON answer holds besides its items

    @property
    def header(self) -> list[str]:
        return [*(self.table.header[at] for at in self.kept), *self.result_headings]

    def columns(self, stretch: Chunk) -> list[Sequence[Value]]:
        given = list(zip(*self.table.rows[stretch.rows.start : stretch.rows.stop], strict=True))
        return [*(given[at] for at in self.kept), *stretch.results]

    def rows(self, stretch: Chunk) -> Iterator[tuple[int, tuple[Value, ...]]]:
        return zip(stretch.rows, zip(*self.columns(stretch), strict=True), strict=True)


class Written(NamedTuple):
    content: bytes
    media_type: str


def _write_csv(layout: OutputLayout, stretches: Iterable[Chunk]) -> Written:
    table, encoding = layout.table, layout.encoding
    separator = table.separator or ","

    def encoded(lines: list[str]) -> bytes:
        return LINE_END.join([*lines, ""]).encode(encoding.name, _NEAREST_ASCII)

    top = [csv_line(row, separator) for row in (*table.titles, layout.header)]
    parts = [encoding.mark, encoded(top)]
    for stretch in stretches:
        lines = csv_lines(layout.columns(stretch), separator, layout.decimal_mark)
        for at, index in enumerate(stretch.rows):
            if index in table.overflow:
                lines[at] += separator + csv_line(table.overflow[index], separator)
            if index in table.blanks_before:
                lines[at] = LINE_END * table.blanks_before[index] + lines[at]
        parts.append(encoded(lines))
    return Written(b"".join(parts), f"text/csv; charset={_charset(encoding)}")


def _charset(encoding: Encoding) -> str:
    if encoding.name.startswith(("utf-16", "utf-32")):
        return encoding.name[:6] if encoding.mark else encoding.name[:6] + encoding.name[-2:]
    return encoding.name.replace("cp125", "windows-125").replace("latin-1", "iso-8859-1")


def _nearest_ascii(error: UnicodeError) -> tuple[str, int]:
    """Our own messages may use a sign that the file's code page lacks."""
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    plain = unicodedata.normalize("NFKD", sign).replace("⁄", "/").replace("−", "-")
    spaced = f" {plain}" if "/" in plain else plain
    return spaced.encode("ascii", "ignore").decode() or "?", error.start + 1


_NEAREST_ASCII = "roughdb.nearest_ascii"
codecs.register_error(_NEAREST_ASCII, _nearest_ascii)


def _write_xlsx(layout: OutputLayout, stretches: Iterable[Chunk]) -> Written:
    from roughdb.files.tables.xlsx_writer import typed_as_stored, xlsx_bytes

    table, width = layout.table, len(layout.kept)
    was_text = table.separator is not None and layout.items is None

    def rows() -> Iterator[Sequence[Value]]:
        yield from (*table.titles, layout.header)
        for stretch in stretches:
            for index, row in layout.rows(stretch):
                yield from [()] * table.blanks_before.get(index, 0)
                given = map(typed_as_stored, row[:width]) if was_text else row[:width]
                yield (*given, *row[width:], *table.overflow.get(index, ()))

    return Written(xlsx_bytes(rows(), len(table.titles), table.sheet), XLSX)


def _write_json(layout: OutputLayout, stretches: Iterable[Chunk]) -> Written:
    repeated = sum(map(len, layout.header)) * len(layout.table.rows)
    if layout.items is None and repeated > limits.UNPACKED_BYTES:
        detail = "JSON would repeat these long headings in too many rows. Ask for CSV."
        raise Problem("too_large", detail, status=413)
    parts = [msgspec.json.encode(_items(layout, stretch))[1:-1] for stretch in stretches]
    items = msgspec.Raw(b"[" + b",".join(parts) + b"]")
    return Written(msgspec.json.encode({"items": items, **layout.envelope}), "application/json")


def _items(layout: OutputLayout, stretch: Chunk) -> list[dict[str, Any]]:
    table, items = layout.table, []
    keys = _distinct([table.header[at] for at in layout.kept])
    dropped = set(table.header) - set(keys)
    for index, results in zip(stretch.rows, zip(*stretch.results, strict=True), strict=True):
        if layout.items is None:
            cells = (_json_value(table.rows[index][at]) for at in layout.kept)
            item = dict(zip(keys, cells, strict=True))
        elif isinstance(sent := layout.items[index], Mapping):
            item = {key: value for key, value in sent.items() if key not in dropped}
        else:
            item = {"item": sent}
        item.update(zip(layout.result_headings, results, strict=True))
        items.append(item)
    return items


def _distinct(headings: list[str]) -> list[str]:
    """Keys for columns, of which two may have the same heading, or none."""
    return [
        str(heading) if heading not in headings[:at] else f"{heading} ({at + 1})"
        for at, heading in enumerate(headings)
    ]


def _json_value(cell: str) -> Value:
    if isinstance(cell, StoredCell) and cell.storage == "number" and _BARE.fullmatch(cell):
        return cell.number
    return str(cell) or None


WRITERS: dict[Format, Callable[[OutputLayout, Iterable[Chunk]], Written]] = {
    "csv": _write_csv,
    "xlsx": _write_xlsx,
    "json": _write_json,
}
