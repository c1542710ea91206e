"""What an import removes, and bringing the release's bundled data back afterwards."""

from collections import Counter
from collections.abc import Collection, Iterator

from roughdb.catalogue.records import COLLECTIONS
from roughdb.catalogue.records.figures import FIGURES
from roughdb.problems import listed
from roughdb.schema.answers import Notice
from roughdb.store.curation.merging import CuratedNames
from roughdb.store.curation.upgrades import give_way, sound_draft
from roughdb.store.revisions.replay import Key
from roughdb.store.revisions.snapshots import DraftRevision, Snapshot

_IDS_SHOWN = 10


def restoring_draft(
    current: Snapshot, bundled: dict[Key, str], *, replace: bool
) -> tuple[DraftRevision, list[Notice]]:
    """Every bundled record as it ships. The curators' own records stay, unless `replace`."""
    edits: dict[Key, str | None] = {**dict.fromkeys(current.texts if replace else ()), **bundled}
    held_back: dict[Key, str] = {}
    own = (m for id, m in current.catalogue.materials.items() if ("materials", id) not in edits)
    give_way(CuratedNames(own, {}), edits, held_back)
    draft = sound_draft(current, edits, held_back)
    notices = [
        Notice(code="held_back", message=f"The bundled {'/'.join(key)}: {cause}")
        for key, cause in held_back.items()
    ]
    if overwritten := list(_with_other_numbers(draft)):
        message = (
            f"The numbers of {_some(overwritten)} go back to those that ship with roughdb. "
            "If they were changed on purpose, import those rows again."
        )
        notices.insert(0, Notice(code="figures_overwritten", message=message))
    return draft, notices


def removal_notices(draft: DraftRevision, bundled: Collection[Key]) -> list[Notice]:
    removed = [key for key in draft.changed if key not in draft.after.texts]
    if not removed:
        return []
    counts = Counter(collection for collection, _ in removed)
    each = ", ".join(f"{name} {counts[name]}" for name in COLLECTIONS if name in counts)
    message = f"This import removes the records that it lacks: {each}. Earlier revisions keep them."
    if lost := sum(key in bundled for key in removed):
        message += (
            f" The bundled data loses {lost}. To bring it back beside your own records, run "
            "`roughdb import --bundled`, or send POST /v1/admin/import?bundled=true."
        )
    return [Notice(code="records_removed", message=message)]


def _with_other_numbers(draft: DraftRevision) -> Iterator[str]:
    for name, id in draft.changed:
        old, new = (side.catalogue.records[name].get(id) for side in (draft.before, draft.after))
        if old and new and any(vars(old).get(f) != vars(new).get(f) for f in FIGURES):
            yield id


def _some(ids: list[str]) -> str:
    more = [f"{len(ids) - _IDS_SHOWN} more"] if len(ids) > _IDS_SHOWN else []
    return listed([*ids[:_IDS_SHOWN], *more], "and")
