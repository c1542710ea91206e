"""Changing the catalogue. Every interface uses `Curator`; each change is one revision."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Annotated, Literal, NamedTuple

from sqlalchemy import select

from roughdb.catalogue.changes import Outcome
from roughdb.catalogue.checks import Fault, new_faults
from roughdb.catalogue.checks.implausible_sizes import implausible_sizes
from roughdb.catalogue.checks.links import missing_records
from roughdb.catalogue.checks.no_effect import without_effect
from roughdb.catalogue.checks.plausibility import implausible
from roughdb.catalogue.etags import names_record
from roughdb.catalogue.records import COLLECTIONS, Record
from roughdb.catalogue.snapshot import Catalogue
from roughdb.exchange.archives import ImportPackage
from roughdb.exchange.read import BadRow, SeedContents, bad_rows_problem, read_files
from roughdb.problems import FieldError, Problem, quoted
from roughdb.schema.answers import Notice
from roughdb.schema.fields import AnyCase, Text
from roughdb.schema.requests import Fields, read_request
from roughdb.selection.select import material_at
from roughdb.store.curation.restoring import removal_notices, restoring_draft
from roughdb.store.curation.submissions import Reasoned, Submission, read_submission
from roughdb.store.curation.upgrades import bundled_texts
from roughdb.store.revisions.history import change_of, no_such_revision
from roughdb.store.revisions.replay import Key, stored_text
from roughdb.store.revisions.snapshots import DraftRevision, Snapshot, drafted, texts_of
from roughdb.store.revisions.write import RevisionInfo
from roughdb.store.store import Store, Transaction
from roughdb.store.tables.log import changes
from roughdb.units.definitions import System

_FAULTS_IN_DETAIL = 5
# From the newest snapshot and the bundled records, an import's draft and its warnings.
_Drafter = Callable[[Snapshot, dict[Key, str]], tuple[DraftRevision, list[Notice]]]


class Saved(NamedTuple):
    record: Record
    revision: int
    system: System  # of the body, for the answer


class ImportOptions(Fields):
    reason: Text | None = None
    """Why the catalogue is being changed. A dry run needs none."""
    dry_run: bool = False
    """Show what would change, and change nothing."""
    confirm: bool = False
    """Accept figures that are far from the catalogue's others for their materials."""
    mode: Annotated[Literal["merge", "replace"], AnyCase] | None = None
    """`replace` deletes the records that the files lack, in the collections that they hold. It is
    the default for an export, known by its datapackage.json; `merge` keeps them, and is the
    default for the rest."""


