"""GIS layers as table formats, known by their content. Their code is loaded only when needed."""

import re
from collections.abc import Callable, Iterable
from importlib import import_module

from roughdb.files.tables.table import Chunk, OutputLayout, Table, TableFormat, Wanted, Written
from roughdb.files.tables.xlsx_format import ZIP_FILE

SUFFIXES = {"gpkg": ".gpkg", "geojson": ".geojson", "shp": ".shp.zip", "gdb": ".gdb.zip"}
SHAPES_START = b"\0\0\x27\x0a"
_OBJECT_START = re.compile(rb"(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0]*\{")
_FEATURES = re.compile(rb'"features"\s*:\s*\[')
_COLLECTION = re.compile(rb'"type"\s*:\s*"FeatureCollection"')
_HEAD_BYTES = 200  # enough to tell what a damaged file was meant to be


def _is_geojson(data: bytes) -> bool:
    if not _OBJECT_START.match(data):  # but one with a comment above it is not read as CSV
        return bool(_COLLECTION.search(data[:_HEAD_BYTES]))
    return bool(_FEATURES.search(data.replace(b"\0", b"") if b"\0" in data[:8] else data))


def _zips(data: bytes, suffix: str) -> bool:
    if not data.startswith(ZIP_FILE):
        return False
    import io
    import zipfile

    try:
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return suffix.encode() in data[:_HEAD_BYTES].lower()
    return any(name.lower().endswith(suffix) for name in names)


def _format(
    name: str, module: str, media_type: str, recognises: Callable[[bytes], bool]
) -> TableFormat:
    def read(data: bytes, wanted: Wanted) -> Table:
        table: Table = import_module(f"roughdb.files.gis.{module}").read(data, wanted)
        return table

    def write(layout: OutputLayout, chunks: Iterable[Chunk]) -> Written:
        if layout.table.format == name:
            content = import_module(f"roughdb.files.gis.{module}").with_results(layout, chunks)
        else:
            content = import_module("roughdb.files.gis.conversion").converted(layout, chunks, name)
        return Written(content, media_type)

    return TableFormat(name, recognises, read, write)


FORMATS = [
    _format(
        "gpkg",
        "geopackage",
        "application/geopackage+sqlite3",
        lambda data: data.startswith(b"SQLite format 3\0"),
    ),
    _format("geojson", "geojson", "application/geo+json", _is_geojson),
    _format("gdb", "geodatabase", "application/zip", lambda data: _zips(data, ".gdbtable")),
    _format(
        "shp",
        "shapefile",
        "application/zip",
        lambda data: data.startswith(SHAPES_START) or _zips(data, ".shp"),
    ),
]
