"""Reading the history: who changed what, when and why."""

from typing import Any

from sqlalchemy import Column, Row, Select, func, select

from roughdb.catalogue.changes import Change, Clash, HistoryEntry, Revision, RevisionDetail
from roughdb.problems import Problem, quoted
from roughdb.store.revisions.replay import Key, restored
from roughdb.store.store import Store
from roughdb.store.tables.log import bundled_records, changes, clashes, revisions, timestamp


def change_of(key: Key, before: str | None, after: str | None) -> Change:
    old, new = (_record(key[0], text) for text in (before, after))
    fields = [name for name, value in new if value != getattr(old, name)] if old and new else []
    action: Any = "created" if old is None else "deleted" if new is None else "updated"
    return Change(
        collection=key[0], id=key[1], action=action, fields=tuple(fields), before=old, after=new
    )


def list_revisions(
    store: Store,
    since: int,
    until: int,
    *,
    newest_first: bool = False,
    offset: int = 0,
    limit: int | None = None,
) -> list[Revision]:
    """Revisions after `since`, up to and including `until`. Their numbers have no gaps."""
    count = select(func.count()).where(changes.c.revision == revisions.c.number).scalar_subquery()
    query = (
        select(revisions, count.label("changed"))
        .where(revisions.c.number > since, revisions.c.number <= until)
        .order_by(revisions.c.number.desc() if newest_first else revisions.c.number)
        .offset(offset)
        .limit(limit)
    )
    return [
        Revision(id=row.number, changed=row.changed, **_revision_fields(row))
        for row in _fetch(store, query)
    ]


def revision_detail(store: Store, number: int) -> RevisionDetail:
    found = list_revisions(store, number - 1, number) if 0 < number < 2**31 else []
    if not found:
        raise no_such_revision(number)
    changed = _fetch(store, select(changes).where(changes.c.revision == number))
    return RevisionDetail(
        **dict(found[0]),
        changes=tuple(_change(row) for row in sorted(changed, key=_key)),
        clashes=tuple(_clashes(store, select(clashes).where(clashes.c.revision == number))),
    )


def record_history(store: Store, collection: str, id: str, until: int) -> list[HistoryEntry]:
    """Every change to a record up to a revision, oldest first. A deleted record has one too."""
    query = (
        select(changes, revisions)
        .join(revisions)
        .where(changes.c.collection == collection, changes.c.revision <= until)
        .order_by(changes.c.revision)
    )
    rows = _fetch(store, query.where(changes.c.record_id == id)) if id.isprintable() else []
    named = store.catalogue().names.meanings(id) if collection == "materials" else []
    if not rows and len(named) == 1:
        rows = _fetch(store, query.where(changes.c.record_id == named[0].id))
    if not rows:
        detail = f"There has been no {quoted(id)} among the {collection} up to revision {until}."
        raise Problem("not_found", detail, status=404)
    return [HistoryEntry(**dict(_change(row)), **_revision_fields(row)) for row in rows]


def open_clashes(store: Store) -> list[Clash]:
    """Held-back changes that this release still offers, to records that nobody has edited since."""

    def of_the_record(column: Column[Any]) -> Select[Any]:
        other, own = column.table.c, clashes.c
        same = other.collection == own.collection, other.record_id == own.record_id
        return select(column).where(*same)

    edits = of_the_record(changes.c.revision).where(changes.c.revision > clashes.c.revision)
    offered = of_the_record(bundled_records.c.content).scalar_subquery()
    query = select(clashes).where(
        ~edits.exists(), clashes.c.content_bundled.is_not_distinct_from(offered)
    )
    found = _clashes(store, query.order_by(clashes.c.revision))
    return list({(clash.collection, clash.id): clash for clash in found}.values())


def no_such_revision(typed: object) -> Problem:
    detail = f"There is no revision {quoted(typed)}. /v1/revisions lists them."
    return Problem("not_found", detail, status=404)


def _fetch(store: Store, query: Select[Any]) -> list[Row[Any]]:
    with store.database.reading() as connection:
        return list(connection.execute(query))


def _key(row: Row[Any]) -> Key:
    return row.collection, row.record_id


def _record(collection: str, text: str | None) -> Any:
    return restored(collection, text) if text else None


def _change(row: Row[Any]) -> Change:
    return change_of(_key(row), row.content_before, row.content_after)


def _clashes(store: Store, query: Select[Any]) -> list[Clash]:
    return [
        Clash(
            collection=row.collection,
            id=row.record_id,
            cause=row.cause,
            kept=_record(row.collection, row.content_kept),
            bundled=_record(row.collection, row.content_bundled),
        )
        for row in sorted(_fetch(store, query), key=_key)
    ]


def _revision_fields(row: Row[Any]) -> dict[str, Any]:
    plain = {name: getattr(row, name) for name in ("author", "reason", "kind", "reverts", "digest")}
    return {"revision": row.number, "created_at": timestamp(row.created_at), **plain}
