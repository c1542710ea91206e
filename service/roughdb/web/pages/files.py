"""Spreadsheets and models. Nothing is kept: a result's download travels inside its page."""

import base64
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from litestar import Controller
from litestar.types import ASGIApp

from roughdb import limits
from roughdb.api.framework.operations import Upload
from roughdb.api.framework.replies import CSV, JSON
from roughdb.audit import grouping
from roughdb.audit import wording as sentences
from roughdb.audit.applying import apply_materials
from roughdb.audit.auditing import audit_model
from roughdb.audit.options import ModelOptions
from roughdb.audit.tables import changes_csv, findings_csv
from roughdb.batch.jobs import PREFIX, all_jobs, find_job
from roughdb.batch.run import BatchAnswer, BatchOptions, run_batch
from roughdb.calculations.registry import all_calculations
from roughdb.files.tables.csv_writer import csv_text
from roughdb.problems import Problem
from roughdb.reports.display import rounded_cells
from roughdb.reports.labels import column_heading
from roughdb.schema.answers import answer_to_plain_data, encode_json
from roughdb.schema.requests import read_request
from roughdb.selection.request import RoughnessFields
from roughdb.web.forms.controls import Control, Form
from roughdb.web.forms.text import as_text
from roughdb.web.forms.units import with_units
from roughdb.web.rendering import download, form_route, page, page_route
from roughdb.web.request import SETTINGS, PageRequest

_LARGEST_IN_PAGE = 8 * limits.MEGABYTE
_MOST_ROWS = 100
_BYTES = "application/octet-stream"
_BUTTONS = ("task", "download")


class File(NamedTuple):
    label: str
    name: str
    media_type: str
    content: bytes

    @property
    def link(self) -> str | None:
        if len(self.content) > _LARGEST_IN_PAGE:
            return None
        return f"data:{_BYTES};base64,{base64.b64encode(self.content).decode()}"


Outcome = tuple[list[File], dict[str, Any]]  # the downloads, the chief one first; what to show


class FilePages(Controller):
    @form_route("/files", request_max_body_size=limits.FILE_BODY_BYTES)
    def files(self, request: PageRequest) -> ASGIApp:
        task = request.fields.get("task") if request.posted else None
        downloads: list[File] = []
        shown: dict[str, Any] = {}
        problem = None
        if request.posted:
            try:
                downloads, shown = (
                    _model(request) if task in ("audit", "apply") else _batch(request)
                )
            except Problem as refusal:
                problem = refusal
        if downloads and request.fields.get("download"):
            return download(downloads[0].content, downloads[0].media_type, downloads[0].name)
        of_model = task in ("audit", "apply")
        used, blank = Form(request.catalogue, request.fields, problem), Form(request.catalogue, {})
        return page(
            request,
            "files",
            problem=problem,
            downloads=downloads,
            shown=shown,
            where=grouping.where,
            sentences=sentences,
            most_rows=_MOST_ROWS,
            largest=limits.FILE_BODY_BYTES // limits.MEGABYTE,
            jobs=all_jobs(),
            batch_controls=_batch_controls(blank if of_model else used),
            model_controls=_model_controls(used if of_model else blank),
        )

    @page_route("/files/{name:str}")
    def template(self, request: PageRequest) -> ASGIApp:
        """A spreadsheet of one worked row, to start from."""
        job = find_job(request.path_params["name"])
        typed = with_units(job.request, as_text(job.example), job.example.get("units", "si"))
        typed.pop("units", None)
        text = csv_text(list(typed), [list(typed.values())])
        return download(text.encode(), CSV, f"{job.name}.csv")


def _upload(request: PageRequest, name: str) -> Upload | None:
    """A file input that was left empty arrives as a part with no name and no content."""
    part = request.uploads.get(name)
    return part if part and any(part) else None


def _required(request: PageRequest, name: str) -> tuple[str, bytes]:
    if not (part := _upload(request, name)):
        raise Problem("invalid_input", "No file was chosen. Choose one.", field=name)
    return PurePosixPath(part.filename or name).stem, part.content


def _options(request: PageRequest) -> dict[str, Any]:
    typed = {name: text for name, text in request.fields.items() if name not in _BUTTONS}
    return {**typed, "revision": request.catalogue.revision}


