"""The routes that change the catalogue. The rules are in store/curation/."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated, Any

from pydantic import BaseModel, Field

from roughdb.api.framework.bodies import read_json
from roughdb.api.framework.operations import Call, Operation, derived_model
from roughdb.api.framework.replies import ANY_FILE, ANY_TEXT, CSV, JSON, ZIP, Reply, json_reply
from roughdb.api.routes.catalogue import read_model, record_data
from roughdb.api.routes.history import REVISION_IN_PATH, revision_number
from roughdb.catalogue.changes import Outcome
from roughdb.catalogue.etags import etag
from roughdb.catalogue.records import COLLECTIONS, Erratum, Record
from roughdb.exchange.archives import package_from
from roughdb.problems import Problem
from roughdb.schema.answers import answer_to_plain_data
from roughdb.schema.fields import AnyCase, Name, Text
from roughdb.schema.requests import Fields, read_request
from roughdb.store.curation.curator import Curator, ImportOptions, Saved
from roughdb.store.curation.submissions import ChangeOptions, Reasoned
from roughdb.units.definitions import System

_IF_MATCH = {"If-Match": "The ETag that reading the record gave."}
_CHANGE_REASON = (
    "Why the catalogue is being changed. Give it when `reason` is to be the erratum's own evidence."
)
_UPLOAD = {
    "type": "object",
    "properties": {
        "file": {**ANY_FILE, "description": "A zip, or one CSV or XLSX named for its collection."},
        "reason": {**ANY_TEXT, "description": "Instead of the query parameter."},
    },
    "required": ["file"],
}


class OutcomeQuery(Fields):
    units: Annotated[System, AnyCase] = "si"
    """The system of the lengths in the answer: si (m) or us (ft)."""


class ReasonQuery(OutcomeQuery):
    reason: Text | None = None
    """Why the catalogue is being changed. It is required, and is kept with the revision."""


class ImportQuery(ImportOptions, OutcomeQuery):
    collection: Name | None = None
    """What a lone CSV or XLSX file holds, when it is sent with no name to say so."""
    bundled: bool = False
    """Send no file, and bring back the data that ships with this release."""


def _curator(call: Call[Any]) -> Curator:
    assert call.author  # every operation here has a role
    return Curator(call.store, call.author.name)


def _saved_reply(saved: Saved, status: int = 200, **headers: str) -> Reply:
    data = record_data(saved.record, saved.system, saved.revision)
    return json_reply(data, status, {"etag": etag(saved.record), **headers})


def _outcome_reply(call: Call[Any], outcome: Outcome) -> Reply:
    return json_reply(answer_to_plain_data(outcome, call.query.units, outcome.revision))


def _create(collection: str, call: Call[Any]) -> Reply:
    saved = _curator(call).create(collection, read_json(call.body))
    return _saved_reply(saved, 201, location=f"{call.root_path}/v1/{collection}/{saved.record.id}")


def _update(collection: str, call: Call[Any]) -> Reply:
    body, if_match = read_json(call.body), call.header(b"if-match")
    return _saved_reply(_curator(call).update(collection, call.path["id"], body, if_match))


def _delete(collection: str, call: Call[ReasonQuery]) -> Reply:
    id, if_match = call.path["id"], call.header(b"if-match")
    return _outcome_reply(call, _curator(call).delete(collection, id, call.query.reason, if_match))


def _revert(call: Call[ReasonQuery]) -> Reply:
    reason = call.query.reason
    if call.body.strip():
        reason = read_request(Reasoned, read_json(call.body)).reason
    return _outcome_reply(call, _curator(call).revert(revision_number(call), reason))


def _import(call: Call[ImportQuery]) -> Reply:
    options = read_request(ImportQuery, call.parameters | call.form_fields)
    files = [part for part in call.uploads.values() if part.filename is not None]
    if options.bundled:
        if files or call.body:
            raise Problem("invalid_input", "Send a file or bundled=true, not both.", field="file")
        outcome = _curator(call).import_bundled(options)
        return json_reply(answer_to_plain_data(outcome, options.units, outcome.revision))
    if len(files) > 1 or not (files or call.body):
        raise Problem("invalid_input", "Send one file: a zip, a CSV or an XLSX.", field="file")
    name, content = files[0] if files else (None, call.body)
    if not (name or options.collection or content.startswith(b"PK")):
        detail = "Say what the file holds, as in collection=coefficients."
        raise Problem("invalid_input", detail, field="collection")
    package = package_from(options.collection or name or "the file", content)
    outcome = _curator(call).import_package(package, options)
    return json_reply(answer_to_plain_data(outcome, options.units, outcome.revision))


def _body_model(model: type[Record], *, whole: bool) -> type[BaseModel]:
    """For OpenAPI: the options of a change and the record's fields, which a patch may leave out."""
    fields: dict[str, Any] = {}
    for name, info in model.model_fields.items():
        if name not in model.derived and name != "reason":
            # A factory, because a default would show in the schema as if it were applied.
            optional = Field(default_factory=lambda: None, description=info.description)
            fields[name] = (
                (info.annotation, info) if whole else (info.rebuild_annotation(), optional)
            )
    if model is Erratum:
        fields["change_reason"] = (Text | None, Field(None, description=_CHANGE_REASON))
    name = f"New{model.__name__}" if whole else f"{model.__name__}Patch"
    return derived_model(name, ChangeOptions, **fields)


_operation = partial(Operation, tag="Curation", role="curator", answers={JSON: Outcome})


def _operations(collection: str, model: type[Record]) -> Iterator[Operation]:
    noun, saved = collection.replace("-", " "), {JSON: read_model(model)}
    yield _operation(
        method="POST",
        path=f"/v1/admin/{collection}",
        name=f"create_{collection}",
        summary=f"Add to the {noun}",
        handle=partial(_create, collection),
        accepts={JSON: _body_model(model, whole=True)},
        answers=saved,
        status=201,
    )
    yield _operation(
        method="PATCH",
        path=f"/v1/admin/{collection}/{{id}}",
        name=f"update_{collection}",
        summary=f"Change one of the {noun}",
        description="Only the fields sent change; null clears one. 412 if the ETag is stale.",
        handle=partial(_update, collection),
        accepts={JSON: _body_model(model, whole=False)},
        answers=saved,
        required_headers=_IF_MATCH,
    )
    yield _operation(
        method="DELETE",
        path=f"/v1/admin/{collection}/{{id}}",
        name=f"delete_{collection}",
        summary=f"Retire one of the {noun}",
        description="It stays in earlier revisions. 409 while other records refer to it.",
        handle=partial(_delete, collection),
        query=ReasonQuery,
        required_headers=_IF_MATCH,
    )


OPERATIONS = [
    *(op for name, model in COLLECTIONS.items() for op in _operations(name, model)),
    _operation(
        method="POST",
        path="/v1/admin/revisions/{id}/revert",
        name="revert_revision",
        summary="Undo a revision",
        description="Makes a new revision. 409 if later work touches or needs the same records.",
        handle=_revert,
        query=ReasonQuery,
        accepts={JSON: Reasoned},
        path_parameters=REVISION_IN_PATH,
    ),
    _operation(
        method="POST",
        path="/v1/admin/import",
        name="import_records",
        summary="Import files in the seed format",
        description="All or nothing. A refusal lists every bad row in `rows`.",
        handle=_import,
        query=ImportQuery,
        accepts={"multipart/form-data": _UPLOAD, ZIP: ANY_FILE, CSV: ANY_TEXT},
        takes_files=True,
    ),
]
