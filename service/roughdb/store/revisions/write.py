"""Writing one revision."""

from datetime import UTC, datetime
from typing import NamedTuple

from sqlalchemy import Connection

from roughdb.catalogue.changes import RevisionKind
from roughdb.store.revisions.snapshots import DraftRevision
from roughdb.store.tables.log import changes, revisions


class RevisionInfo(NamedTuple):
    kind: RevisionKind
    author: str
    reason: str
    reverts: int | None = None


def write_revision(connection: Connection, draft: DraftRevision, info: RevisionInfo) -> None:
    """Add the draft to the history and the tables. The caller holds the write lock, and commits."""
    from roughdb.store.tables.rows import write_rows  # loaded late: reading needs none of it

    before, after = draft.before, draft.after
    number = after.catalogue.revision
    connection.execute(
        revisions.insert().values(
            number=number,
            created_at=datetime.now(UTC),
            digest=after.catalogue.digest,
            **info._asdict(),
        )
    )
    entries = [
        {
            "collection": collection,
            "record_id": id,
            "revision": number,
            "content_before": before.texts.get((collection, id)),
            "content_after": after.texts.get((collection, id)),
        }
        for collection, id in draft.changed
    ]
    if entries:
        connection.execute(changes.insert(), entries)
        write_rows(connection, draft)
