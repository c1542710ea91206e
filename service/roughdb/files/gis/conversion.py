"""Writing a layer in another format than its own, by way of a GeoPackage that we make."""

import re
import struct
from collections.abc import Callable, Iterable, Iterator
from pathlib import PurePosixPath
from typing import Any

from roughdb.files.gis import archives, geodatabase, geojson, geopackage
from roughdb.files.gis.gdal import GEOMETRY, workspace
from roughdb.files.gis.geometry import geometry_type
from roughdb.files.gis.layer import Layer, LayerField, value_of
from roughdb.files.gis.results import (
    ResultField,
    distinct_names,
    result_fields,
    short_name,
    short_text,
)
from roughdb.files.tables.headers import name_key
from roughdb.files.tables.table import Chunk, OutputLayout
from roughdb.problems import Problem

_STANDARD_TYPE = re.compile(
    r"BOOLEAN|(TINY|SMALL|MEDIUM)?INT|INTEGER|FLOAT|DOUBLE|REAL|DATE(TIME)?|(TEXT|BLOB)(\(\d{1,7}\))?"
)
_NAMINGS: dict[str, Callable[[str], str]] = {"shp": short_name, "gdb": name_key}
_DRIVERS = {
    "gpkg": "GPKG",
    "geojson": "GeoJSON",
    "shp": "ESRI Shapefile",
    "gdb": geodatabase.DRIVER,
}


def converted(layout: OutputLayout, chunks: Iterable[Chunk], format: str) -> bytes:
    layer = layout.table.source
    if not isinstance(layer, Layer):
        detail = f"The input has no geometry, so it cannot be written as {format}. Use csv or xlsx."
        raise Problem("invalid_input", detail, field="format")
    results = result_fields(layout, chunks, _NAMINGS.get(format, str))
    if format == "shp":
        results = [each._replace(values=list(map(short_text, each.values))) for each in results]
    fields = [*_own_fields(layout, layer), *(LayerField(name, kind) for name, kind, _ in results)]
    name = re.sub(r"\W", "_", layer.name)[:60].strip("_") or "pipes"
    kind = geometry_type(layer.geometries, curves_as_lines=format in _NAMINGS)
    with workspace(f"Writing this layer as {format}") as space:
        empty = space.empty_geopackage(layer.crs.definition)
        source = _filled(empty, fields, _rows(layout, layer, fields, results))
        (folder := space.folder / "answer").mkdir()
        target = folder / f"{name}.{format}"
        space.write(source, target, _DRIVERS[format], name, kind, _options(format, layer, fields))
        if format == "gdb":
            return geodatabase.packed_folder(target, target.name)
        if format == "shp":
            files = sorted(folder.iterdir())
            return archives.packed((PurePosixPath(path.name), path.read_bytes()) for path in files)
        return target.read_bytes()


def _options(format: str, layer: Layer, fields: list[LayerField]) -> dict[str, str]:
    names = [each.name for each in fields]
    if format == "geojson":
        # GeoJSON can name only an EPSG system. Any other must become degrees, or it would be lost.
        needs_degrees = layer.crs.definition and not layer.crs.epsg
        return (
            {"RFC7946": "YES", "COORDINATE_PRECISION": "9"}
            if needs_degrees
            else {"SIGNIFICANT_FIGURES": "17"}
        )
    if format == "shp":
        return {"ENCODING": "UTF-8", "RESIZE": "YES"}
    # The user's own fid or OBJECTID stays a field, since its values may repeat or be null.
    key, geometry = distinct_names(
        ["fid", "geom"] if format == "gpkg" else ["OBJECTID", "SHAPE"], names
    )
    version = geodatabase.version_options(each.type for each in fields) if format == "gdb" else {}
    return {"FID": key, "GEOMETRY_NAME": geometry, **version}


def _own_fields(layout: OutputLayout, layer: Layer) -> Iterator[LayerField]:
    names = distinct_names([layer.fields[at].name for at in layout.kept], ["OGC_FID", GEOMETRY])
    for at, name in zip(layout.kept, names, strict=True):
        if not _STANDARD_TYPE.fullmatch(declared := layer.fields[at].type):
            declared = geojson.type_of([row[at] for row in layout.table.rows])
        yield LayerField(name.replace("\0", ""), declared)


def _rows(
    layout: OutputLayout, layer: Layer, fields: list[LayerField], results: list[ResultField]
) -> Iterator[tuple[Any, ...]]:
    def values(at: int, declared: str) -> Iterator[Any]:
        for row in layout.table.rows:
            value = value_of(cell := row[at])
            if value is not None and declared.startswith("TEXT"):
                yield str(cell)
            elif declared.startswith("BLOB") and re.fullmatch("([0-9a-f]{2})+", cell):
                yield bytes.fromhex(cell)
            else:
                yield float(value) if isinstance(value, int) and declared == "REAL" else value

    own = map(values, layout.kept, (each.type for each in fields))
    return zip(layer.geometries, *own, *(each.values for each in results), strict=True)


def _filled(empty: bytes, fields: list[LayerField], rows: Iterable[tuple[Any, ...]]) -> bytes:
    with geopackage.opened(empty) as database:
        (system,) = database.execute("SELECT srs_id FROM gpkg_geometry_columns").fetchone()
        header = b"GP\0\1" + struct.pack("<i", system)
        database.execute("BEGIN")
        names = [geopackage.sql_name(each.name) for each in fields]
        for name, each in zip(names, fields, strict=True):
            database.execute(f"ALTER TABLE layer ADD COLUMN {name} {each.type}")
        database.executemany(
            f"INSERT INTO layer ({GEOMETRY}, {', '.join(names)}) VALUES (?{', ?' * len(names)})",
            ((wkb and header + wkb, *values) for wkb, *values in rows),
        )
        database.execute("COMMIT")
        return database.serialize()
