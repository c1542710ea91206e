"""Building a revision's catalogue from the history, reusing what an earlier one already holds."""

from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import Connection, exists, select

from roughdb.catalogue.records import Record
from roughdb.catalogue.snapshot import Catalogue
from roughdb.problems import Problem
from roughdb.store.migration import schema_state
from roughdb.store.revisions.replay import Key, digest_of, restored, stored_text
from roughdb.store.tables.log import changes, revisions

Edits = Mapping[Key, str | None]  # a record's new stored text; None deletes it


class Snapshot(NamedTuple):
    catalogue: Catalogue
    texts: dict[Key, str]

    def edited(self, edits: Edits, revision: int) -> "Snapshot":
        texts = dict(self.texts)
        records = {name: dict(found) for name, found in self.catalogue.records.items()}
        for (collection, id), text in edits.items():
            if text is None:
                texts.pop((collection, id), None)
                records[collection].pop(id, None)
            elif text != texts.get((collection, id)):
                texts[collection, id] = text
                records[collection][id] = restored(collection, text)
        return Snapshot(Catalogue(records, revision, digest_of(texts)), texts)


class DraftRevision(NamedTuple):
    """The next revision, before it is written."""

    before: Snapshot
    after: Snapshot
    changed: list[Key]


EMPTY = Snapshot(Catalogue({}), {})


def drafted(before: Snapshot, edits: Edits) -> DraftRevision:
    changed = sorted(key for key, text in edits.items() if text != before.texts.get(key))
    after = before.edited(edits, before.catalogue.revision + 1) if changed else before
    return DraftRevision(before, after, changed)


def texts_of(records: Mapping[str, Mapping[str, Record]]) -> dict[Key, str]:
    return {
        (name, id): stored_text(record)
        for name, found in records.items()
        for id, record in found.items()
    }


def latest(connection: Connection, known: Snapshot) -> Snapshot:
    """The newest revision: `known` itself, if that is still the one."""
    query = select(revisions.c.number, revisions.c.digest).order_by(revisions.c.number.desc())
    number, digest = connection.execute(query.limit(1)).first() or (0, "")
    seen = known.catalogue.revision
    if (number, digest) == (seen, known.catalogue.digest):
        return known
    schema_state(connection)  # refuses a newer release's database before its records are read
    if not is_in_history(connection, known):  # a first load, or a restored backup
        return at_revision(connection, number, known) if number else EMPTY
    return _verified(connection, known.edited(_last_texts(connection, seen, number), number))


def at_revision(connection: Connection, number: int, known: Snapshot) -> Snapshot:
    edits = dict.fromkeys(known.texts) | _last_texts(connection, 0, number)
    try:
        return _verified(connection, known.edited(edits, number))
    except (KeyError, ValueError, AttributeError):
        raise _damaged(number) from None


def _last_texts(connection: Connection, after: int, until: int) -> dict[Key, str | None]:
    later = changes.alias("later")
    superseded = exists().where(
        later.c.collection == changes.c.collection,
        later.c.record_id == changes.c.record_id,
        later.c.revision > changes.c.revision,
        later.c.revision <= until,
    )
    query = select(changes.c.collection, changes.c.record_id, changes.c.content_after).where(
        changes.c.revision > after, changes.c.revision <= until, ~superseded
    )
    return {(collection, id): text for collection, id, text in connection.execute(query).all()}


def is_in_history(connection: Connection, snapshot: Snapshot) -> bool:
    number = snapshot.catalogue.revision
    digest = connection.scalar(select(revisions.c.digest).where(revisions.c.number == number))
    return bool(digest == snapshot.catalogue.digest)


def _verified(connection: Connection, snapshot: Snapshot) -> Snapshot:
    if not is_in_history(connection, snapshot):
        raise _damaged(snapshot.catalogue.revision)
    return snapshot


def _damaged(number: int) -> Problem:
    return Problem(
        "database_damaged",
        f"The stored data of revision {number} does not match its digest: the history was "
        "damaged, or changed outside roughdb. Restore the database from a backup.",
        status=503,
    )
