"""POST /v1/register."""

import base64
from typing import TYPE_CHECKING, Any

from pydantic import ConfigDict, RootModel

from roughdb.api.framework.forms import all_options, main_file, optional_file, refuse_one_line
from roughdb.api.framework.operations import Call, Operation
from roughdb.api.framework.replies import (
    ANY_FILE,
    ANY_TEXT,
    BYTES,
    CSV,
    JSON,
    ZIP,
    Reply,
    json_reply,
)
from roughdb.files.tables.xlsx_format import XLSX
from roughdb.register.mapping import RegisterMapping
from roughdb.register.options import RegisterOptions
from roughdb.register.summary_models import RegisterSummary
from roughdb.schema.answers import UNIT_NAMES, Answer, to_plain_data
from roughdb.schema.requests import read_request

if TYPE_CHECKING:
    from roughdb.register.run import RegisterAnswer

_FILES = ("file", "mapping")
_REGISTER = "CSV, XLSX, GeoPackage or GeoJSON; or a zipped shapefile or file geodatabase."
_FORM = {
    "type": "object",
    "required": ["file"],
    "properties": {
        "file": {**ANY_FILE, "description": _REGISTER},
        "mapping": {**ANY_FILE, "description": "A saved mapping, or an answer's as JSON."},
    },
}
_LAYERS = {"application/geopackage+sqlite3": ANY_FILE, "application/geo+json": {"type": "object"}}


class RegisterQuery(RegisterOptions):
    with_summary: bool = False
    """Answer with JSON that holds the mapping, the summary and the file."""


class RegisterReport(Answer):
    """How a register was read, and its results."""

    mapping: RegisterMapping
    """How it was read. Every result rests on this."""
    summary: RegisterSummary
    """What was answered, and what was not."""


class RegisterItems(RegisterReport):
    """The answer for format=json."""

    items: list[dict[str, Any]]
    """Each row as it was sent, with its results under keys that start with out_."""


class RegisterWithFile(RegisterReport):
    """The answer for with_summary=true."""

    format: str
    """The file's format."""
    file_base64: str
    """The file's exact bytes, in Base64."""


class RegisterJson(RootModel[RegisterItems | RegisterWithFile]):
    """The rows for format=json, or the file for with_summary=true."""

    model_config = ConfigDict(defer_build=True)


def _register(call: Call[RegisterQuery]) -> Reply:
    from roughdb.register.run import run_register  # loaded late: only a job process needs numpy

    options = all_options(call, _FILES)
    with_summary = read_request(RegisterQuery, options).with_summary
    options.pop("with_summary", None)
    file, mapping = main_file(call, "file", "the register"), optional_file(call, "mapping")
    refuse_one_line(call.body)
    answer = run_register(
        file.content,
        options,
        call.store.catalogue,
        mapping=mapping.content if mapping else None,
        name=file.filename or "",
    )
    headers = {
        "roughdb-revision": str(answer.revision),
        "roughdb-rows": str(answer.summary.rows),
        "roughdb-with-roughness": str(answer.summary.with_roughness),
        "roughdb-with-capacity": str(answer.summary.with_capacity),
        "roughdb-questions": str(len(answer.mapping.questions)),
    }
    if with_summary:
        return json_reply(_with_file(answer), headers=headers)
    if answer.format != "json":
        headers["content-disposition"] = f'attachment; filename="register{answer.suffix}"'
    return Reply(answer.content, answer.media_type, headers=headers)


def _with_file(answer: "RegisterAnswer") -> dict[str, Any]:
    return {
        "mapping": to_plain_data(answer.mapping, answer.system),
        "summary": to_plain_data(answer.summary, answer.system),
        "format": answer.format,
        "file_base64": base64.b64encode(answer.content).decode(),
        "units": UNIT_NAMES[answer.system],
        "revision": answer.revision,
    }


OPERATIONS = [
    Operation(
        method="POST",
        path="/v1/register",
        name="register",
        tag="Registers",
        summary="Give every pipe in an asset register a roughness and a capacity",
        description="The answer is the same table or layer with out_ columns added. Its headers "
        "count the rows answered; roughdb-questions counts what the mapping could not settle. "
        "format=json or with_summary=true shows how the file was read.",
        handle=_register,
        takes_files=True,
        query=RegisterQuery,
        accepts={"multipart/form-data": _FORM, BYTES: {**ANY_FILE, "description": _REGISTER}},
        answers={JSON: RegisterJson, CSV: ANY_TEXT, XLSX: ANY_FILE, ZIP: ANY_FILE, **_LAYERS},
    )
]
