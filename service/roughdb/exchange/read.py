"""Reading the seed format: a tree of CSV files, each named for its collection."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from roughdb.catalogue.checks import Fault, Key, faults
from roughdb.catalogue.records import COLLECTIONS, Material, Part, Record
from roughdb.catalogue.records.base import nested_models
from roughdb.catalogue.snapshot import Catalogue
from roughdb.exchange.archives import package_at
from roughdb.exchange.bundle import bundled_folder
from roughdb.exchange.columns import (
    LIST_SEPARATOR,
    MODELS,
    OWNERS,
    columns,
    unguarded,
    unit_columns,
)
from roughdb.exchange.material_names import MaterialNames
from roughdb.exchange.tables import Found, tables_in
from roughdb.files.tables.headers import name_key
from roughdb.files.tables.numbers import DecimalMark, check_readable, plain_digits
from roughdb.files.tables.table import Table
from roughdb.problems import FieldError, Problem, quoted
from roughdb.schema.fields import field_facts
from roughdb.schema.requests import advice_on_name, read_request
from roughdb.units.parsing import QuantityError

_BARE_NUMBER = re.compile(r"[\d.,/ +-]+(e[+-]?\d+)?", re.IGNORECASE)
_ROWS_IN_DETAIL = 20


class RowLocation(NamedTuple):
    file: str
    line: int = 0  # 0 for the file as a whole

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}" if self.line else self.file


class BadRow(NamedTuple):
    place: RowLocation
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"


@dataclass
class SeedContents:
    """The records in some files, where each was found, and every row that could not be read."""

    records: dict[str, dict[str, Record]] = field(default_factory=lambda: defaultdict(dict))
    places: dict[Key, RowLocation] = field(default_factory=dict)  # bad rows' too
    bad_rows: list[BadRow] = field(default_factory=list)
    unread: set[str] = field(default_factory=set)  # collections with a file refused whole
    supplied: set[str] = field(default_factory=set)  # collections with a table, even an empty one
    names: MaterialNames = field(default_factory=lambda: MaterialNames({}, []))

    def blame(self, found: Iterable[Fault]) -> Iterator[BadRow]:
        """Faults as rows. One that only follows from an unreadable row is left out."""
        for fault in found:
            if any(map(self._is_unreadable, fault.involved)):
                continue
            if fault.key in self.places:
                yield BadRow(self.places[fault.key], fault.message)
            else:
                causes = (self.places[key] for key in fault.others if key in self.places)
                yield BadRow(next(causes, RowLocation("the catalogue")), str(fault))

    def _is_unreadable(self, key: Key) -> bool:
        collection, id = key
        missing = id not in self.records[collection]
        return missing and (key in self.places or collection in self.unread)

    def all_bad_rows(self) -> list[BadRow]:
        """What is wrong with these files, taken as a whole catalogue."""
        return sorted({*self.bad_rows, *self.blame(faults(Catalogue(self.records)))})


# Nested rows, by their field and the id of their owner. A bad row is None.
Nested = dict[tuple[str, str], list[tuple[RowLocation, Part | None]]]


@cache
def bundled_catalogue() -> Catalogue:
    """The data that ships with this release, with no database behind it."""
    reading = read_seed(bundled_folder("seed"))
    if reading.bad_rows:
        raise bad_rows_problem(reading.bad_rows, "The bundled data cannot be read.")
    return Catalogue(reading.records)


def read_seed(path: Path) -> SeedContents:
    return read_files(package_at(path).files)


def bad_rows_problem(bad_rows: Iterable[BadRow], lead: str) -> Problem:
    ordered = sorted(set(bad_rows))
    errors = [FieldError(str(row.place), str(row)) for row in ordered]
    return Problem(
        "bad_rows",
        "\n  ".join([lead, *map(str, ordered[:_ROWS_IN_DETAIL])]),
        errors=errors,
        rows=[{**place._asdict(), "cause": cause} for place, cause in ordered],
    )


def read_files(
    files: Mapping[str, bytes], known: Mapping[str, Material] | None = None
) -> SeedContents:
    """Rows may call by name the materials in the files, and those that are `known`."""
    reading = SeedContents()
    tables = (found for file, content in files.items() for found in tables_in(file, content))
    rows = [
        (found.collection, *row)
        for found in sorted(tables, key=lambda found: found.collection not in OWNERS)
        for row in _rows(found, reading)
    ]
    materials = (cells for collection, _, cells, _ in rows if collection == "materials")
    reading.names = MaterialNames(known or {}, materials)
    nested: Nested = defaultdict(list)
    for collection, place, cells, mark in rows:
        if collection in OWNERS:
            model = MODELS[collection]
            owner = cells.pop(model.owner_column, "").strip()
            nested[collection, owner].append((place, _read_row(model, cells, mark, place, reading)))
        elif collection:
            _add_record(collection, cells, mark, place, nested, reading)
    for (name, owner), orphans in nested.items():
        if OWNERS[name] not in reading.unread:
            subject = f"{MODELS[name].owner_column} {quoted(owner)}"
            cause = f"{subject} has no row in a {OWNERS[name]} file here. Add it."
            reading.bad_rows.extend(BadRow(place, cause) for place, _ in orphans)
    return reading


def _rows(
    found: Found, reading: SeedContents
) -> Iterator[tuple[RowLocation, dict[str, Any], DecimalMark]]:
    """Each row's filled cells by column; none if the table or its header is at fault."""
    file, collection, table = found
    if collection is None or isinstance(table, str):
        reading.bad_rows.append(BadRow(RowLocation(file), str(table)))
        reading.unread.update([collection] if collection else [])
        return
    if causes := list(_header_faults(table, columns(MODELS[collection]))):
        place = RowLocation(file, table.header_line)
        reading.bad_rows += [BadRow(place, cause) for cause in causes]
        reading.unread.add(collection)
        return
    reading.supplied.add(collection)
    header = list(map(name_key, table.header))
    facts = field_facts(MODELS[collection])
    mark = table.decimal_mark(i for i, n in enumerate(header) if n in facts and facts[n].dimension)
    for index, (line, row) in enumerate(zip(table.lines, table.rows, strict=True)):
        cells = {name: cell for name, cell in zip(header, row, strict=True) if cell.strip()}
        if "" in cells or index in table.overflow:
            cause = "A cell stands under no column. Put quotes round text that holds a comma."
            reading.bad_rows.append(BadRow(RowLocation(file, line), cause))
            reading.places.setdefault((collection, cells.get("id", "")), RowLocation(file, line))
        else:
            yield RowLocation(file, line), cells, mark