def _batch(request: PageRequest) -> Outcome:
    (stem, content), options = _required(request, "file"), _options(request)
    name = options.pop("calculation", "select")
    answer = run_batch(name, content, options, request.store.catalogue, in_typed_system=True)
    file = File("the results", f"{stem}-results.{answer.format}", answer.media_type, answer.content)
    return [file], {"batch": answer, **_preview(answer)}


def _preview(answer: BatchAnswer) -> dict[str, Any]:
    """Warnings and errors, the last two columns, would be lost at the far end of a wide table."""
    rows = answer.preview[:_MOST_ROWS]
    columns = list(zip(*rows, strict=True))[:-2]
    filled = [at for at, cells in enumerate(columns) if any(c not in (None, "") for c in cells)]
    header = [answer.header[at] for at in filled]
    return {
        "header": [
            column_heading(text.removeprefix(PREFIX)) if text.startswith(PREFIX) else text
            for text in header
        ],
        "given": sum(not text.startswith(PREFIX) for text in header),
        "rows": rounded_cells(
            [["" if row[at] is None else row[at] for at in filled] for row in rows]
        ),
        "remarks": [row[-1] or row[-2] for row in rows],
    }


def _model(request: PageRequest) -> Outcome:
    (stem, content), table = _required(request, "model"), _upload(request, "materials")
    options = read_request(ModelOptions, _options(request))
    inputs = request.catalogue, content, table and table.content, options
    if request.fields["task"] == "audit":
        audit = audit_model(*inputs)
        data = answer_to_plain_data(audit, audit.model_units, audit.revision)
        files = [
            File("findings as CSV", f"{stem}-findings.csv", CSV, findings_csv(data).encode()),
            File("findings as JSON", f"{stem}-findings.json", JSON, encode_json(data)),
        ]
        return files, {"audit": audit, "groups": grouping.group_faults(audit.findings)}
    model, report = apply_materials(*inputs)
    data = answer_to_plain_data(report, report.model_units, report.revision)
    files = [
        File("the rewritten model", f"{stem}-roughdb.inp", _BYTES, model),
        File("changes as CSV", f"{stem}-changes.csv", CSV, changes_csv(data).encode()),
    ]
    return files, {
        "applied": report,
        "changes": grouping.group_changes(report.changes),
        "cautions": grouping.distinct_warnings(report.changes),
        "groups": grouping.group_faults(report.unmatched),
    }


def _file_control(form: Form, name: str, label: str, hint: str, required: bool = True) -> Control:
    return Control(name, label, hint, "file", required=required, error=form.error(name))


def _batch_controls(form: Form) -> dict[str, list[Control]]:
    titles = {name: one.title for name, one in all_calculations().items()}
    jobs = [(job.name, titles.get(job.name, "Choose a coefficient")) for job in all_jobs()]
    chosen = form.typed.get("calculation", "manning")
    controls = form.controls(RoughnessFields) | form.controls(BatchOptions)
    units = controls["units"]
    units.label, units.hint = "Numbers with no unit", "A unit in a cell or heading always holds."
    units.options = [("", "Refuse them"), ("us", "US: ft, cfs, ft/s"), ("si", "SI: m, m³/s, m/s")]
    rare = ("material", "application", "kind", "policy", "format", "sheet", "ignore")
    return {
        "first": [
            _file_control(form, "file", "Spreadsheet", "CSV or XLSX, with a row of headings."),
            Control("calculation", "Calculation", "", "select", chosen, options=jobs),
            units,
        ],
        "folded": [controls[name] for name in rare],
    }


def _model_controls(form: Form) -> dict[str, list[Control]]:
    table = "Optional. CSV or XLSX: link, material, age or year laid, and attack."
    tasks = [("audit", "Audit its roughness"), ("apply", "Rewrite a copy")]
    controls = form.controls(ModelOptions)
    return {
        "first": [
            _file_control(form, "model", "Model", "A SWMM or EPANET .inp file."),
            _file_control(form, "materials", "Materials table", table, required=False),
            Control("task", "Task", "", "select", form.typed.get("task", ""), options=tasks),
            controls.pop("year"),
        ],
        "folded": [control for name, control in controls.items() if name not in SETTINGS],
    }