class Curator:
    """Someone's changes to a store. The caller has already made sure of who they are."""

    def __init__(self, store: Store, author: str) -> None:
        self._store = store
        self._author = author

    def create(self, collection: str, body: object) -> Saved:
        """`body` holds a record's fields, `reason`, and optionally `units` and `confirm`."""
        return self.create_together({collection: body})

    def create_together(self, bodies: Mapping[str, object]) -> Saved:
        """Records that name each other, one a collection, in one revision. It gives the last."""
        with self._store.transaction() as transaction:
            catalogue, submissions = transaction.snapshot.catalogue, {}
            for collection, body in bodies.items():
                submissions[collection] = read_submission(collection, body, catalogue)
                if (id := submissions[collection].record.id) in catalogue.records[collection]:
                    detail = f"{quoted(id)} is among the {collection} already. Choose another id."
                    raise Problem("already_exists", detail, status=409, field="id")
            return self._save(transaction, submissions)

    def update(self, collection: str, id: str, body: object, if_match: str | None) -> Saved:
        """Change the fields that `body` names, if the record still has the ETag `if_match`."""
        with self._store.transaction() as transaction:
            catalogue = transaction.snapshot.catalogue
            current = _unchanged_record(catalogue, collection, id, if_match)
            submission = read_submission(collection, body, catalogue, current)
            return self._save(transaction, {collection: submission})

    def delete(self, collection: str, id: str, reason: str | None, if_match: str | None) -> Outcome:
        with self._store.transaction() as transaction:
            id = _unchanged_record(transaction.snapshot.catalogue, collection, id, if_match).id
            info = RevisionInfo("edit", self._author, _required(reason))
            draft = drafted(transaction.snapshot, {(collection, id): None})
            if found := _faults(draft):
                raise _in_use(id, found)
            transaction.write(draft, info)
        return _outcome(draft)

    def revert(self, number: int, reason: str | None) -> Outcome:
        """Undo one revision's changes as a new revision, leaving all later ones in place."""
        with self._store.transaction() as transaction:
            if not 1 <= number <= transaction.snapshot.catalogue.revision:
                raise no_such_revision(number)
            info = RevisionInfo("revert", self._author, _required(reason), reverts=number)
            draft = drafted(transaction.snapshot, _undoing(transaction, number))
            if found := _faults(draft):
                lead = "Later work depends on it."
                raise _refusal("revert_conflict", found, lead=lead, status=409)
            transaction.write(draft, info)
        return _outcome(draft)

    def import_package(self, package: ImportPackage, options: ImportOptions) -> Outcome:
        """All or nothing. A row stands for its whole record, and replaces any with its id."""
        reason = "" if options.dry_run else _required(options.reason)
        reading = read_files(package.files, self._store.refresh().catalogue.materials)

        def draft_on(current: Snapshot, _: dict[Key, str]) -> tuple[DraftRevision, list[Notice]]:
            return _import_draft(current, reading, package, options), []

        return self._import(draft_on, reason, options)

    def import_bundled(self, options: ImportOptions) -> Outcome:
        """Bring back this release's own data, such as an old export's import removed."""
        reason = "" if options.dry_run else _required(options.reason)
        draft_on = partial(restoring_draft, replace=options.mode == "replace")
        return self._import(draft_on, reason, options)

    def _import(self, draft_on: _Drafter, reason: str, options: ImportOptions) -> Outcome:
        with self._store.database.reading() as connection:
            bundled = bundled_texts(connection)
        if options.dry_run:
            draft, warnings = draft_on(self._store.refresh(), bundled)
        else:
            with self._store.transaction() as transaction:
                draft, warnings = draft_on(transaction.snapshot, bundled)
                transaction.write(draft, RevisionInfo("import", self._author, reason))
        warnings += removal_notices(draft, bundled)
        return _outcome(draft, warnings, dry_run=options.dry_run)

    def _save(self, transaction: Transaction, submissions: Mapping[str, Submission]) -> Saved:
        collection, (options, record) = list(submissions.items())[-1]
        key = collection, record.id
        texts = {(name, s.record.id): stored_text(s.record) for name, s in submissions.items()}
        draft = drafted(transaction.snapshot, {**texts})
        if found := _faults(draft):
            raise _refusal("invalid_input", found, about=key)
        if not options.confirm and (found := _likely_mistakes(draft)):
            advice = "Correct it; or if it is right, send it again with confirm set to true."
            raise _refusal("implausible", found, about=key, advice=advice)
        transaction.write(draft, RevisionInfo("edit", self._author, options.reason))
        after = draft.after.catalogue
        return Saved(after.records[collection][record.id], after.revision, options.units or "si")


def _required(reason: str | None) -> str:
    return read_request(Reasoned, {} if reason is None else {"reason": reason}).reason


def _unchanged_record(
    catalogue: Catalogue, collection: str, id: str, if_match: str | None
) -> Record:
    is_material = collection == "materials"
    record = material_at(catalogue, id) if is_material else catalogue.record(collection, id)
    read = f"GET /v1/{collection}/{record.id}"
    if not if_match:
        detail = f"Send the header If-Match with the ETag from {read}, so that no edit is lost."
        raise Problem("precondition_required", detail, status=428)
    if not names_record(if_match, record):
        detail = f"{record.id} has changed since you read it. Read it again ({read}), then retry."
        raise Problem("precondition_failed", detail, status=412)
    return record


def _faults(draft: DraftRevision) -> list[Fault]:
    before, after = draft.before.catalogue, draft.after.catalogue
    lost = set(missing_records(after)).difference(missing_records(before))
    return [*new_faults(before, after, draft.changed), *sorted(lost)]