def _header_faults(table: Table, known: list[str]) -> Iterator[str]:
    names = list(map(name_key, table.header))
    for name, heading in dict(zip(names, table.header, strict=True)).items():
        if heading.strip() and name not in known:
            yield f"The column {quoted(heading)} is not known. {advice_on_name(name, known)}"
        elif name and names.count(name) > 1:
            yield f"The column {name} is there twice. Keep one."


def _add_record(
    collection: str,
    cells: dict[str, Any],
    mark: DecimalMark,
    place: RowLocation,
    nested: Nested,
    reading: SeedContents,
) -> None:
    model, id = COLLECTIONS[collection], cells.get("id", "").strip()
    if id and (first := reading.places.setdefault((collection, id), place)) != place:
        reading.bad_rows.append(BadRow(place, f"id {quoted(id)} is already used at {first}."))
        return
    for name, part in nested_models(model).items():
        if (name, id) not in nested and name not in reading.unread:
            advice = f"List them in a file named {name}.csv."
            cause = f"{part.owner_column} {quoted(id)} has no {name}. {advice}"
            reading.bad_rows.append(BadRow(place, cause))
        cells[name] = [row for _, row in nested.pop((name, id), []) if row]
        if not cells[name]:
            return
    if record := _read_row(model, cells, mark, place, reading):
        reading.records[collection][record.id] = record


def _read_row(
    model: type[Part],
    cells: dict[str, Any],
    mark: DecimalMark,
    place: RowLocation,
    reading: SeedContents,
) -> Any:
    """The row as a `model`; or None, with its faults added to the reading."""
    try:
        return read_request(model, reading.names.resolved(model, _typed(model, cells, mark)))
    except Problem as problem:
        reading.bad_rows.extend(BadRow(place, _cause(model, error)) for error in problem.errors)
        return None


def _typed(model: type[Part], cells: dict[str, Any], mark: DecimalMark) -> dict[str, Any]:
    """The cells as a request would state them: lists split, and each length with its unit."""
    facts = field_facts(model)
    typed: dict[str, Any] = {}
    for name, cell in cells.items():
        if name not in facts:
            continue
        try:
            typed[name] = cell if name in OWNERS else _cell(cell, name, model, mark)
        except QuantityError as error:
            raise Problem("invalid_input", f"{name} {error}", field=name) from None
    for column, fields in unit_columns(model).items():
        for name in fields:
            if column in cells and _BARE_NUMBER.fullmatch(typed.get(name, "")):
                typed[name] = f"{typed[name]} {cells[column].strip()}"
    return typed


def _cell(cell: str, name: str, model: type[Part], mark: DecimalMark) -> str | list[str]:
    facts = field_facts(model)[name]
    if facts.dimension:
        return plain_digits(cell, mark)
    check_readable(cell)
    text = unguarded(cell.strip())
    if facts.is_list:
        return [item.strip() for item in text.split(LIST_SEPARATOR) if item.strip()]
    return text


def _cause(model: type[Part], error: FieldError) -> str:
    """A request's advice on a missing unit does not fit a file, which has a column for it."""
    start, no_unit, _ = error.message.partition(" has no unit.")
    for column, fields in unit_columns(model).items():
        if no_unit and error.field in fields:
            return f"{start}{no_unit} Give it in the column {column}."
    return error.message
