"""A JSON array of objects as a table format."""

import re
from codecs import BOM_UTF8
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

import msgspec

from roughdb import limits
from roughdb.files.tables.cells import StoredCell, Value, check_size, too_large
from roughdb.files.tables.table import Chunk, OutputLayout, Table, TableFormat, Wanted, Written
from roughdb.problems import Problem

_JSON_START = re.compile(rb'(\xef\xbb\xbf)?\s*(\[\s*[{\]]|\{\s*["}])')
_BARE = re.compile(r"[\d.e+-]+")  # with no unit to lose


def looks_like_json(data: bytes) -> bool:
    return bool(_JSON_START.match(data))


def check_json_size(data: bytes) -> None:
    """Refuse, before decoding it, JSON that would fill the memory."""
    if data.count(b"{") + data.count(b"[") > 4 * limits.BATCH_ROWS:
        raise too_large("rows", limits.BATCH_ROWS)
    check_size(cells=data.count(b","))


def _read(data: bytes, wanted: Wanted) -> Table:
    check_json_size(data)
    try:
        source = msgspec.json.decode(data.removeprefix(BOM_UTF8))
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise Problem("invalid_json", f"The file is not JSON in UTF-8 ({error}).") from None
    return table_of(source)


def table_of(source: Any) -> Table:
    """The rows of an array, or of an earlier answer that is sent again."""
    items = source.get("items") if isinstance(source, Mapping) else source
    if not isinstance(items, list | tuple):
        raise Problem("invalid_input", "Send a JSON array, with an object for each row.")
    check_size(rows=len(items))
    objects = [item if isinstance(item, Mapping) else {} for item in items]
    keys = list(dict.fromkeys(key for item in objects for key in item))
    check_size(len(items), len(keys))
    rows = [[_cell(item.get(key)) for key in keys] for item in objects]
    lines = list(range(1, len(rows) + 1))
    return Table(list(map(str, keys)), 0, rows, lines, separator=",", format="json", source=items)


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return StoredCell.of(str(value).lower(), "boolean", value)
    if isinstance(value, int | float) and abs(value) <= limits.LARGEST_NUMBER:
        return StoredCell.of(str(value), "number", value)
    if isinstance(value, list | tuple | dict):
        return msgspec.json.encode(value).decode()
    return str(value)


def _write(layout: OutputLayout, chunks: Iterable[Chunk]) -> Written:
    repeated = sum(map(len, layout.header)) * len(layout.table.rows)
    if layout.table.format != "json" and repeated > limits.UNPACKED_BYTES:
        detail = "JSON would repeat these long headings in too many rows. Ask for CSV."
        raise Problem("too_large", detail, status=413)
    main, *below = layout.header_rows
    keys = _distinct([main[place] or layout.header[place] for place in range(len(layout.kept))])
    all_keys = keys + layout.result_headings
    units = [dict(zip(all_keys, map(_json_value, row), strict=True)) for row in below]
    groups = filter(None, chain([units], (_items(layout, keys, chunk) for chunk in chunks)))
    parts = [msgspec.json.encode(group)[1:-1] for group in groups]
    items = msgspec.Raw(b"[" + b",".join(parts) + b"]")
    return Written(msgspec.json.encode({"items": items, **layout.envelope}), "application/json")


def _items(layout: OutputLayout, keys: list[str], chunk: Chunk) -> list[dict[str, Any]]:
    table, items = layout.table, []
    dropped = set(table.header) - set(keys)
    for index, results in zip(chunk.rows, zip(*chunk.results, strict=True), strict=True):
        if layout.table.format != "json":
            cells = (_json_value(table.rows[index][at]) for at in layout.kept)
            item = dict(zip(keys, cells, strict=True))
        elif isinstance(sent := table.source[index], Mapping):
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


FORMATS = [TableFormat("json", looks_like_json, _read, _write, generality=1)]
