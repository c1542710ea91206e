"""Zipped file geodatabases. An answer is the same geodatabase, with the one layer written anew."""

import re
from collections.abc import Iterable
from dataclasses import replace
from html import unescape
from pathlib import Path, PurePosixPath

from roughdb.files.gis import archives, geopackage
from roughdb.files.gis.gdal import Workspace, workspace
from roughdb.files.gis.geometry import geometry_type
from roughdb.files.gis.layer import Layer, chosen_layer, layer_table, unreadable
from roughdb.files.gis.results import result_fields
from roughdb.files.tables.headers import name_key
from roughdb.files.tables.table import Chunk, OutputLayout, Table, Wanted

DRIVER = "OpenFileGDB"
_CATALOGUE = "a00000001.gdbtable"
# Nothing else is unpacked, so that GDAL can find no file of another format in the folder.
_OWN_FILE = re.compile(
    r"gdb|timestamps|a[0-9a-f]{8}\.(gdbtabl[ex]|gdbindexes|spx|freelist|horizon|\w{1,64}\.atx)",
    re.IGNORECASE | re.ASCII,
)
# Coordinates are stored as whole numbers on this grid. On another, they would move.
_GRID = ("XOrigin", "YOrigin", "XYScale", "ZOrigin", "ZScale", "MOrigin", "MScale")
_TOLERANCES = ("XYTolerance", "ZTolerance", "MTolerance")
_NEWER_TYPES = {"INTEGER", "DATE"}  # which older versions of ArcGIS cannot open


def _extracted(space: Workspace, data: bytes) -> tuple[Path, str]:
    """The folder, and the name that it had in the ZIP."""
    members = archives.unpacked(data)
    folders = [path.parent for path in members if path.name.lower() == _CATALOGUE]
    if len(folders) != 1:
        raise unreadable(f"The ZIP holds {len(folders)} whole geodatabases. Zip one .gdb folder.")
    (folder := space.folder / "layers.gdb").mkdir()
    for path, content in members.items():
        if path.parent == folders[0] and _OWN_FILE.fullmatch(path.name):
            (folder / path.name).write_bytes(content)
    return folder, folders[0].name or folder.name


def _tag(xml: str, name: str) -> str:
    found = re.search(rf"<{name}\b[^<>]*>([^<]*)<", xml)
    return unescape(found[1]) if found else ""


def _definition(space: Workspace, folder: Path, name: str) -> str:
    return "".join(space.texts(folder, sql=f"GetLayerDefinition {name}"))


def _field_tags(definition: str, tag: str) -> dict[str, str]:
    fields = [xml.partition("</GPFieldInfoEx>")[0] for xml in definition.split("<GPFieldInfoEx ")]
    return {_tag(xml, "Name"): _tag(xml, tag) for xml in fields[1:]}


def _described(data: bytes, definition: str) -> bytes:
    """The GeoPackage, with the fields' aliases and domains where GDAL looks for them."""
    aliases, domains = _field_tags(definition, "AliasName"), _field_tags(definition, "DomainName")
    with geopackage.opened(data) as database:
        database.execute("DROP TABLE IF EXISTS gpkg_data_columns")
        columns = "table_name, column_name, name, constraint_name"
        database.execute(
            f"CREATE TABLE gpkg_data_columns ({columns}, title, description, mime_type)"
        )
        database.executemany(
            f"INSERT INTO gpkg_data_columns ({columns}) VALUES ('layer', ?, ?, ?)",
            [(name, alias or None, domains[name] or None) for name, alias in aliases.items()],
        )
        return database.serialize()


def _domains(space: Workspace, folder: Path, name: str) -> dict[str, dict[str, str]]:
    """What the codes of each field mean, where the geodatabase says."""
    named = _field_tags(_definition(space, folder, name), "DomainName")
    if not any(named.values()):
        return {}
    items = space.texts(folder, layer="GDB_Items", columns=["Definition"], LIST_ALL_TABLES="YES")
    domains = {
        _tag(xml, "DomainName"): {
            _tag(each, "Code"): _tag(each, "Name") for each in re.split(r"<CodedValue\b", xml)[1:]
        }
        for xml in items
        if "CodedValueDomain" in xml[:200]
    }
    return {field: domains[domain] for field, domain in named.items() if domain in domains}


def read(data: bytes, wanted: Wanted) -> Table:
    with workspace("Reading a geodatabase") as space:
        folder, _ = _extracted(space, data)
        name = chosen_layer(space.layers(folder), lambda name: space.outline(folder, name), wanted)
        layer, rows, copy = space.read(folder, name, name)
        layer.domains = _domains(space, folder, name)
    layer.original = data, copy
    return layer_table(layer, rows, "gdb")


def version_options(types: Iterable[str]) -> dict[str, str]:
    is_newer = _NEWER_TYPES.intersection(types)
    return {"TARGET_ARCGIS_VERSION": "ARCGIS_PRO_3_2_OR_LATER"} if is_newer else {}


def with_results(layout: OutputLayout, chunks: Iterable[Chunk]) -> bytes:
    layer: Layer = layout.table.source
    data, copy = layer.original
    fields = result_fields(layout, chunks, name_key)
    edited = geopackage.with_fields(copy, replace(layer, name="layer"), layout.kept, fields)
    with workspace("Writing a geodatabase") as space:
        folder, folder_name = _extracted(space, data)
        xml = _definition(space, folder, layer.name)
        options = {name: _tag(xml, name) for name in (*_GRID, *_TOLERANCES)} | {
            "FID": layer.fields[0].name,
            "GEOMETRY_NAME": _tag(xml, "ShapeFieldName"),
            "LAYER_ALIAS": _tag(xml.rpartition("</GPFieldInfoExs>")[2], "AliasName"),
            "FEATURE_DATASET": _tag(xml, "CatalogPath").rpartition("\\")[0].strip("\\"),
        }
        options = {name: value for name, value in options.items() if value}
        options |= version_options(each.type for each in layer.fields[1:])
        kind = geometry_type(layer.geometries, curves_as_lines=True)
        is_table = "DETableInfo" in xml[:200]
        space.write(
            _described(edited, xml),
            folder,
            DRIVER,
            layer.name,
            None if is_table else kind,
            options,
            keep_ids=True,
        )
        return packed_folder(folder, folder_name)


def packed_folder(folder: Path, name: str) -> bytes:
    files = sorted(path for path in folder.iterdir() if path.is_file() and path.suffix != ".lock")
    return archives.packed((PurePosixPath(name, path.name), path.read_bytes()) for path in files)
