"""Keeping the relational tables equal to the current revision."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy import Connection, Table, bindparam, inspect, select

from roughdb.catalogue.checks import Fault, Key
from roughdb.catalogue.records import Part
from roughdb.catalogue.snapshot import Catalogue
from roughdb.store.revisions.snapshots import EMPTY, DraftRevision, latest
from roughdb.store.tables.catalogue import LISTS, TABLES

Row = dict[str, Any]


def write_rows(connection: Connection, draft: DraftRevision) -> None:
    """Replace the rows of the changed records with what the draft holds for them."""
    catalogue, changed = draft.after.catalogue, draft.changed
    # An id that an erratum names may have moved to another table.
    ids = {id for _, id in changed}
    errata = [("errata", e.id) for e in catalogue.errata.values() if ids.intersection(e.records)]
    keys = dict.fromkeys([*changed, *errata])
    stored = [key for key in keys if key in draft.before.texts]
    for collection, table in TABLES.items():
        if stale := [{"stale": id} for name, id in stored if name == collection]:
            for child in LISTS[collection].values():
                connection.execute(child.delete().where(child.c.owner == bindparam("stale")), stale)
            connection.execute(table.delete().where(table.c.id == bindparam("stale")), stale)
    for table, rows in _rows(catalogue, keys).items():
        connection.execute(table.insert(), rows)


@contextmanager
def emptied(connection: Connection) -> Iterator[None]:
    """Empty the catalogue's tables for a migration, and then fill them again from the history.

    So no migration has rows to convert, and SQLite can rebuild a table that others point to.
    """
    present = inspect(connection).get_table_names()
    for collection, main in TABLES.items():
        for table in (one for one in [*LISTS[collection].values(), main] if one.name in present):
            connection.execute(table.delete())
    if connection.dialect.name == "postgresql":  # it alters no table that has checks waiting
        connection.exec_driver_sql("SET CONSTRAINTS ALL IMMEDIATE")
        connection.exec_driver_sql("SET CONSTRAINTS ALL DEFERRED")
    yield
    snapshot = latest(connection, EMPTY)
    for table, rows in _rows(snapshot.catalogue, snapshot.texts).items():
        connection.execute(table.insert(), rows)


def altered_rows(connection: Connection, catalogue: Catalogue) -> Iterator[Fault]:
    """Records whose rows are not what the history says: someone has written to them with SQL."""
    everything = [(name, id) for name, records in catalogue.records.items() for id in records]
    expected = _rows(catalogue, everything)
    for collection, main in TABLES.items():
        for table in [main, *LISTS[collection].values()]:
            found = {tuple(row) for row in connection.execute(select(table))}
            wanted = {tuple(row[column.key] for column in table.c) for row in expected[table]}
            for id in sorted({row[0] for row in found ^ wanted}):
                yield Fault(
                    "altered_row",
                    (collection, id),
                    "id",
                    f"The table {table.name} differs from revision {catalogue.revision}, so it "
                    "was changed with SQL. roughdb does not use that change; undo it.",
                )


def _rows(catalogue: Catalogue, keys: Iterable[Key]) -> dict[Table, list[Row]]:
    rows: dict[Table, list[Row]] = defaultdict(list)
    for collection, id in keys:
        if record := catalogue.records[collection].get(id):
            table = TABLES[collection]
            rows[table].append({column.key: getattr(record, column.key) for column in table.c})
            for field, child in LISTS[collection].items():
                for position, entry in enumerate(getattr(record, field), 1):
                    cells = _entry_cells(catalogue, child, entry)
                    rows[child].append({"owner": id, "position": position, **cells})
    return rows


def _entry_cells(catalogue: Catalogue, child: Table, entry: str | Part) -> Row:
    if isinstance(entry, Part):
        return dict(entry)
    if "entry" in child.c:
        return {"entry": entry}
    return {to: entry if entry in catalogue.records[to] else None for to in child.c.keys()[2:]}
