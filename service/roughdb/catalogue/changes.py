"""The answers that describe changes to the catalogue. A client loads them without SQLAlchemy."""

from functools import reduce
from operator import or_
from typing import TYPE_CHECKING, Literal

from roughdb.catalogue.records import COLLECTIONS, Record
from roughdb.schema.answers import Answer, Notice, Output

RevisionKind = Literal["bundled", "edit", "import", "revert"]
if TYPE_CHECKING:
    AnyRecord = Record
else:
    AnyRecord = reduce(or_, COLLECTIONS.values())


class _OfRecord(Output):
    collection: str
    """The record's collection."""
    id: str
    """The record's id."""


class Change(_OfRecord):
    """What happened to one record. Its errata are records with a history of their own."""

    action: Literal["created", "updated", "deleted"]
    """What was done."""
    fields: tuple[str, ...]
    """For an update, the fields that differ."""
    before: AnyRecord | None
    """The record before; null if it was created."""
    after: AnyRecord | None
    """The record after; null if it was deleted."""


class Clash(_OfRecord):
    """A change in a release's bundled data that was held back."""

    cause: str
    """Why it was held back."""
    kept: AnyRecord | None
    """What the catalogue kept; null if it has no such record."""
    bundled: AnyRecord | None
    """What the release has; null if it dropped the record."""


class _RevisionFields(Output):
    revision: int
    """The revision's number, which is local to this database."""
    created_at: str
    """When it was made, in UTC (ISO 8601)."""
    author: str
    """Who made it: a token's name, a local user, or roughdb itself."""
    reason: str
    """Why."""
    kind: RevisionKind
    """How it came about; `bundled` is a release's own data."""
    reverts: int | None
    """The revision that it undid, if any."""
    digest: str
    """Of the whole catalogue after it: the same wherever the data is the same."""


class Revision(_RevisionFields):
    """One change to the catalogue."""

    id: int
    """The same number as `revision`."""
    changed: int
    """How many records it changed."""


class RevisionDetail(Answer, Revision):
    """A revision with all that it changed."""

    changes: tuple[Change, ...]
    """Each record, before and after."""
    clashes: tuple[Clash, ...]
    """For bundled data, what was held back in favour of curators' work."""


class HistoryEntry(Change, _RevisionFields):
    """One revision's change to a record."""


class Outcome(Answer):
    """What a deletion, a revert or an import changed. `revision` is the one that now stands."""

    written: bool
    """Whether a revision was made: not in a dry run, and not if nothing differs."""
    digest: str
    """Of the catalogue with these changes."""
    changes: tuple[Change, ...]
    """Each record, before and after."""
    warnings: tuple[Notice, ...] = ()
    """For an import: what it removes or overwrites, and how to get that back."""
