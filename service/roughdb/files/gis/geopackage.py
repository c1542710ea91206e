"""GeoPackages, read and edited as the SQLite databases that they are.

GDAL never opens an uploaded one, and its other layers, styles and field types are left as they are.
"""

import re
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any

from roughdb import limits
from roughdb.files.gis.coordinates import CoordinateSystem
from roughdb.files.gis.layer import (
    Layer,
    LayerField,
    LayerOutline,
    cell_maker,
    chosen_layer,
    layer_table,
    unreadable,
)
from roughdb.files.gis.results import ResultField, result_fields
from roughdb.files.tables.cells import check_size, too_large
from roughdb.files.tables.table import Chunk, OutputLayout, Table, Wanted
from roughdb.problems import quoted

_ENVELOPE_BYTES = (0, 32, 48, 48, 64, 0, 0, 0)
_LINES = re.compile("LINE|CURVE|CIRCULAR", re.IGNORECASE)
_STRANGE = "SELECT name FROM sqlite_master WHERE type != 'table' OR rootpage = 0"


def sql_name(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _text(stored: bytes) -> str:
    try:
        return stored.decode()
    except UnicodeDecodeError:
        return stored.decode("cp1252", "replace")


@contextmanager
def opened(data: bytes) -> Iterator[sqlite3.Connection]:
    """A copy in memory, whose schema can call no function that has an effect."""
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as database:
        try:
            # Bytes 18 and 19 may ask for a write-ahead log, which memory cannot have.
            database.deserialize(data if data[18:19] == b"\1" else data[:18] + b"\1\1" + data[20:])
            database.execute("PRAGMA trusted_schema = OFF")
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, limits.UNPACKED_BYTES)
            database.text_factory = _text
            yield database
        except (sqlite3.Error, UnicodeError) as error:
            detail = f"The GeoPackage is damaged, or is another kind of database ({error})."
            raise unreadable(f"{detail} Export the layer again.") from None


def _require_tables(database: sqlite3.Connection, *names: str) -> None:
    """A view, a virtual table or a generated column could compute without end."""
    strange = {str(name).casefold() for (name,) in database.execute(_STRANGE)}
    for name in names:
        is_view = name.casefold() in strange
        if is_view or any(c[6] for c in database.execute(f"PRAGMA table_xinfo({sql_name(name)})")):
            detail = f"{quoted(name)} is computed, and not stored. Export it as a plain layer."
            raise unreadable(detail)


def _columns(database: sqlite3.Connection, name: str) -> list[Any]:
    _require_tables(database, name)
    return database.execute(f"PRAGMA table_info({sql_name(name)})").fetchall()


def _geometry_column(database: sqlite3.Connection, name: str) -> tuple[str, str, CoordinateSystem]:
    """Its name and type, which are empty for a table of attributes alone."""
    if not _columns(database, "gpkg_geometry_columns"):
        return "", "", CoordinateSystem()
    _require_tables(database, "gpkg_spatial_ref_sys")
    query = (
        "SELECT column_name, geometry_type_name, organization, organization_coordsys_id, "
        "definition FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) "
        "WHERE lower(table_name) = lower(?)"
    )
    column, kind, authority, code, wkt = database.execute(query, [name]).fetchone() or [""] * 5
    has_code = str(authority).upper() == "EPSG" and isinstance(code, int) and code > 0
    is_defined = isinstance(wkt, str) and "undefined" not in wkt[:30].lower()
    return (
        str(column),
        str(kind),
        CoordinateSystem(code if has_code else None, wkt if is_defined else ""),
    )


def read(data: bytes, wanted: Wanted) -> Table:
    with opened(data) as database:

        def outline(name: str) -> LayerOutline:
            columns = database.execute("SELECT name FROM pragma_table_info(?)", [name])
            has_lines = _LINES.search(_geometry_column(database, name)[1])
            return LayerOutline([heading for (heading,) in columns], bool(has_lines))

        _require_tables(database, "gpkg_contents")
        query = "SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes')"
        names = [str(name) for (name,) in database.execute(query) if name != "layer_styles"]
        layer, rows = read_layer(database, chosen_layer(names, outline, wanted))
    layer.original = data
    return layer_table(layer, rows, "gpkg")


def read_layer(
    database: sqlite3.Connection, name: str, unnamed_key: str = "fid"
) -> tuple[Layer, list[list[str]]]:
    """Its key is one of its fields, unless it is called `unnamed_key`."""
    geometry, _, crs = _geometry_column(database, name)
    fields = [
        LayerField(column, declared.upper())
        for _, column, declared, _, _, is_key in _columns(database, name)
        if column.casefold() != geometry.casefold() and not (is_key and column == unnamed_key)
    ]
    table = sql_name(name)
    check_size(database.execute(f"SELECT count(*) FROM {table}").fetchone()[0], len(fields))
    selected = ["_rowid_", sql_name(geometry) if geometry else "NULL"]
    selected += [sql_name(each.name) for each in fields]
    layer, rows, cell = Layer(name, fields, crs, [], None), [], cell_maker()
    flags = [at for at, each in enumerate(fields) if each.type == "BOOLEAN"]
    defaults = sum(len(column[4] or "") for column in _columns(database, name))
    for id, blob, *values in database.execute(
        f"SELECT {','.join(selected)} FROM {table} ORDER BY 1"
    ):
        for at in flags:
            values[at] = bool(values[at]) if values[at] in (0, 1) else values[at]
        rows.append(list(map(cell, values)))
        layer.feature_ids.append(id)
        layer.geometries.append(_wkb(blob))
        if defaults * len(rows) > limits.UNPACKED_BYTES:  # stored once, and read in every row
            raise too_large("bytes", limits.UNPACKED_BYTES)
    return layer, rows


def _wkb(blob: Any) -> bytes | None:
    if not isinstance(blob, bytes) or len(blob) < 8 or blob[:2] != b"GP":
        return None
    return blob[8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7] :]


def with_results(layout: OutputLayout, chunks: Iterable[Chunk]) -> bytes:
    layer: Layer = layout.table.source
    return with_fields(layer.original, layer, layout.kept, result_fields(layout, chunks))


def with_fields(data: bytes, layer: Layer, kept: list[int], fields: Sequence[ResultField]) -> bytes:
    """The GeoPackage, with `fields` in place of those of the layer's own that are not kept."""
    table = sql_name(layer.name)
    stale = [each.name for at, each in enumerate(layer.fields) if at not in kept]
    with opened(data) as database:
        database.execute("PRAGMA ignore_check_constraints = ON")
        database.execute("BEGIN")
        # The spatial index's triggers call GDAL's functions, and a user's could alter the rows.
        query = "SELECT name, sql FROM sqlite_master WHERE type = 'trigger'"
        triggers = database.execute(query).fetchall()
        for name, _ in triggers:
            database.execute(f"DROP TRIGGER {sql_name(name)}")
        # A result keeps its old column, which the user's styles may name.
        for name in set(stale) - {each.name for each in fields}:
            database.execute(f"ALTER TABLE {table} DROP COLUMN {sql_name(name)}")
        for name, declared, _ in fields:
            if name not in stale:
                database.execute(f"ALTER TABLE {table} ADD COLUMN {sql_name(name)} {declared}")
        settings = ", ".join(f"{sql_name(each.name)} = ?" for each in fields)
        rows = zip(*(each.values for each in fields), layer.feature_ids, strict=True)
        database.executemany(f"UPDATE {table} SET {settings} WHERE _rowid_ = ?", rows)
        for _, sql in triggers:
            database.execute(sql)
        database.execute("COMMIT")
        return database.serialize()
