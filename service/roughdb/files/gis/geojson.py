"""GeoJSON. An answer repeats the text of every value, and GDAL is not asked to follow its links."""

import json
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import msgspec

from roughdb.files.encodings import decode
from roughdb.files.gis import geopackage
from roughdb.files.gis.coordinates import DEGREES, WEB_MERCATOR, CoordinateSystem
from roughdb.files.gis.gdal import workspace
from roughdb.files.gis.geometry import wkb_of
from roughdb.files.gis.layer import (
    Layer,
    LayerField,
    LayerOutline,
    cell_maker,
    chosen_layer,
    layer_table,
    unreadable,
)
from roughdb.files.tables.cells import StoredCell, check_size
from roughdb.files.tables.table import Chunk, OutputLayout, Table, Wanted
from roughdb.problems import Problem

_Members = dict[str, msgspec.Raw]
_members = msgspec.json.Decoder(_Members | None).decode
_encode = msgspec.json.Encoder().encode
_EPSG = re.compile(rb"(?:EPSG|ESRI)[:/]+(?:[\d.]+[:/])?(\d{1,6})\"", re.IGNORECASE)
_KNOWN = {4326: DEGREES, 3857: WEB_MERCATOR, 900913: WEB_MERCATOR, 102100: WEB_MERCATOR}
_LARGEST_MEDIUMINT, _LARGEST_INTEGER = 2**31, 2**63


def _collection(data: bytes) -> _Members:
    with suppress(msgspec.DecodeError, UnicodeError):
        if data.isascii() or data.decode():
            return _members(data) or {}
    # Python reads what strict JSON does not: NaN, and a line break within a text.
    return _members(_encode(json.loads(decode(data).text, strict=False))) or {}


def read(data: bytes, wanted: Wanted) -> Table:
    try:
        collection = _collection(data)
        features = msgspec.json.decode(collection.get("features", b"0"), type=list[msgspec.Raw])
        check_size(rows=len(features))
        name = msgspec.json.decode(collection.get("name", b"null"))
        name = name if isinstance(name, str) else ""
        chosen_layer(
            [name],
            lambda _: LayerOutline((), True),
            wanted if name else wanted._replace(sheet=None),
        )
        layer = Layer(name, [], _crs(collection), [], (collection, features))
        return layer_table(layer, _read_features(features, layer), "geojson")
    except (ValueError, RecursionError, TypeError, msgspec.DecodeError) as error:
        detail = f"The file is not a GeoJSON FeatureCollection ({str(error)[:200]})."
        raise unreadable(f"{detail} Export the layer again.") from None


def _read_features(features: list[msgspec.Raw], layer: Layer) -> list[list[str]]:
    names: dict[str, None] = {}
    order: list[str] = []
    rows, cell = [], cell_maker()
    for number, text in enumerate(features, 1):
        feature = msgspec.json.decode(text)
        if not isinstance(feature, dict) or not isinstance(feature.get("properties") or {}, dict):
            raise ValueError(f"feature {number} is not an object with properties")
        if "attributes" in feature and "properties" not in feature:
            raise unreadable("This is Esri's own JSON. Export it as GeoJSON: f=geojson in a query.")
        properties = feature.get("properties") or {}
        values = properties.values()
        if list(properties) != order:
            names |= dict.fromkeys(properties)
            check_size(len(features), len(order := list(names)))
            values = list(map(properties.get, order))
        try:
            rows.append(list(map(cell, values)))
        except TypeError:
            rows.append(
                [_encode(v).decode() if isinstance(v, list | dict) else cell(v) for v in values]
            )
        layer.geometries.append(wkb_of(feature.get("geometry")))
    for row in rows:
        row += [""] * (len(order) - len(row))
    layer.fields = [LayerField(name, "") for name in order]
    return rows


def type_of(cells: Sequence[str]) -> str:
    """The type of field that a property's values need."""
    filled = [cell for cell in cells if cell]
    numbers: list[Any] = [cell.number for cell in filled if isinstance(cell, StoredCell)]
    types = set(map(type, numbers))
    if not numbers or len(numbers) < len(filled):
        return "TEXT"
    if types == {int}:
        largest = max(map(abs, numbers))
        if largest >= _LARGEST_INTEGER:
            return "TEXT"
        return "MEDIUMINT" if largest < _LARGEST_MEDIUMINT else "INTEGER"
    return "BOOLEAN" if types == {bool} else "REAL"


def _crs(collection: _Members) -> CoordinateSystem:
    stated = bytes(collection.get("crs", b"null"))[:1000]
    if stated == b"null" or b"CRS84" in stated:
        return DEGREES
    if not (found := _EPSG.search(stated)):
        return CoordinateSystem()
    if (code := int(found[1])) in _KNOWN:
        return _KNOWN[code]
    with suppress(Problem), workspace("Looking up a coordinate system") as space:
        empty = space.empty_geopackage(f"EPSG:{code}")
        with geopackage.opened(empty) as database:
            return geopackage.read_layer(database, "layer")[0].crs
    return CoordinateSystem(code)


def with_results(layout: OutputLayout, chunks: Iterable[Chunk]) -> bytes:
    collection, features = layout.table.source.original
    stale = [name for at, name in enumerate(layout.table.header) if at not in layout.kept]
    written = bytearray(b"[")
    for chunk in chunks:
        for row, results in zip(chunk.rows, zip(*chunk.results, strict=True), strict=True):
            feature: dict[str, Any] = _members(features[row]) or {}
            properties: dict[str, Any] = _members(feature.get("properties", b"null")) or {}
            for name in stale:
                properties.pop(name, None)
            properties.update(zip(layout.result_headings, results, strict=True))
            written += b",\n" if row else b"\n"
            written += _encode(feature | {"properties": properties})
    written += b"\n]"
    return _encode(collection | {"features": msgspec.Raw(written)})
