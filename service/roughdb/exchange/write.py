"""Writing a catalogue in the seed format, as a Frictionless data package."""

import io
import json
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from roughdb import __version__
from roughdb.catalogue.links import links_of
from roughdb.catalogue.records import Part
from roughdb.catalogue.snapshot import Catalogue
from roughdb.exchange.bundle import DESCRIPTOR
from roughdb.exchange.columns import LIST_SEPARATOR, MODELS, OWNERS, columns, guarded, unit_columns
from roughdb.files.tables.cells import Value
from roughdb.files.tables.csv_writer import csv_text
from roughdb.problems import Problem
from roughdb.schema.fields import field_facts
from roughdb.units.definitions import Dimension, Unit, unit_named

Row = dict[str, Value]

_UNITS: dict[Dimension, list[str]] = {"length": ["in", "mm", "ft", "m"], "area": ["ft2", "m2"]}
_TYPES = {bool: "boolean", int: "integer", float: "number"}


def export_files(catalogue: Catalogue) -> dict[str, bytes]:
    """A CSV file a collection, and the descriptor. The same data always gives the same CSV."""
    tables = {
        name: [_row(record) for record in records.values()]
        for name, records in catalogue.records.items()
    }
    for name, collection in OWNERS.items():
        tables[name] = [
            {part.owner_column: id, **_row(part)}
            for id, record in catalogue.records[collection].items()
            for part in getattr(record, name)
        ]
    files = {}
    for name, rows in tables.items():
        header = columns(MODELS[name])
        cells = [[row.get(column) for column in header] for row in rows]
        files[f"{name}.csv"] = csv_text(header, cells).encode()
    descriptor = {
        "name": "roughdb-catalogue",
        "title": "Hydraulic roughness coefficients, with their sources",
        "profile": "tabular-data-package",
        "roughdb": {
            "version": __version__,
            "revision": catalogue.revision,
            "digest": catalogue.digest,
        },
        "resources": [_resource(name, rows) for name, rows in tables.items()],
    }
    return {**files, DESCRIPTOR: f"{json.dumps(descriptor, indent=2)}\n".encode()}


def zipped(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # with no date, so that the bytes repeat
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def write_folder(files: Mapping[str, bytes], folder: Path) -> None:
    """An earlier export there is replaced; any other file is never overwritten."""
    descriptor = folder / DESCRIPTOR
    is_export = descriptor.is_file() and b'"roughdb"' in descriptor.read_bytes()
    if not is_export and (taken := [name for name in files if (folder / name).exists()]):
        raise Problem(
            "already_exists",
            f"{folder} holds a {taken[0]} that is not from an export. Choose another folder.",
            status=409,
        )
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)


def _row(part: Part) -> Row:
    row = {name: _cell(value) for name, value in part if name not in (*part.derived, *OWNERS)}
    for column, fields in unit_columns(type(part)).items():
        sizes = {name: size for name in fields if (size := getattr(part, name)) is not None}
        if sizes and (dimension := part.field_dimension(fields[0])):
            # An equation's column is its law's unit too, and so is not ours to choose.
            symbols = [str(row[column])] if column in row else _UNITS[dimension]
            units = [unit_named(symbol, dimension) for symbol in symbols]
            row |= _in_roundest_unit(sizes, column, units)
    return row


def _cell(value: Any) -> Value:
    if isinstance(value, tuple):
        value = LIST_SEPARATOR.join(value)
    return guarded(value) if isinstance(value, str) else value


def _in_roundest_unit(sizes: dict[str, float], column: str, units: list[Unit]) -> Row:
    ways = [{column: u.symbol, **{n: _exactly(x, u) for n, x in sizes.items()}} for u in units]
    return min(ways, key=lambda row: sum(len(str(row[name])) for name in sizes))


def _exactly(size: float, unit: Unit) -> Value:
    """A cell that reads back as this very float, so that the digest survives."""
    for number in (unit.from_si(size), size / unit.factor):
        if unit.to_si(number) == size:
            return int(number) if number.is_integer() and number < 1e15 else number
    return f"{size!r} {'m2' if unit.symbol.endswith('2') else 'm'}"


def _resource(name: str, rows: list[Row]) -> dict[str, Any]:
    model = MODELS[name]
    header, facts = columns(model), field_facts(model)
    links = {field: to[0] for field, to in links_of(model).items() if not facts[field].is_list}
    key = ["id"]
    if name in OWNERS:
        key = [model.owner_column, *model.key_fields]
        links[model.owner_column] = OWNERS[name]
    schema = {
        "fields": [_field(model, column, rows) for column in header],
        "primaryKey": key,
        "foreignKeys": [
            {
                "fields": [column],
                "reference": {"resource": "" if target == name else target, "fields": ["id"]},
            }
            for column, target in links.items()
        ],
    }
    return {
        "name": name,
        "path": f"{name}.csv",
        "profile": "tabular-data-resource",
        "format": "csv",
        "mediatype": "text/csv",
        "encoding": "utf-8",
        "dialect": {"delimiter": ",", "doubleQuote": True},
        "schema": schema,
    }


def _field(model: type[Part], column: str, rows: list[Row]) -> dict[str, Any]:
    units = unit_columns(model)
    if (facts := field_facts(model).get(column)) is None:
        about = f"The unit of {', '.join(units[column])}." if column in units else "Its owner's id."
        return {"name": column, "type": "string", "description": about}
    notes = [f"In {unit}, where there is one." for unit in units if column in units[unit]]
    if facts.is_list:
        notes.append(f"A list, separated by {LIST_SEPARATOR}.")
    has_text = any(isinstance(row.get(column), str) for row in rows)
    constraints = {"required": facts.required, "enum": list(facts.choices)}
    return {
        "name": column,
        "type": "string" if has_text else _TYPES.get(facts.item_type, "string"),
        "description": " ".join([facts.description, *notes]),
        "constraints": {name: value for name, value in constraints.items() if value},
    }
