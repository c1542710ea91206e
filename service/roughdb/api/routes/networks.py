"""POST /v1/audit and POST /v1/apply."""

import base64
from functools import partial
from typing import Annotated, Any, Literal, TypeVar

from roughdb.api.framework.forms import CURL_HINT, all_options, main_file, optional_file
from roughdb.api.framework.operations import Call, Operation
from roughdb.api.framework.replies import ANY_FILE, ANY_TEXT, BYTES, CSV, JSON, Reply, json_reply
from roughdb.audit.answers import ApplyReport, AuditReport
from roughdb.audit.applying import apply_materials
from roughdb.audit.auditing import audit_model
from roughdb.audit.options import ModelOptions
from roughdb.audit.tables import changes_csv, findings_csv
from roughdb.problems import Problem
from roughdb.schema.answers import answer_to_plain_data
from roughdb.schema.fields import AnyCase
from roughdb.schema.requests import read_request

_FILES = ("model", "materials", "mapping")
_ACCEPTS = {
    "multipart/form-data": {
        "type": "object",
        "required": ["model"],
        "properties": {
            "model": {**ANY_FILE, "description": "A SWMM or EPANET .inp file."},
            "materials": {
                **ANY_FILE,
                "description": "A table of links and materials, or an asset register.",
            },
            "mapping": {**ANY_FILE, "description": "The register's saved mapping."},
        },
    },
    BYTES: {**ANY_FILE, "description": "The model alone."},
}


class AuditQuery(ModelOptions):
    format: Annotated[Literal["json", "csv"], AnyCase] = "json"
    """csv gives a row for each finding."""


class ApplyQuery(ModelOptions):
    format: Annotated[Literal["inp", "json", "csv"], AnyCase] = "inp"
    """inp is the model; json, the changes and the model; csv, the changes."""


class ApplyAnswer(ApplyReport):
    """The changes, with the model that holds them."""

    model_base64: str
    """The rewritten file's exact bytes, in Base64."""


Query = TypeVar("Query", AuditQuery, ApplyQuery)


def _options(call: Call[Query]) -> Query:
    return read_request(type(call.query), all_options(call, _FILES))


def _files(call: Call[Query]) -> dict[str, Any]:
    """The arguments that `audit_model` and `apply_materials` take for their files."""
    if call.body.startswith(b"[") and b"\n" not in call.body and b"\r" not in call.body:
        raise Problem("not_a_model", f"The model is all on one line. {CURL_HINT}", field="model")
    files: dict[str, Any] = {"model": main_file(call, "model", "the .inp file").content}
    if materials := optional_file(call, "materials"):
        files |= {"materials": materials.content, "materials_name": materials.filename or ""}
    if mapping := optional_file(call, "mapping"):
        files["mapping"] = mapping.content
    return files


def _audit(call: Call[AuditQuery]) -> Reply:
    query = _options(call)
    report = audit_model(call.store.catalogue(query.revision), options=query, **_files(call))
    data = answer_to_plain_data(report, query.answer_system, report.revision)
    return Reply(findings_csv(data).encode(), CSV) if query.format == "csv" else json_reply(data)


def _apply(call: Call[ApplyQuery]) -> Reply:
    query = _options(call)
    model, report = apply_materials(
        call.store.catalogue(query.revision), options=query, **_files(call)
    )
    if query.format == "inp":
        headers = {
            "content-disposition": 'attachment; filename="model.inp"',
            "roughdb-revision": str(report.revision),
            "roughdb-changes": str(len(report.changes)),
            "roughdb-unmatched": str(len(report.unmatched)),
            "roughdb-warnings": ", ".join(report.warning_codes()),
        }
        return Reply(model, BYTES, headers=headers)
    data = answer_to_plain_data(report, query.answer_system, report.revision)
    if query.format == "csv":
        return Reply(changes_csv(data).encode(), CSV)
    return json_reply(data | {"model_base64": base64.b64encode(model).decode()})


_operation = partial(Operation, method="POST", tag="Models", takes_files=True, accepts=_ACCEPTS)

OPERATIONS = [
    _operation(
        path="/v1/audit",
        name="audit",
        summary="Audit a SWMM or EPANET model",
        description="Finds roughness that cannot be right, and compares each link of known "
        "material with the catalogue. A model with errors still answers 200.",
        handle=_audit,
        query=AuditQuery,
        answers={JSON: AuditReport, CSV: ANY_TEXT},
    ),
    _operation(
        path="/v1/apply",
        name="apply",
        summary="Write selected roughness into a model",
        description="Answers with the model, in which only the roughness numbers differ. The "
        "headers roughdb-changes and roughdb-unmatched count what was and was not rewritten.",
        handle=_apply,
        query=ApplyQuery,
        answers={BYTES: ANY_FILE, JSON: ApplyAnswer, CSV: ANY_TEXT},
    ),
]
