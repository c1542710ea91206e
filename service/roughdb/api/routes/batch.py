"""POST /v1/batch/{name}, one route for `select` and for each flat calculation."""

from functools import partial
from typing import Any

from pydantic import BaseModel, Field

from roughdb.api.framework.bodies import read_json
from roughdb.api.framework.forms import no_rows, refuse_one_line
from roughdb.api.framework.operations import Call, Operation, derived_model
from roughdb.api.framework.replies import ANY_FILE, ANY_TEXT, CSV, JSON, Reply
from roughdb.batch.jobs import BatchJob, all_jobs
from roughdb.batch.run import BatchOptions, run_batch
from roughdb.files.tables.json_format import check_json_size, looks_like_json
from roughdb.files.tables.xlsx_format import XLSX
from roughdb.problems import Problem
from roughdb.schema.answers import Answer

_ROW = {"type": "object"}
# With no type, so that it describes both forms. For a list beside another kind of body,
# openapi-python-client writes code that raises TypeError.
_ROWS = {
    "description": "An array with an object for each row; or an object that holds it as `items`.",
    "items": _ROW,
    "properties": {"items": {"type": "array", "items": _ROW}},
    "required": ["items"],
}
_UPLOAD = {"type": "object", "properties": {"file": ANY_FILE}, "required": ["file"]}


class BatchItems(Answer):
    """A batch's answer."""

    items: list[dict[str, Any]]
    """Each row as it was sent, with its results under keys that start with out_."""


def _source(call: Call[Any]) -> object:
    body = call.body
    if call.uploads:
        if set(call.uploads) != {"file"}:
            detail = "Send one part, named file. Put defaults in the query."
            raise Problem("invalid_input", detail, field="file")
        body = call.uploads["file"].content
    if (call.header(b"content-type") or "").startswith(JSON) or looks_like_json(body):
        check_json_size(body)
        return read_json(body)
    refuse_one_line(call.body)
    return body


def _run(job: BatchJob, call: Call[Any]) -> Reply:
    source = _source(call)
    answer = run_batch(job.name, source, call.parameters, call.store.catalogue)
    if not answer.rows and call.body and isinstance(source, bytes):
        raise no_rows()
    headers = {
        "roughdb-revision": str(answer.revision),
        "roughdb-rows": str(answer.rows),
        "roughdb-failed-rows": str(answer.failed),
    }
    if answer.format != "json":
        headers["content-disposition"] = f'attachment; filename="{job.name}.{answer.format}"'
    return Reply(answer.content, answer.media_type, headers=headers)


def _query_of(job: BatchJob) -> type[BaseModel]:
    """The options, and every field as a default. `run_batch` checks the defaults' values."""
    defaults: dict[str, Any] = {
        name: (str | None, Field(None, description=f"For rows that give none. {info.description}"))
        for name, info in job.request.model_fields.items()
        if name not in BatchOptions.model_fields
    }
    title = job.name.title().replace("-", "")
    return derived_model(f"Batch{title}Query", BatchOptions, **defaults)


OPERATIONS = [
    Operation(
        method="POST",
        path=f"/v1/batch/{job.name}",
        name=f"batch_{job.name}",
        tag="Batches",
        summary=f"Run {job.name} on every row",
        description="Send a JSON array, CSV or XLSX. The answer is the same table with out_ "
        "columns added. A row that fails has its reason in out_error, and the status is still "
        "200: the header roughdb-failed-rows counts them.",
        handle=partial(_run, job),
        takes_files=True,
        query=_query_of(job),
        accepts={JSON: _ROWS, "text/csv": ANY_TEXT, XLSX: ANY_FILE, "multipart/form-data": _UPLOAD},
        answers={JSON: BatchItems, CSV: ANY_TEXT, XLSX: ANY_FILE},
        body_examples=({"items": [dict(job.example)]},),
    )
    for job in all_jobs()
]
