"""The routes that show the history, and the export of any revision. They need no token."""

import hashlib
from functools import partial
from typing import Annotated, Any, Literal

from roughdb.api.framework.operations import Call, Operation
from roughdb.api.framework.pagination import PageQuery, list_reply, page_answers
from roughdb.api.framework.replies import (
    ANY_FILE,
    BYTES,
    JSON,
    ZIP,
    Reply,
    json_reply,
    snapshot_etag,
)
from roughdb.catalogue.changes import HistoryEntry, Revision, RevisionDetail
from roughdb.catalogue.records import COLLECTIONS
from roughdb.catalogue.snapshot import Catalogue
from roughdb.exchange.write import export_files, zipped
from roughdb.schema.answers import answer_to_plain_data
from roughdb.schema.fields import AnyCase, Count, Whole
from roughdb.schema.requests import Fields, Request
from roughdb.store.revisions import history

REVISION_IN_PATH = {"id": "The revision's number."}


class RevisionsQuery(PageQuery):
    since: Whole = 0
    """Only the revisions after this one."""
    order: Annotated[Literal["oldest", "newest"], AnyCase] = "oldest"
    """Which come first."""


class ExportQuery(Fields):
    revision: Count | None = None
    """Export the catalogue exactly as it was at this revision."""


def revision_number(call: Call[Any]) -> int:
    typed = call.path["id"]
    if not (typed.isascii() and typed.isdigit() and len(typed) < 10):
        raise history.no_such_revision(typed)
    return int(typed)


def _tagged(reply: Reply) -> Reply:
    """By its content: the catalogue's digest does not cover authors, times and reasons."""
    reply.etag = f'"{hashlib.sha256(reply.body).hexdigest()[:32]}"'
    return reply


def _revisions(call: Call[RevisionsQuery]) -> Reply:
    query = call.query
    until = call.store.revision_number(query.revision)
    whole = query.format == "csv"
    items = history.list_revisions(
        call.store,
        query.since,
        until,
        newest_first=query.order == "newest",
        offset=0 if whole else query.offset,
        limit=None if whole else query.limit,
    )
    return _tagged(list_reply(call, Revision, items, max(until - query.since, 0), until))


def _revision(call: Call[Request]) -> Reply:
    number = revision_number(call)
    if number > call.store.revision_number(call.query.revision):
        raise history.no_such_revision(number)
    detail = history.revision_detail(call.store, number)
    return _tagged(json_reply(answer_to_plain_data(detail, call.query.answer_system, number)))


def _record_history(collection: str, call: Call[PageQuery]) -> Reply:
    query, id = call.query, call.path["id"]
    until = call.store.revision_number(query.revision)
    entries = history.record_history(call.store, collection, id, until)
    return _tagged(list_reply(call, HistoryEntry, entries[query.window], len(entries), until))


def _zip_of(catalogue: Catalogue) -> bytes:
    return zipped(export_files(catalogue))


def _export(call: Call[ExportQuery]) -> Reply:
    catalogue = call.catalogue
    saved_as = f'attachment; filename="roughdb-revision-{catalogue.revision}.zip"'
    headers = {"content-disposition": saved_as}
    return Reply(catalogue.derived(_zip_of), ZIP, headers=headers, etag=snapshot_etag(catalogue))


_operation = partial(Operation, method="GET", tag="History", blocking=True)

OPERATIONS = [
    _operation(
        path="/v1/revisions",
        name="list_revisions",
        summary="List the revisions",
        description="To keep another system in step, ask for those `since` the last that it saw.",
        handle=_revisions,
        query=RevisionsQuery,
        answers=page_answers(Revision),
    ),
    _operation(
        path="/v1/revisions/{id}",
        name="get_revision",
        summary="Who changed what, when and why",
        handle=_revision,
        query=Request,
        answers={JSON: RevisionDetail},
        path_parameters=REVISION_IN_PATH,
        parameter_examples={"id": "1"},
    ),
    *(
        _operation(
            path=f"/v1/{collection}/{{id}}/history",
            name=f"get_{collection}_history",
            summary=f"The history of one of the {collection.replace('-', ' ')}",
            description="Oldest first. A deleted record keeps its history.",
            handle=partial(_record_history, collection),
            query=PageQuery,
            answers=page_answers(HistoryEntry),
        )
        for collection in COLLECTIONS
    ),
    _operation(
        path="/v1/export",
        name="export",
        summary="The whole catalogue as a Frictionless data package",
        description="A zip of CSV files in the seed format, which the import takes back.",
        handle=_export,
        query=ExportQuery,
        answers={ZIP: ANY_FILE, BYTES: ANY_FILE},
    ),
]