def _likely_mistakes(draft: DraftRevision) -> list[Fault]:
    change = draft.before.catalogue, draft.after.catalogue, draft.changed
    return [*implausible(*change), *implausible_sizes(*change), *without_effect(*change)]


def _undoing(transaction: Transaction, number: int) -> dict[Key, str | None]:
    if number == 1:
        detail = "Revision 1 is the first load, and undoing it would leave no catalogue."
        raise Problem("revert_conflict", detail, status=409)
    edits, overtaken = {}, []
    for row in transaction.connection.execute(select(changes).where(changes.c.revision == number)):
        key = row.collection, row.record_id
        edits[key] = row.content_before
        if transaction.snapshot.texts.get(key) not in (row.content_before, row.content_after):
            message = f"It has changed again since revision {number}."
            overtaken.append(Fault("overtaken", key, "id", message))
    if overtaken:
        advice = "Revert the later revisions first, or edit the records."
        raise _refusal("revert_conflict", sorted(overtaken), advice=advice, status=409)
    return edits


def _import_draft(
    current: Snapshot, reading: SeedContents, package: ImportPackage, options: ImportOptions
) -> DraftRevision:
    edits: dict[Key, str | None] = {**texts_of(reading.records)}
    if not edits and not reading.bad_rows:
        raise Problem("unreadable_file", "The files hold no rows, so there is nothing to import.")
    mode = options.mode or ("replace" if package.exported_digest else "merge")
    if mode == "replace" and not reading.bad_rows:
        replaced = COLLECTIONS if package.exported_digest else reading.supplied
        edits = dict.fromkeys(key for key in current.texts if key[0] in replaced) | edits
    draft = drafted(current, edits)
    # An export that nobody has edited is taken as it is: it was accepted where it was made.
    is_unedited = draft.after.catalogue.digest == package.exported_digest
    found = [f for f in _faults(draft) if not (is_unedited and f.code == "missing_record")]
    bad_rows = [*reading.bad_rows, *reading.blame(found)]
    if not options.confirm and not is_unedited:
        advice = "Correct it, or confirm the import."
        bad_rows += [
            BadRow(at, f"{cause} {advice}") for at, cause in reading.blame(_likely_mistakes(draft))
        ]
    if bad_rows:
        raise bad_rows_problem(bad_rows, "Nothing was imported. Fix these rows:")
    return draft


def _outcome(
    draft: DraftRevision, warnings: Iterable[Notice] = (), *, dry_run: bool = False
) -> Outcome:
    before, after = draft.before, draft.after
    return Outcome(
        written=bool(draft.changed) and not dry_run,
        revision=(before if dry_run else after).catalogue.revision,
        digest=after.catalogue.digest,
        changes=tuple(change_of(k, before.texts.get(k), after.texts.get(k)) for k in draft.changed),
        warnings=tuple(warnings),
    )


def _in_use(id: str, found: list[Fault]) -> Problem:
    if found[0].code == "missing_record":
        detail = f"{id} cannot be deleted: {found[0].message} Change it instead."
        return Problem("in_use", detail, status=409, used_by=["roughdb"])
    users = sorted({"/".join(fault.key) for fault in found})
    shown = ", ".join(users[:_FAULTS_IN_DETAIL]) + _more(len(users))
    detail = f"{id} is still needed by {shown}. Change or delete those first."
    return Problem("in_use", detail, status=409, used_by=users)


def _refusal(
    code: str,
    found: list[Fault],
    *,
    about: Key | None = None,
    lead: str = "",
    advice: str = "",
    status: int = 422,
) -> Problem:
    errors = [
        FieldError(fault.field, fault.message if fault.key == about else str(fault))
        for fault in found
    ]
    shown = " ".join(error.message for error in errors[:_FAULTS_IN_DETAIL]) + _more(len(errors))
    return Problem(code, f"{lead} {shown} {advice}".strip(), status=status, errors=errors)


def _more(count: int) -> str:
    return f" (and {count - _FAULTS_IN_DETAIL} more)" if count > _FAULTS_IN_DETAIL else ""
