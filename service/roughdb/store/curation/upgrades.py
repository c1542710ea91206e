"""Loading a release's bundled data as one more revision, around what curators have done."""

import json
from pathlib import Path

from sqlalchemy import Connection, select

import roughdb
from roughdb.catalogue.checks import new_faults
from roughdb.exchange.bundle import fingerprint
from roughdb.exchange.read import bad_rows_problem, read_seed
from roughdb.problems import listed, quoted
from roughdb.store.curation.merging import CuratedNames, filled_in, merged_fields
from roughdb.store.database import log
from roughdb.store.revisions.replay import Key, text_of_fields
from roughdb.store.revisions.snapshots import (
    EMPTY,
    DraftRevision,
    Snapshot,
    drafted,
    latest,
    texts_of,
)
from roughdb.store.revisions.write import RevisionInfo, write_revision
from roughdb.store.tables.log import bundle, bundled_records, changes, clashes, revisions

# A figure's fields vouch for one another, so a curator's figure stands whole.
_MERGED_BY_FIELD = ("materials", "sources")


def load_bundle(connection: Connection, seed: Path) -> None:
    """Bring in the seed's changes since the last load. The caller holds the write lock."""
    offered, current = _sound_texts(seed), latest(connection, EMPTY)
    edits, held_back = _merge(connection, current, offered)
    # With nothing to fit around, the checks just run on the seed are enough.
    draft = sound_draft(current, edits, held_back) if current.texts else drafted(current, edits)
    if draft.changed or held_back or current is EMPTY:
        number = current.catalogue.revision + 1
        if not draft.changed:
            draft = draft._replace(after=current.edited({}, number))
        reason = f"The data bundled with roughdb {roughdb.__version__}."
        write_revision(connection, draft, RevisionInfo("bundled", "roughdb", reason))
        for key, cause in held_back.items():
            row = number, *key, draft.after.texts.get(key), offered.get(key), cause
            connection.execute(clashes.insert().values(row))
            log.warning("Revision %d: the bundled %s/%s has a clash. %s", number, *key, cause)
    _remember(connection, offered, fingerprint(seed))


def bundled_texts(connection: Connection) -> dict[Key, str]:
    """The records of the release that last opened the database, as they ship."""
    return {(name, id): text for name, id, text in connection.execute(select(bundled_records))}


def _sound_texts(seed: Path) -> dict[Key, str]:
    reading = read_seed(seed)
    if bad_rows := reading.all_bad_rows():
        raise bad_rows_problem(bad_rows, "The bundled data cannot be loaded.")
    return texts_of(reading.records)


def _merge(
    connection: Connection, current: Snapshot, offered: dict[Key, str]
) -> tuple[dict[Key, str | None], dict[Key, str]]:
    """The edits to make, and why each of the other bundled changes is held back."""
    last_offered = bundled_texts(connection)
    by_curators = select(changes.c.collection, changes.c.record_id).join(revisions)
    rows = connection.execute(by_curators.where(revisions.c.kind != "bundled"))
    curated = {(collection, id) for collection, id in rows}
    edits, held_back = {}, {}
    for key in sorted({*offered, *current.texts}):
        ours, theirs, base = current.texts.get(key), offered.get(key), last_offered.get(key)
        if ours == theirs:
            continue
        if ours == base or key not in curated:
            edits[key] = theirs
        elif theirs == base:
            continue
        elif ours and theirs and base and key[0] in _MERGED_BY_FIELD:
            fields, contested = merged_fields(*map(json.loads, (base, ours, theirs)))
            edits[key] = text_of_fields(fields)
            if contested:
                both = listed(contested, "and")
                held_back[key] = f"A curator has changed {both}, and that stands."
        elif ours and theirs and key[0] == "materials":
            edits[key] = text_of_fields(filled_in(json.loads(ours), json.loads(theirs)))
            held_back[key] = "A curator has added this record. It gains only names and links."
        else:
            done = "deleted" if ours is None else "added" if base is None else "changed"
            held_back[key] = f"A curator has {done} this record, and that stands."
    bundled = {id: text for (name, id), text in last_offered.items() if name == "materials"}
    materials = current.catalogue.materials.items()
    names = CuratedNames((m for id, m in materials if ("materials", id) in curated), bundled)
    give_way(names, edits, held_back)
    _keep_rules_in_their_place(current, offered, edits, held_back)
    return edits, held_back


def _keep_rules_in_their_place(
    current: Snapshot,
    offered: dict[Key, str],
    edits: dict[Key, str | None],
    held_back: dict[Key, str],
) -> None:
    """A place's figures would win everywhere under a curator's source that names no place."""
    placeless = {
        id
        for id, source in current.catalogue.sources.items()
        if not source.jurisdiction and ("sources", id) not in edits
        if "jurisdiction" in json.loads(offered.get(("sources", id), "{}"))
    }
    for key, text in list(edits.items()) if placeless else ():
        if text and key not in current.texts and json.loads(text).get("source") in placeless:
            del edits[key]
            held_back[key] = "It is for one place, and the curator's source of that id names none."


def give_way(names: CuratedNames, edits: dict[Key, str | None], held_back: dict[Key, str]) -> None:
    """Load a material without a name that a curator uses, rather than lose it and its figures."""
    for key, text in edits.items():
        if text and key[0] == "materials":
            fields, taken = names.removed_from(json.loads(text))
            if taken:
                edits[key] = text_of_fields(fields)
                held_back[key] = (
                    f"It is loaded without {listed(list(map(quoted, taken)), 'and')}, which a "
                    "curator uses for another material."
                )


def sound_draft(
    current: Snapshot, edits: dict[Key, str | None], held_back: dict[Key, str]
) -> DraftRevision:
    """Move to `held_back` the edits that would not fit with the curators' records."""
    while True:
        draft = drafted(current, edits)
        found = new_faults(current.catalogue, draft.after.catalogue, draft.changed)
        if not found:
            return draft
        blamed = {key: fault for fault in found for key in fault.involved if key in edits}
        for key, fault in (blamed or dict.fromkeys(edits, found[0])).items():
            del edits[key]
            held_back[key] = f"It does not fit with the curators' changes. {fault}"


def _remember(connection: Connection, offered: dict[Key, str], fingerprint: str) -> None:
    connection.execute(bundled_records.delete())
    rows = [{"collection": c, "record_id": id, "content": t} for (c, id), t in offered.items()]
    if rows:
        connection.execute(bundled_records.insert(), rows)
    connection.execute(bundle.delete())
    connection.execute(bundle.insert().values(fingerprint=fingerprint, version=roughdb.__version__))
