"""A JSON array of objects as a table."""

import re
from codecs import BOM_UTF8
from collections.abc import Mapping
from typing import Any

import msgspec

from roughdb import limits
from roughdb.files.tables.cells import StoredCell, check_size, too_large
from roughdb.files.tables.table import Table
from roughdb.problems import Problem

_JSON_START = re.compile(rb'(\xef\xbb\xbf)?\s*(\[\s*[{\]]|\{\s*["}])')


def looks_like_json(data: bytes) -> bool:
    return bool(_JSON_START.match(data))


def check_json_size(data: bytes) -> None:
    """Refuse, before decoding it, JSON that would fill the memory."""
    if data.count(b"{") + data.count(b"[") > 4 * limits.BATCH_ROWS:
        raise too_large("rows", limits.BATCH_ROWS)
    check_size(cells=data.count(b","))


def decode_json(data: bytes) -> Any:
    check_json_size(data)
    try:
        return msgspec.json.decode(data.removeprefix(BOM_UTF8))
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise Problem("invalid_json", f"The file is not JSON in UTF-8 ({error}).") from None


def json_items(source: Any) -> list[Any]:
    """The rows of an array, or of an earlier answer that is sent again."""
    items = source.get("items") if isinstance(source, Mapping) else source
    if not isinstance(items, list | tuple):
        raise Problem("invalid_input", "Send a JSON array, with an object for each row.")
    check_size(rows=len(items))
    return list(items)


def table_of(items: list[Any]) -> Table:
    objects = [item if isinstance(item, Mapping) else {} for item in items]
    keys = list(dict.fromkeys(key for item in objects for key in item))
    check_size(len(items), len(keys))
    rows = [[_cell(item.get(key)) for key in keys] for item in objects]
    lines = list(range(1, len(rows) + 1))
    return Table(list(map(str, keys)), 0, rows, lines, separator=",")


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
